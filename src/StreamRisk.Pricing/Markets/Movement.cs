namespace StreamRisk.Pricing.Markets;

/// <summary>How a quoted series moves, and so what the models see of it.</summary>
internal enum Movement
{
    /// <summary>By log returns. The price is above zero.</summary>
    Relative,

    /// <summary>By differences. The price may be zero or negative.</summary>
    Absolute,
}

internal static class Movements
{
    public static bool Allows(this Movement movement, double price) => movement == Movement.Absolute ? double.IsFinite(price) : price > 0;

    /// <summary>The log return or the difference, income included. Not finite where income takes a relative price to zero or below.</summary>
    public static double Between(this Movement movement, Mark from, Mark to) =>
        movement == Movement.Absolute ? to.PointsSince(from) : Math.Log((to.Price + (to.Income - from.Income)) / from.Price);

    /// <summary>The move of a shock such as −0.05, which is a fall of 5% of the price's size.</summary>
    public static double OfShock(this Movement movement, double shock, double price) =>
        movement == Movement.Absolute ? shock * Math.Abs(price) : Math.Log(1 + shock);
}

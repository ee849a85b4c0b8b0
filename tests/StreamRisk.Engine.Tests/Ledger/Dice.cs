namespace StreamRisk.Engine.Tests.Ledger;

internal static class Dice
{
    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static T Pick<T>(this Random random, params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();

    /// <summary>A whole second after <paramref name="from"/>, and not after <paramref name="to"/>.</summary>
    public static DateTime Between(this Random random, DateTime from, DateTime to) => from.AddSeconds(1 + random.Next((int)(to - from).TotalSeconds));
}

namespace StreamRisk.Models.Innovations;

/// <summary>
/// The factor by which a distribution is stretched. It is the volatility only if that distribution has variance 1, which a plain t has not:
/// at ν = 4 its volatility is √2 times its scale.
/// </summary>
internal readonly record struct Scale(double Factor)
{
    /// <summary>The scale at which a t has this volatility. For ν above 2.</summary>
    public static Scale OfStudent(double volatility, double nu) => new(volatility * Math.Sqrt((nu - 2) / nu));

    public static Scale operator /(Scale scale, double divisor) => new(scale.Factor / divisor);
}

namespace StreamRisk.Pricing.Options;

/// <summary>Why a quote implies no volatility.</summary>
internal enum QuoteFault
{
    /// <summary>A price or an input is not finite, or a lognormal underlying or strike is not above zero.</summary>
    Invalid,

    Expired,

    /// <summary>The bid is above the ask.</summary>
    Crossed,

    /// <summary>The price, the bid or the ask is zero or less.</summary>
    Zero,

    /// <summary>At or below the option's value with no volatility.</summary>
    BelowLowerBound,

    /// <summary>At or above what any volatility gives.</summary>
    AboveUpperBound,
}

/// <summary>The volatility that a quote implies, or else the reason that it implies none.</summary>
internal readonly record struct Inversion
{
    public double? Volatility { get; private init; }

    public QuoteFault? Fault { get; private init; }

    public static Inversion Found(double volatility) => new() { Volatility = volatility };

    public static Inversion Refused(QuoteFault fault) => new() { Fault = fault };
}

using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Settings;

/// <summary>What an OCC symbol does not say of the options on one underlying. What is null is as the exchanges have it.</summary>
internal sealed record ListedOptions
{
    private const double UsualMultiplier = 100;

    /// <summary>The roots of the indices whose listed options are European, each with its index.</summary>
    public static IReadOnlyDictionary<string, string> IndexRoots { get; } = new Dictionary<string, string>
    {
        ["SPX"] = "SPX",
        ["SPXW"] = "SPX",
        ["XSP"] = "XSP",
        ["NDX"] = "NDX",
        ["NDXP"] = "NDX",
        ["RUT"] = "RUT",
        ["RUTW"] = "RUT",
        ["DJX"] = "DJX",
        ["XEO"] = "XEO",
    };

    /// <summary>The roots of its options, beside its own name.</summary>
    public IReadOnlyList<string> Roots { get; init; } = [];

    public ExerciseStyle? Style { get; init; }

    public double? Multiplier { get; init; }

    /// <inheritdoc cref="OptionTerms.Volatility"/>
    public InputSource? Volatility { get; init; }

    /// <inheritdoc cref="OptionTerms.Rate"/>
    public InputSource Rate { get; init; }

    /// <inheritdoc cref="OptionTerms.Yield"/>
    public InputSource Yield { get; init; }

    /// <inheritdoc cref="OptionTerms.Delivers"/>
    public bool Delivers { get; init; }

    /// <param name="unit">Of the underlying's quotes.</param>
    public OptionTerms TermsOf(string underlying, double unit, OccSymbol symbol)
    {
        var style = Style ?? (IndexRoots.ContainsKey(symbol.Root) ? ExerciseStyle.European : ExerciseStyle.American);
        return new(underlying, symbol.Right, symbol.Strike, symbol.LastTradingDay, style, Multiplier ?? UsualMultiplier * unit)
        {
            Volatility = Volatility,
            Rate = Rate,
            Yield = Yield,
            Delivers = Delivers,
        };
    }
}

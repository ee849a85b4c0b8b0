using StreamRisk.Engine.Settings;

namespace StreamRisk.Studies.Backtesting.Plans;

/// <summary>What a file must have for a position to be valued.</summary>
/// <param name="absent">The symbols of which it has no price.</param>
internal sealed class FactorNeeds(UniverseSettings settings, IReadOnlyCollection<string> absent)
{
    private readonly InstrumentNames names = new(settings);

    /// <summary>A curve is lacking only if all its tenors are.</summary>
    public bool LacksFactor(string name) => names.TermsOf(name) switch
    {
        OptionTerms option => absent.Contains(option.Underlying) || Lacks(option.Volatility?.Name) || Lacks(option.Rate.Name) || Lacks(option.Yield.Name),
        BondTerms bond => Lacks(bond.Curve) || Lacks(bond.Spread.Name),
        _ => absent.Contains(name),
    };

    public bool NeedsQuotes(string name) => names.TermsOf(name) is OptionTerms { Volatility: null };

    private bool Lacks(string? source) => source is not null
        && (settings.Curves.TryGetValue(source, out var curve) ? curve.Tenors.All(point => absent.Contains(point.Symbol)) : absent.Contains(source));
}

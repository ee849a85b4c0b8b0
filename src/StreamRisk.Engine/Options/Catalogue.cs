using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Rates;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Options;

/// <summary>The terms of every option and bond that a universe can name: from its configuration, from the topic, or from an OCC symbol.</summary>
/// <param name="saved">What the topic has defined.</param>
internal sealed class Catalogue(UniverseSettings settings, Market market, RateSources rates, IReadOnlyDictionary<string, DerivedTerms> saved)
{
    private readonly InstrumentNames names = new(settings);
    private readonly SortedDictionary<string, DerivedTerms> defined = new(saved.ToDictionary(), StringComparer.Ordinal);

    /// <inheritdoc cref="InstrumentNames.KeyOf"/>
    public string KeyOf(string name) => names.KeyOf(name);

    public DerivedTerms? TermsOf(string name) =>
        !names.IsConfigured(name) && !market.Symbols.ContainsKey(name) && defined.GetValueOrDefault(KeyOf(name)) is { } terms ? terms : names.TermsOf(name);

    public BoundOption? OptionOf(string name) => TermsOf(name) is OptionTerms terms ? BoundOption.Of(terms, settings, market, rates) : null;

    /// <summary>False if there is no room, even without the one that expired first.</summary>
    /// <param name="terms">Null withdraws them.</param>
    public bool Define(string name, DerivedTerms? terms)
    {
        var key = KeyOf(name);
        if (terms is null)
        {
            defined.Remove(key);
            return true;
        }

        if (defined.Count >= settings.MaxInstruments && !defined.ContainsKey(key))
        {
            var oldest = defined.MinBy(each => each.Value.LastDay);
            if (oldest.Value.LastDay.AddDays(1) >= DateOnly.FromDateTime(market.Closed?.DayStart ?? default))
            {
                return false;
            }

            defined.Remove(oldest.Key);
        }

        defined[key] = terms;
        return true;
    }

    public Dictionary<string, DerivedTerms> Save() => defined.ToDictionary();
}

using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Rates;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Options;

/// <summary>The terms of every option and bond that a universe can name: from its configuration, from the topic, or from an OCC symbol.</summary>
/// <param name="saved">What the topic has defined.</param>
internal sealed class Catalogue(UniverseSettings settings, Market market, RateSources rates, IReadOnlyDictionary<string, DerivedTerms?> saved)
{
    private readonly InstrumentNames names = new(settings);

    /// <summary>Null for terms that were rejected.</summary>
    private readonly SortedDictionary<string, DerivedTerms?> defined = new(saved.ToDictionary(), StringComparer.Ordinal);

    /// <inheritdoc cref="InstrumentNames.KeyOf"/>
    public string KeyOf(string name) => names.KeyOf(name);

    public DerivedTerms? TermsOf(string name) =>
        !names.IsConfigured(name) && !market.Symbols.ContainsKey(name) && defined.TryGetValue(KeyOf(name), out var terms) ? terms : names.TermsOf(name);

    public BoundOption? OptionOf(string name) => TermsOf(name) is OptionTerms terms ? BoundOption.Of(terms, settings, market, rates) : null;

    public bool IsRefused(string name) => defined.TryGetValue(KeyOf(name), out var terms) && terms is null;

    public void Withdraw(string name) => defined.Remove(KeyOf(name));

    /// <summary>False if there is no room, even without the one that expired first.</summary>
    /// <param name="terms">Null if they were rejected.</param>
    public bool Define(string name, DerivedTerms? terms)
    {
        var key = KeyOf(name);
        if (defined.Count >= settings.MaxInstruments && !defined.ContainsKey(key))
        {
            DateOnly LastDay(string other) => (defined[other] ?? names.TermsOf(other))?.LastDay ?? default;
            var oldest = defined.Keys.MinBy(LastDay)!;
            if (LastDay(oldest).DayNumber + 1 >= DateOnly.FromDateTime(market.Closed?.DayStart ?? default).DayNumber)
            {
                return false;
            }

            defined.Remove(oldest);
        }

        defined[key] = terms;
        return true;
    }

    public Dictionary<string, DerivedTerms?> Save() => defined.ToDictionary();
}

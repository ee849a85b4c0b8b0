using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Instruments;
using static System.FormattableString;

namespace StreamRisk.Configuration;

/// <summary>Checks a universe's options and bonds against its books, and against what their files say of them.</summary>
internal sealed class HeldInstruments
{
    private readonly UniverseSettings universe;
    private readonly InstrumentNames names;
    private readonly Dictionary<string, Setting> entries;

    /// <param name="entries">Those under <c>instruments</c> that define an option or a bond.</param>
    public HeldInstruments(UniverseSettings universe, IEnumerable<Setting> entries)
    {
        this.universe = universe;
        names = new(universe);
        this.entries = entries.ToDictionary(entry => names.KeyOf(entry.Name));
    }

    /// <param name="place">The key <c>books</c>.</param>
    public void CheckBooks(Setting place)
    {
        if (universe.Books.FirstOrDefault(book => book.Rebalanced && DerivedIn(book).Any()) is { } rebalanced)
        {
            throw place.Entries().Single(book => book.Name == rebalanced.Name).Error(
                $"a rebalanced book holds amounts of money, and so cannot hold {DerivedIn(rebalanced).First()}. Give options and bonds a book of their own.");
        }

        if (universe.Books.SelectMany(DerivedIn).Distinct().Count() > universe.MaxInstruments)
        {
            throw place.Error($"they hold more than {universe.MaxInstruments} options and bonds. Raise maxInstruments.");
        }
    }

    public void CheckRows(IEnumerable<InstrumentTerms> rows, DerivedReader reader)
    {
        foreach (var row in rows)
        {
            if (names.TermsOf(row.Symbol) is { } terms)
            {
                CheckMultiplier(row, terms);
                CheckCurrency(row, terms, reader.CurrencyOf(entries.GetValueOrDefault(names.KeyOf(row.Symbol)), terms));
            }
        }
    }

    /// <summary>Says which options are priced at a rate of 0 only because none is given.</summary>
    /// <param name="place">The key that lists the symbols.</param>
    public void WarnOfMissingRates(Setting place, IEnumerable<InstrumentTerms> symbols)
    {
        var shared = symbols.ToDictionary(terms => terms.Symbol, terms => terms.Options);
        var options = from name in entries.Keys.Union(universe.Books.SelectMany(DerivedIn))
                      let terms = names.TermsOf(name) as OptionTerms
                      where terms is not null
                      select (terms.Underlying, Entry: entries.GetValueOrDefault(name));
        foreach (var onOne in options.GroupBy(option => option.Underlying, option => option.Entry))
        {
            bool IsGiven(Setting? entry, string key) => (entry?.Find(key) ?? shared.GetValueOrDefault(onOne.Key)?.Find(key)) is not null;
            void Warn(string key, List<Setting?> lacking)
            {
                if (lacking.Count > 0)
                {
                    (lacking[0] ?? place).Warn($"no {key} is given for {Prose.Count(lacking.Count, "option")} on {onOne.Key}, so 0 is taken. "
                        + $"Under instruments, give {onOne.Key} \"options: {{ {key}: 4% }}\", or give each option its own.");
                }
            }

            Warn("rate", [.. onOne.Where(entry => !IsGiven(entry, "rate"))]);
            if (universe.Of(onOne.Key).Instrument is CurrencyPair)
            {
                Warn("foreignRate", [.. onOne.Where(entry => !IsGiven(entry, "foreignRate") && !IsGiven(entry, "dividendYield"))]);
            }
        }
    }

    private static void CheckCurrency(InstrumentTerms row, DerivedTerms terms, string? actual)
    {
        if (row.Currency is { } listed && actual is not null && listed.Value.Code != actual)
        {
            var owner = terms is OptionTerms option ? $"its underlying, {option.Underlying}," : "it";
            throw listed.Error($"the currency of {row.Symbol} is {listed.Value} here, but {actual} by the configuration. Correct it, or give {owner} that currency under instruments.");
        }
    }

    private IEnumerable<string> DerivedIn(BookSettings book) => book.Positions.Keys.Where(name => names.TermsOf(name) is not null).Select(names.KeyOf);

    private void CheckMultiplier(InstrumentTerms row, DerivedTerms terms)
    {
        if (row.Multiplier is not { } listed)
        {
            return;
        }

        if (terms is OptionTerms option && option.Multiplier / universe.Of(option.Underlying).Unit is var actual && Math.Abs(listed.Value / actual - 1) > 1e-9)
        {
            throw listed.Error(Invariant($"the multiplier of {row.Symbol} is {listed.Value} here, but {actual:G9} by its terms. ")
                + Invariant($"Correct it or, under instruments, add \"{row.Symbol}: {{ type: option, multiplier: {listed.Value} }}\"."));
        }

        // Some statements turn a price per 100 of face into money with a multiplier of 0.01.
        if (terms is BondTerms && listed.Value is not (1 or 0.01))
        {
            throw listed.Error(Invariant($"the multiplier of {row.Symbol} is {listed.Value} here, but the quantity of a bond is its face value. Give that, with no multiplier."));
        }
    }
}

using StreamRisk.Configuration.Currencies;
using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Curves;

namespace StreamRisk.Configuration;

/// <param name="Currency">Null unless it, or one of its tenors, states one.</param>
internal sealed record ConfiguredCurve(CurveSettings Settings, Stated<QuoteCurrency>? Currency);

internal static class CurvesSection
{
    private const int DaysInFourYears = 1461;

    public static Dictionary<string, ConfiguredCurve> Read(Setting? setting, InstrumentEntries entries, IReadOnlyList<InstrumentTerms> terms)
    {
        var symbols = entries.Factors.ToHashSet();
        var curves = setting?.Entries() ?? [];
        if (curves.Find(curve => symbols.Contains(curve.Name) || entries.Derived.Exists(entry => entry.Name == curve.Name)) is { } clash)
        {
            throw clash.Error($"{(symbols.Contains(clash.Name) ? "a symbol" : "an instrument")} has this name too. Give the curve one of its own.");
        }

        var rates = terms.Where(each => each.Kind == FactorKind.Rate).ToDictionary(each => each.Symbol);
        return curves.ToDictionary(curve => curve.Name, curve => Curve(curve, symbols, rates));
    }

    private static ConfiguredCurve Curve(Setting setting, IReadOnlySet<string> symbols, Dictionary<string, InstrumentTerms> rates)
    {
        var curve = setting.Section("quotes", "tenors", "currency");
        var quotes = curve.Required("quotes", "par").OneOf<CurveQuotes>();
        var listed = curve.Required("tenors", "{ 2Y: US2Y, 10Y: US10Y }");
        var tenors = listed.Entries().OrderBy(entry => TenorOf(entry).After(DateOnly.MinValue)).ToList();
        if (tenors.Count == 0)
        {
            throw listed.Error("there must be at least one tenor, as in { 2Y: US2Y, 10Y: US10Y }.");
        }

        foreach (var (shorter, longer) in tenors.Zip(tenors.Skip(1)))
        {
            if (!IsAlwaysShorter(TenorOf(shorter), TenorOf(longer)))
            {
                throw longer.Error($"this can end on the same day as {shorter.Name}. Keep one of them.");
            }
        }

        var quoted = tenors.ConvertAll(tenor => rates.GetValueOrDefault(Symbols.Among(symbols, tenor, tenor.Word()))
            ?? throw tenor.Error($"{tenor.Word()} is not a rate. Give it type: rate under instruments, or name another symbol."));
        if (tenors.GroupBy(tenor => tenor.Word()).FirstOrDefault(alike => alike.Count() > 1) is { } repeated)
        {
            repeated.Last().Warn($"{repeated.Key} is the quote of {repeated.First().Name} too. Check that this is meant.");
        }

        Stated<QuoteCurrency>? own = curve["currency"] is { } code ? new(new(InstrumentsSection.Currency(code)), code.Place) : null;
        return new(new(quotes, [.. tenors.Select(tenor => (TenorOf(tenor), tenor.Word()))]), OneCurrency([own, .. quoted.Select(rate => rate.Currency)]));
    }

    private static Tenor TenorOf(Setting entry) =>
        Tenor.Parse(entry.Name) ?? throw entry.Error("this is not a tenor. Write a whole number of days, weeks, months or years, as in 4W, 6M or 10Y.");

    private static bool IsAlwaysShorter(Tenor shorter, Tenor longer) =>
        Enumerable.Range(0, DaysInFourYears).Select(DateOnly.FromDayNumber).All(date => shorter.After(date) < longer.After(date));

    private static Stated<QuoteCurrency>? OneCurrency(Stated<QuoteCurrency>?[] stated) =>
        stated.OfType<Stated<QuoteCurrency>>().DistinctBy(currency => currency.Value).ToList() switch
        {
            [var one, var other, ..] => throw other.Error($"this is {other.Value}, but its curve is in {one.Value} by {one.Place}. Correct one of them."),
            var currencies => currencies.FirstOrDefault(),
        };
}

using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Benchmarks.Derivatives;

/// <summary>A million of a ten-year note, alone and against as much DV01 of a two-year one, long and short. Both are new every 63 trading days.</summary>
internal static class BondBooks
{
    private const int Train = 1000;
    private const int Roll = 63;

    public static RolledBooks Read(string name, string path, CurveQuotes kind)
    {
        var (symbols, days) = DataFiles.Wide(path);
        var bonds = new Dictionary<string, DerivedTerms>();
        foreach (var day in days.Skip(Train).Where((_, index) => index % Roll == 0))
        {
            (string Name, double Dv01) Issue(int years)
            {
                var yield = day.Prices[Array.IndexOf(symbols, $"{years}Y")] / 100;
                var terms = new BondTerms("curve", day.Date.AddYears(years), Math.Max(yield, 0), Frequency: 2, DayCount.ActualActual);
                var bond = FormattableString.Invariant($"{years}Y of {day.Date:O}");
                bonds[bond] = terms;
                return (bond, new Bond(terms.Maturity, terms.Coupon, terms.Frequency, terms.DayCount).Dv01(new(day.Date, [1], [yield])));
            }

            var (two, ten) = (Issue(2), Issue(10));
            foreach (var (sign, note, trade) in new[] { (1e6, "long note", "flattener"), (-1e6, "short note", "steepener") })
            {
                day.Holdings[note] = new() { [ten.Name] = sign };
                day.Holdings[trade] = new() { [ten.Name] = sign, [two.Name] = -sign * ten.Dv01 / two.Dv01 };
            }
        }

        var rate = new SymbolSettings(new Cash()) { Kind = FactorKind.Rate, Unit = 0.01, Moves = Movement.Absolute, Rates = null };
        var settings = RolledBooks.Daily(symbols) with
        {
            Instruments = symbols.ToDictionary(symbol => symbol, _ => rate),
            Curves = new Dictionary<string, CurveSettings> { ["curve"] = new(kind, [.. symbols.Select(symbol => (Tenor.Parse(symbol)!.Value, symbol))]) },
            Derived = bonds,
        };
        return new(name, settings, days, Train);
    }
}

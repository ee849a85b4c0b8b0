using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Rates;

/// <summary>Reads one curve off its factors. The same quotes give the same object, so all that is priced on it shares the work.</summary>
internal sealed class CurveSource
{
    /// <summary>A tenor that lags the others by more than this has paused, and its old quote would bend the curve.</summary>
    private static readonly TimeSpan LongestLag = TimeSpan.FromDays(7);

    private readonly string name;
    private readonly CurveSettings settings;
    private readonly CurvePoint[] points;
    private readonly MarketTime time;
    private readonly Recent<CurveReading> recent = new();

    public CurveSource(string name, CurveSettings settings, Market market, MarketTime time)
    {
        this.name = name;
        this.settings = settings;
        this.time = time;
        points = [.. settings.Tenors.Select(each => new CurvePoint(each.Tenor, market.Symbols[each.Symbol], each.Symbol))];
        Factors = Array.ConvertAll(points, point => point.Factor);
    }

    public int[] Factors { get; }

    /// <summary>The <see cref="MarketTime"/> of its quotes.</summary>
    public DateTime TimeOf(PricesAt prices) => time.Of(prices.Time, prices.Market.Factors[Factors[^1]].Calendar);

    public DateOnly DateOf(PricesAt prices) => MarketTime.DateOf(TimeOf(prices), prices.Market.Factors[Factors[^1]].Calendar);

    public CurveReading At(PricesAt prices)
    {
        var prints = Array.ConvertAll(Factors, prices.Of);
        var newest = prints.Max(print => print?.Time);
        double[] quotes = [.. prints.Select((print, tenor) => newest - print?.Time <= LongestLag ? prices.Decimal(Factors[tenor]) : double.NaN)];
        var date = DateOf(prices);
        return recent.Find(reading => reading.IsOf(date, quotes)) ?? recent.Add(new(name, settings.Quotes, date, points, quotes));
    }
}

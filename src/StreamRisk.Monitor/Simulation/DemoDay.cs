using StreamRisk.Monitor.Publishing;

namespace StreamRisk.Monitor.Simulation;

/// <summary>
/// The demo's daily market: its past closes, today so far in a few seconds, and then a tick each second of the wall clock. The later
/// part of the day so far is a stormy one, and soon after that the stocks fall.
/// </summary>
internal sealed class DemoDay
{
    private const int HistoryDays = 1000;

    // A bar of the simulated market moves about a tenth as far as a day does.
    private const double DayInBars = 9;

    private const double StormBegins = 0.6, StormScale = 2.5, StormFall = 0.015;
    private const int FallBegins = 25, FallSeconds = 20;
    private const double Fall = 0.03;
    private const int Stocks = 1, Bonds = 2;

    private static readonly TimeSpan Step = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan CatchingUp = TimeSpan.FromSeconds(12);

    private static readonly (string Symbol, string Follows, double Beta)[] Assets = [("BANKS", "BANK1", 1.3), ("STOCKS", "INDEX", 1), ("BONDS", "BOND", -0.15)];

    private readonly SimulatedMarket market = new(seed: 11);
    private readonly SimulatedQuotes quotes = new(seed: 13);
    private readonly int[] followed = [.. Assets.Select(asset => SimulatedMarket.Symbols.ToList().IndexOf(asset.Follows))];
    private readonly double[] prices = [40, 450, 100];
    private readonly List<(DateTime Time, double[] Prices)> past = [];
    private readonly DateTime start;
    private DateTime latest;

    public DemoDay(DateTime start)
    {
        this.start = start;
        latest = start.Date;
        for (var day = HistoryDays; day >= 0; day--)
        {
            Move(days: 1, scale: 1, fall: 0);
            past.Add((latest.AddDays(-day), [.. Quotes]));
        }
    }

    public static IReadOnlyList<string> Symbols { get; } = [.. Assets.Select(asset => asset.Symbol), .. SimulatedQuotes.Symbols];

    public IReadOnlyList<(DateTime Time, double[] Prices)> Past => past;

    private IEnumerable<double> Quotes => prices.Concat(quotes.Quotes);

    /// <summary>Publishes all that is due by this time.</summary>
    /// <param name="firstSymbol">The publisher's index of this market's first symbol.</param>
    public void PublishThrough(DateTime now, TickPublisher publisher, int firstSymbol)
    {
        var due = now - start < CatchingUp ? start.Date + (now - start) / CatchingUp * start.TimeOfDay : now;
        for (var next = Next(); next <= due; next = Next())
        {
            MoveTo(next);
            foreach (var (symbol, price) in Quotes.Index())
            {
                publisher.Publish(firstSymbol + symbol, next, Math.Round(price, 4));
            }
        }
    }

    private DateTime Next() => latest >= start ? latest.AddSeconds(1) : latest + Step < start ? latest + Step : start;

    private void MoveTo(DateTime time)
    {
        var days = (time - latest).TotalDays;
        var morning = start.TimeOfDay.TotalDays;
        var isStorm = time.Date == start.Date && time.TimeOfDay.TotalDays > StormBegins * morning;
        var second = (time - start).TotalSeconds;
        var fall = second is > FallBegins and <= FallBegins + FallSeconds ? Fall / FallSeconds
            : second <= 0 && isStorm ? StormFall * days / (1 - StormBegins)
            : 0;
        Move(days, isStorm ? StormScale : 1, fall);
        latest = time;
    }

    private void Move(double days, double scale, double fall)
    {
        double[] before = [.. market.Prices];
        market.Step();
        var moves = new double[prices.Length];
        foreach (var (symbol, source) in followed.Index())
        {
            moves[symbol] = DayInBars * Math.Sqrt(days) * scale * Math.Log(market.Prices[source] / before[source]) - Assets[symbol].Beta * fall;
            prices[symbol] *= Math.Exp(moves[symbol]);
        }

        quotes.Move(days, moves[Stocks], moves[Bonds]);
    }
}

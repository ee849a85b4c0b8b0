namespace StreamRisk.Models.Intraday;

/// <summary>What the moves within the day multiply each symbol's volatility by. Each array goes by symbol.</summary>
/// <param name="volatilities">The daily model's, for one day.</param>
/// <param name="asymmetries">From 0 to 1: how much more a fall raises a symbol's volatility than a rise does.</param>
internal sealed class Multipliers(IReadOnlyList<DaySoFar> day, double[] volatilities, double[] asymmetries, Peers peers)
{
    // A rally calms a market, but no further than this.
    private const double MostCalming = 0.6;

    // However sluggish the fit, a day's volatility is at least this share of the move that has just been seen.
    private const double LeastShareOfMove = 1.0 / 3;

    // Of the steps to the close, so that this term changes the hours but not their mean.
    private const double MeanNearness = 0.45;

    private static readonly Effect OfRestOfDay = new(Weight: 0.33, Persistence: 0.5);
    private static readonly Effect OfDaysFall = new(Weight: 0.15, Persistence: 0.8);

    // The daily model has answered the last hours' move in full, and a part of it is often taken back.
    private static readonly Effect OfHoursFall = new(Weight: -0.24, Persistence: 0.5);
    private static readonly Effect OfDownside = new(Weight: 0.25, Persistence: 0.85);

    // Closes lie further apart than the prices of midday do, for the same sizes of the steps between.
    private static readonly Effect OfClose = new(Weight: 0.03, Persistence: 0);
    private static readonly Effect OfLargeMove = new(Weight: 1, Persistence: 0.85);

    private readonly double[] coverage = [.. day.Select(symbol => symbol.Realised.Coverage)];
    private readonly double[] leverage = peers.Pooled(asymmetries);
    private readonly double[] downside = peers.Pooled([.. day.Select((today, symbol) => asymmetries[symbol] * today.Realised.Direction.Downside)]);

    private readonly double[] hoursFall =
        peers.Pooled([.. day.Select((today, symbol) => asymmetries[symbol] * Fall(today.Realised.Direction.Hours, volatilities[symbol]))]);

    public double[] Over(int horizon)
    {
        double[] own = [.. day.Select((_, symbol) => volatilities[symbol] > 0 ? Own(symbol, horizon) : 1)];
        return [.. own.Select((_, symbol) => AfterLargeMove(symbol, Lent(symbol, own), horizon))];
    }

    /// <summary>In standard deviations of a day.</summary>
    private static double Fall(double move, double volatility) => volatility > 0 ? -move / volatility : 0;

    private double Own(int symbol, int horizon)
    {
        var today = day[symbol];
        var level = today.Realised.Level(volatilities[symbol], horizon);
        var falls = OfRestOfDay.Over(horizon) * (1 - today.Elapsed) * Fall(today.IsPriced ? today.Move ?? 0 : 0, volatilities[symbol])
            + OfDaysFall.Over(horizon) * Fall(today.Realised.Direction.Day, volatilities[symbol]);
        var leveraged = level + leverage[symbol] * falls + OfHoursFall.Over(horizon) * hoursFall[symbol];
        var nearClose = coverage[symbol] * (Math.Pow(2 * today.Elapsed - 1, 2) - MeanNearness);
        return Math.Max(leveraged, MostCalming * level) * Math.Exp(OfDownside.Over(horizon) * downside[symbol] + OfClose.Over(horizon) * nearClose);
    }

    /// <summary>For the time in which it was not seen, a symbol takes after a peer. So a hedge's legs keep in step.</summary>
    private double Lent(int symbol, double[] own)
    {
        var (peer, weight) = peers.Lender(symbol, coverage);
        return own[symbol] * Math.Pow(own[peer] / own[symbol], weight);
    }

    private double AfterLargeMove(int symbol, double multiplier, int horizon)
    {
        var move = Math.Max(day[symbol].Realised.Shock, Math.Abs(day[symbol].Move ?? 0));
        var least = LeastShareOfMove * Math.Abs(Fall(move, volatilities[symbol]));
        return multiplier + OfLargeMove.Over(horizon) * Math.Max(least - multiplier, 0);
    }
}

using StreamRisk.Models.Baselines;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Models.Intraday;

/// <summary>
/// A daily model as it stands within the day. Until this is disposed, the model has seen today's moves as if the day had closed, which
/// moves its volatilities, common volatility and correlations. Its scenarios are to be multiplied by <see cref="Scales"/>.
/// </summary>
internal sealed class IntradayView : IDisposable
{
    private readonly RollingModel model;
    private readonly IReadOnlyList<DaySoFar> day;
    private readonly Supposition? supposition;
    private readonly (int Peer, double Weight)[] lenders;
    private readonly double[] asIfClosed, now;

    public IntradayView(RollingModel model, IReadOnlyList<DaySoFar> day)
    {
        this.model = model;
        this.day = day;
        lenders = model.Spec.IsFitted() ? Lenders(model.Usual, day) : [];
        now = asIfClosed = model.Volatilities();
        if (day.Any(symbol => symbol.Move is not null))
        {
            var unspent = UnspentDecay(atClose: now);
            supposition = model.Suppose([.. day.Select(symbol => symbol.Move ?? double.NaN)]);
            asIfClosed = model.Volatilities();
            now = [.. asIfClosed.Zip(unspent, (volatility, decay) => Math.Sqrt(Math.Max(volatility * volatility + decay, volatility * volatility / 4)))];
        }
    }

    /// <summary>By symbol, for scenarios of so many days. The textbook models take nothing from the moves within the day but their sum.</summary>
    public double[] Scales(int horizon)
    {
        double[] timed = [.. now.Zip(asIfClosed, (volatility, closed) => closed > 0 ? volatility / closed : 1)];
        if (!model.Spec.IsFitted())
        {
            return timed;
        }

        double[] own = [.. day.Select((today, symbol) => today.Realised.Multiplier(now[symbol], model.Asymmetry(symbol), horizon))];
        double[] lent = [.. lenders.Select((lender, symbol) => own[symbol] * Math.Pow(own[lender.Peer], lender.Weight))];
        return [.. day.Select((today, symbol) => timed[symbol] * today.Realised.AfterLargeMove(lent[symbol], now[symbol], today.Move ?? 0, horizon))];
    }

    public void Dispose() => supposition?.Dispose();

    /// <summary>For the time in which it was not seen, a symbol borrows from the peer that says most of it. So a hedge's legs keep in step.</summary>
    private static (int Peer, double Weight)[] Lenders(IDailyMoves usual, IReadOnlyList<DaySoFar> day)
    {
        const double LeastLead = 0.1;
        var lenders = new (int Peer, double Weight)[day.Count];
        double[] coverage = [.. day.Select(symbol => symbol.Realised.Coverage)];
        for (var symbol = 0; symbol < lenders.Length; symbol++)
        {
            lenders[symbol] = (symbol, 0);
            for (var peer = 0; peer < lenders.Length; peer++)
            {
                var lead = coverage[peer] > 0 ? 1 - coverage[symbol] / coverage[peer] : 0;
                var weight = lead > LeastLead ? lead * Math.Pow(usual.Correlation(symbol, peer), 2) : 0;
                lenders[symbol] = weight > lenders[symbol].Weight ? (peer, weight) : lenders[symbol];
            }
        }

        return lenders;
    }

    /// <summary>A close lets a whole day's variance decay. By symbol, the part of that which belongs to the hours still to come.</summary>
    private double[] UnspentDecay(double[] atClose)
    {
        using var flat = model.Suppose([.. day.Select(symbol => symbol.Move is null ? double.NaN : 0)]);
        var furthest = day.Max(symbol => symbol.Elapsed);
        double Left(DaySoFar symbol) => 1 - (symbol.Move is null ? furthest : symbol.Elapsed);
        return [.. model.Volatilities().Select((decayed, symbol) => Left(day[symbol]) * (atClose[symbol] * atClose[symbol] - decayed * decayed))];
    }
}

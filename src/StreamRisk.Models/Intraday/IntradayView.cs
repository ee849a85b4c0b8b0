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
    private readonly Multipliers? multipliers;
    private readonly double[] asIfClosed, now;

    public IntradayView(RollingModel model, IReadOnlyList<DaySoFar> day)
    {
        this.model = model;
        this.day = day;

        // Before today's moves, which would make peers of all that crash together.
        var knowsMore = day.Any(symbol => symbol.Move is not null || symbol.Realised.Coverage > 0 || symbol.Realised.Shock > 0);
        var peers = model.Spec.IsFitted() && knowsMore ? new Peers(model.Usual, day.Count) : null;
        now = asIfClosed = model.Volatilities();
        if (day.Any(symbol => symbol.Move is not null))
        {
            var unspent = UnspentDecay(atClose: now);
            supposition = model.Suppose([.. day.Select(symbol => symbol.Move ?? double.NaN)]);
            asIfClosed = model.Volatilities();
            now = [.. asIfClosed.Zip(unspent, (volatility, decay) => Math.Sqrt(Math.Max(volatility * volatility + decay, volatility * volatility / 4)))];
        }

        multipliers = peers is null ? null : new(day, now, [.. day.Select((_, symbol) => model.Asymmetry(symbol))], peers);
    }

    /// <summary>By symbol, for scenarios of so many days. The textbook models take nothing from the moves within the day but their sum.</summary>
    public double[] Scales(int horizon)
    {
        var realised = multipliers?.Over(horizon);
        return [.. now.Select((volatility, symbol) => (asIfClosed[symbol] > 0 ? volatility / asIfClosed[symbol] : 1) * (realised?[symbol] ?? 1))];
    }

    public void Dispose() => supposition?.Dispose();

    /// <summary>A close lets a whole day's variance decay. By symbol, the part of that which belongs to the hours still to come.</summary>
    private double[] UnspentDecay(double[] atClose)
    {
        using var flat = model.Suppose([.. day.Select(symbol => symbol.Move is null ? double.NaN : 0)]);
        var furthest = day.Max(symbol => symbol.Elapsed);
        double Left(DaySoFar symbol) => 1 - (symbol.Move is null ? furthest : symbol.Elapsed);
        return [.. model.Volatilities().Select((decayed, symbol) => Left(day[symbol]) * (atClose[symbol] * atClose[symbol] - decayed * decayed))];
    }
}

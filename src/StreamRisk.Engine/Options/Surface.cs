using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Factors;
using StreamRisk.Pricing.Curves;

namespace StreamRisk.Engine.Options;

/// <summary>
/// Two indices of one underlying's implied volatility, for a month and for half a year. Each is chained from the changes of the same
/// contracts' volatilities, so it moves as a held option's does, with no slide along the smile and no step when a contract rolls.
/// </summary>
internal sealed class Surface(Market market, int near, int far)
{
    // A change further than this from the median is more likely a bad quote, and counts only up to it.
    private const double WidestFromMedian = 0.25;

    // Lets each factor follow the other where nothing of its own term is quoted.
    private const double Spillover = 0.02;

    // The weight of no change at all, beside 1 for a sharp quote at the money. So one poor quote alone moves little.
    private const double Inertia = 0.01;

    // In an option's last days its volatility is mostly noise.
    private const double FewestDaysInFull = 7;

    public int Near => near;

    public int Far => far;

    public SurfaceLevel? At(DateTime time) =>
        (market.Factors[near].Tape.At(time), market.Factors[far].Tape.At(time)) is ({ } first, { } second) ? new(first.Time, first.Price, second.Price) : null;

    /// <summary>The volatility of a good quote, moved by what the surface has done from taking it in until this time.</summary>
    public double Carry(QuoteTape tape, Quotation quote, DateTime time) => tape.VolatilityOf(quote)!.Value
        * (quote.Level is { } then && At(time) is { } now && now.Time > then.Time ? Math.Exp(Loadings.At(quote.Inputs.Years).Move(then, now)) : 1);

    /// <summary>Takes in the quotes through this time, and gives the bar the new prices of both factors.</summary>
    public void Advance(IReadOnlyCollection<QuoteTape> chain, DateTime time, OpenBar bar)
    {
        var before = At(time);
        var news = chain.Select(tape => NewsOf(tape, time)).OfType<News>().ToList();
        if (news.Count == 0)
        {
            return;
        }

        // A surface that is new may have only the quotes of earlier bars.
        var latest = news.Max(each => each.Time) is var quoted && quoted >= bar.Bar.Start ? quoted : time;
        var changes = news.FindAll(each => each.Change is not null);
        var level = before is not { } last ? First(news, latest) : changes.Count == 0 ? last with { Time = latest } : Next(last, changes, latest);
        if (before is null || changes.Count > 0)
        {
            Print(near, level.Near);
            Print(far, level.Far);
        }

        foreach (var tape in chain)
        {
            tape.NoteLevel(level);
        }

        void Print(int factor, double price)
        {
            market.Factors[factor].Take(latest, price);
            bar.Put(factor, latest.Ticks, price, offset: 0);
        }
    }

    private static SurfaceLevel First(List<News> news, DateTime time)
    {
        var mean = news.Sum(each => each.Weight * each.Volatility) / news.Sum(each => each.Weight);
        return new(time, mean, mean);
    }

    private static SurfaceLevel Next(SurfaceLevel last, List<News> changes, DateTime time)
    {
        var median = Median(changes);
        var evidence = changes.Sum(each => each.Weight);
        double Move(Func<Loadings, double> loading)
        {
            double Weight(News each) => each.Weight * (Spillover + loading(each.Loadings) / each.Loadings.Size);
            var mean = changes.Sum(each => Weight(each) * Math.Clamp(each.Change!.Value, median - WidestFromMedian, median + WidestFromMedian)) / changes.Sum(Weight);
            return mean * evidence / (evidence + Inertia);
        }

        return new(time, last.Near * Math.Exp(Move(loadings => loadings.Near)), last.Far * Math.Exp(Move(loadings => loadings.Far)));
    }

    private static double Median(List<News> changes)
    {
        var left = 0.5 * changes.Sum(each => each.Weight);
        var ordered = changes.OrderBy(each => each.Change).ToList();
        return (ordered.Find(each => (left -= each.Weight) <= 0) ?? ordered[^1]).Change!.Value;
    }

    /// <summary>Null without a good quote that has not been taken in.</summary>
    private News? NewsOf(QuoteTape tape, DateTime time)
    {
        if (tape.At(time) is not { Level: null } || tape.GoodAt(time, quote => quote.Level is null) is not { } quote)
        {
            return null;
        }

        var contract = tape.ContractOf(quote);
        var volatility = tape.VolatilityOf(quote)!.Value;
        var (price, years, _, _, _) = quote.Inputs;
        var deviations = (contract.IsLognormal ? Math.Log(contract.Strike / price) : contract.Strike - price) / (volatility * Math.Sqrt(years));
        var maturity = Math.Min(1, Math.Pow(years * ZeroCurve.DaysInAYear / FewestDaysInFull, 2));
        var weight = Math.Max(Math.Exp(-0.5 * deviations * deviations) * maturity * quote.Sharpness(contract), 1e-30);
        var loadings = Loadings.At(years);
        var earlier = tape.GoodAt(time, other => other.Level is not null && tape.SharesOfStrike(other) == tape.SharesOfStrike(quote));
        return new(quote.Time, volatility, weight, loadings, earlier is null ? null : Math.Log(volatility / Carry(tape, earlier, time)) / loadings.Size);
    }

    /// <param name="Change">What the surface had not foreseen of its log change, in the factors' terms. Null for a contract's first quote.</param>
    private sealed record News(DateTime Time, double Volatility, double Weight, Loadings Loadings, double? Change);
}

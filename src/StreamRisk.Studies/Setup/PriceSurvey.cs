using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.MarketData.Files;

namespace StreamRisk.Studies.Setup;

/// <param name="Ratio">New shares for each old one.</param>
internal sealed record SplitLikeMove(string Symbol, DateOnly Date, double Ratio, double From, double To);

/// <summary>What one pass over the prices of some symbols shows: their spacing, their dates, their ends, and what may be splits.</summary>
internal sealed class PriceSurvey
{
    private const int MostStepsCounted = 100_000;
    private static readonly TimeSpan Night = TimeSpan.FromHours(20);

    private readonly Dictionary<TimeSpan, int> steps = [];
    private int counted;

    public PriceSurvey(PriceFile file, IReadOnlyList<string> symbols)
    {
        foreach (var tick in file.TicksOf(symbols))
        {
            Add(symbols[tick.Symbol], tick.Time, tick.Price);
        }
    }

    public Dictionary<string, (DateTime Time, double Price)> Latest { get; } = [];

    /// <summary>The days, in UTC, on which any of them has a price.</summary>
    public SortedSet<DateOnly> Dates { get; } = [];

    /// <summary>The symbols that are at some time zero or negative.</summary>
    public HashSet<string> Signed { get; } = [];

    public List<SplitLikeMove> Splits { get; } = [];

    /// <summary>A day if most prices are a night or more apart, else the step between most of them. Null for ticks, which keep no pace.</summary>
    public BarLength? Spacing
    {
        get
        {
            if (steps.Where(step => step.Key >= Night).Sum(step => step.Value) * 2 >= counted)
            {
                return BarLength.Day;
            }

            var usual = steps.MaxBy(step => step.Value);
            return usual.Value * 2 > counted && BarLength.IsValid(usual.Key) ? BarLength.Of(usual.Key) : null;
        }
    }

    private void Add(string symbol, DateTime time, double price)
    {
        var date = DateOnly.FromDateTime(time);
        Dates.Add(date);
        if (price <= 0)
        {
            Signed.Add(symbol);
        }

        if (Latest.TryGetValue(symbol, out var before))
        {
            CountStep(time - before.Time);
            if (time.Date > before.Time.Date && !Signed.Contains(symbol) && Question.SplitLike(Math.Log(price / before.Price)) is { } ratio)
            {
                Splits.Add(new(symbol, date, ratio, before.Price, price));
            }
        }

        Latest[symbol] = (time, price);
    }

    private void CountStep(TimeSpan step)
    {
        if (counted < MostStepsCounted)
        {
            steps[step] = steps.GetValueOrDefault(step) + 1;
            counted++;
        }
    }
}

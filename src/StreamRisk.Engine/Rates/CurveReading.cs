using StreamRisk.Engine.Factors;
using StreamRisk.Pricing.Curves;
using static System.FormattableString;

namespace StreamRisk.Engine.Rates;

/// <summary>One tenor of a curve, and the factor that quotes it.</summary>
internal readonly record struct CurvePoint(Tenor Tenor, int Factor, string Symbol);

/// <summary>A curve on one date, built from those of its tenors that have a quote.</summary>
internal sealed class CurveReading
{
    /// <summary>A rate beyond 100% is one in percent that was taken for a decimal.</summary>
    public const double GreatestRate = 1;

    // A tenor that weighs less than this in the rate of a maturity can be done without.
    private const double LeastWeight = 0.1;

    private readonly CurveQuotes kind;
    private readonly CurvePoint[] all;
    private readonly double[] allQuotes;
    private readonly Tenor[] tenors;
    private readonly double[] quotes;

    /// <param name="allQuotes">By tenor, as decimals. NaN where there is none.</param>
    public CurveReading(string name, CurveQuotes kind, DateOnly date, CurvePoint[] all, double[] allQuotes)
    {
        Name = name;
        Date = date;
        this.kind = kind;
        this.all = all;
        this.allQuotes = allQuotes;
        Points = [.. all.Where((_, tenor) => !double.IsNaN(allQuotes[tenor]))];
        tenors = Array.ConvertAll(Points, point => point.Tenor);
        quotes = Array.FindAll(allQuotes, quote => !double.IsNaN(quote));
        var absurd = Array.FindIndex(quotes, quote => Math.Abs(quote) > GreatestRate);
        var built = QuotedCurve.Build(date, kind, tenors, quotes);
        Fault = absurd >= 0 ? TooLarge(Points[absurd].Symbol, quotes[absurd])
            : Points.Length < Math.Min(all.Length, 2) ? Lacking(Missing)
            : built.Curve is null ? $"No curve {name} fits its quote for {built.Tenor}."
            : null;
        Curve = Fault is null ? built.Curve : null;
    }

    public string Name { get; }

    public DateOnly Date { get; }

    /// <summary>The tenors that it is built from.</summary>
    public CurvePoint[] Points { get; }

    /// <summary>Null if it has a <see cref="Fault"/>.</summary>
    public QuotedCurve? Curve { get; }

    /// <summary>Why there is no curve, as a sentence.</summary>
    public string? Fault { get; }

    private IEnumerable<CurvePoint> Missing => all.Except(Points);

    public static string TooLarge(string symbol, double quote) => Invariant($"{symbol} stands at {100 * quote:0.#}%. If it is quoted in percent, give it unit: percent.");

    public bool IsOf(DateOnly date, ReadOnlySpan<double> otherQuotes) => date == Date && otherQuotes.SequenceEqual(allQuotes);

    /// <summary>Why it cannot give the rate of this date: it lacks a tenor beside it. Null if it can.</summary>
    public string? FaultAt(DateOnly maturity)
    {
        if (Fault is not null || Points.Length == all.Length)
        {
            return Fault;
        }

        double[] pillars = [.. all.Select(point => ZeroCurve.YearsBetween(Date, point.Tenor.After(Date)))];
        var blend = Blend.At(pillars, ZeroCurve.YearsBetween(Date, maturity));
        var needed = all.Where((_, tenor) => (tenor == blend.Upper && blend.Share > LeastWeight) || (tenor == blend.Lower && 1 - blend.Share > LeastWeight));
        return needed.Intersect(Missing).ToList() is [_, ..] lacking ? Lacking(lacking) : null;
    }

    /// <summary>Names the tenors before a date that it does without. Null if there is none.</summary>
    public string? GapsBefore(DateOnly maturity) =>
        Points.Length < all.Length && Missing.Where(point => point.Tenor.After(Date) <= maturity).ToList() is [_, ..] gaps ? $"{Lacking(gaps)} It is built from the others." : null;

    /// <summary>The factors on which the rates up to a date depend.</summary>
    public int[] FactorsThrough(DateOnly maturity) =>
        [.. Points.Where((_, tenor) => tenor == 0 || tenors[tenor - 1].After(Date) < maturity).Select(point => point.Factor)];

    /// <summary>With its quotes moved. Null if that leaves no curve, or a move that matters up to this date is unknown.</summary>
    public ZeroCurve? After(Shock shock, DateOnly maturity)
    {
        var needed = FactorsThrough(maturity).Length;
        double[] moved = [.. quotes.Take(needed).Select((quote, tenor) => shock.Apply(Points[tenor].Factor, quote))];
        return moved.AsSpan().SequenceEqual(quotes.AsSpan(..needed)) ? Curve!.Zeros : QuotedCurve.Build(Date, kind, tenors.AsSpan(..needed), moved).Curve?.Zeros;
    }

    public double QuoteOf(int tenor) => quotes[tenor];

    private string Lacking(IEnumerable<CurvePoint> points) =>
        $"The curve {Name} has no recent quote for {string.Join(", ", points.Select(point => $"{point.Tenor} ({point.Symbol})"))}.";
}

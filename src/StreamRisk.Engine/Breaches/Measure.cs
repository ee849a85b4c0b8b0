using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;

namespace StreamRisk.Engine.Breaches;

/// <summary>A book's forecast, and the statement behind its P&amp;L.</summary>
internal sealed record Reading(Book Book, Forecast Forecast, Statement Statement);

/// <summary>What limits on risk bound. What is null is unknown, or was not asked for.</summary>
/// <param name="Risk">At the highest confidence and first horizon.</param>
internal sealed record Glance(TailRisk? Risk, IReadOnlyList<UnderlyingSensitivities>? Underlyings);

/// <summary>The default value is unknown.</summary>
/// <param name="IsWhole">It leaves nothing out.</param>
internal readonly record struct Figure(double? Amount, bool IsWhole);

/// <summary>One limit of a book, and how to read what it bounds.</summary>
internal sealed record Measure(string Name, string Title, double Limit, Func<Reading, Figure> Observed, Func<Reading, IEnumerable<Contributor>> Parts)
{
    /// <summary>Null for a limit on a loss.</summary>
    public Func<Glance, double?>? Glanced { get; init; }

    public bool HasConfidence { get; init; }

    public bool BoundsRisk => Glanced is not null;

    public static Measure[] Of(Limits limits)
    {
        Measure?[] fixedOnes =
        [
            OfTail("var", "VaR", limits.Var, tail => tail.Var, part => part.Var ?? 0),
            OfTail("es", "ES", limits.Es, tail => tail.Es, part => part.Es),
            OfLoss("loss", "The bar's loss", limits.Loss, earned => earned.Bar, reading => reading.Statement.BarLosses(reading.Book)),
            OfLoss("day-loss", "The day's loss", limits.DayLoss, earned => earned.Day, reading => reading.Statement.DayLosses(reading.Book)),
        ];
        return [.. fixedOnes.OfType<Measure>(), .. limits.Greeks.Select(OfGreek)];
    }

    /// <summary>At the highest confidence and first horizon.</summary>
    public static RiskFigure? Headline(Forecast forecast) => forecast.Risk.LastOrDefault(figure => figure.Horizon == forecast.Risk[0].Horizon);

    private static Measure? OfTail(string name, string title, double? limit, Func<TailRisk, double> of, Func<Contribution, double> partOf)
    {
        Figure Observed(Reading reading) => Headline(reading.Forecast) is { } top ? new(of(new(top.Var, top.Es)), !reading.Forecast.Incomplete) : default;
        IEnumerable<Contributor> Parts(Reading reading) => reading.Forecast.Contributions.Select(part => new Contributor(part.Symbol, partOf(part)));
        return limit is null ? null : new(name, title, limit.Value, Observed, Parts) { Glanced = glance => glance.Risk is { } risk ? of(risk) : null, HasConfidence = true };
    }

    private static Measure? OfLoss(string name, string title, double? limit, Func<Earnings, Tally> of, Func<Reading, IEnumerable<Contributor>> parts)
    {
        Figure Observed(Reading reading) => of(reading.Statement.Of(reading.Book)) is { Amount: { } earned } tally
            ? new(0 - earned, !tally.LeavesOut && reading.Forecast.Value is not null && !reading.Book.IsDoubted)
            : default;
        return limit is null ? null : new(name, title, limit.Value, Observed, parts);
    }

    private static Measure OfGreek(GreekLimit limit)
    {
        IEnumerable<Contributor> Signed(IEnumerable<UnderlyingSensitivities> all) =>
            from part in all
            where (limit.Underlying ?? part.Underlying) == part.Underlying
            select new Contributor(part.Underlying, Pick(part.Greeks, limit.Greek));
        double? Size(IReadOnlyList<UnderlyingSensitivities>? all) => all is null ? null : Math.Abs(Signed(all).Sum(part => part.Amount));
        Figure Observed(Reading reading) => Size(reading.Forecast.Underlyings) is { } size ? new(size, !reading.Forecast.Incomplete) : default;
        IEnumerable<Contributor> Parts(Reading reading)
        {
            var parts = Signed(reading.Forecast.Underlyings ?? []).ToList();
            var sign = Math.Sign(parts.Sum(part => part.Amount));
            return parts.Select(part => part with { Amount = sign * part.Amount });
        }

        var greek = limit.Greek == Greek.Dv01 ? "DV01" : limit.Greek.ToString().ToLowerInvariant();
        var title = limit.Underlying is null ? $"The size of its {greek}" : $"The size of its {greek} in {limit.Underlying}";
        return new(limit.Measure, title, limit.Limit, Observed, Parts) { Glanced = glance => Size(glance.Underlyings) };
    }

    private static double Pick(Sensitivities greeks, Greek greek) => greek switch
    {
        Greek.Delta => greeks.Delta,
        Greek.Gamma => greeks.Gamma,
        Greek.Vega => greeks.Vega,
        Greek.Theta => greeks.Theta,
        _ => greeks.Dv01,
    };
}

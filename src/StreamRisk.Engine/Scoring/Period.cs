using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Engine.Scoring;

/// <summary>One model's forecast for a period. <paramref name="Var"/> and <paramref name="Es"/> go by confidence.</summary>
/// <param name="Omitted">The symbols of the period that the model did not cover.</param>
/// <param name="Warned">A warning has gone out that the loss is beyond the VaR.</param>
internal sealed record Promise(string Model, ModelStatus Status, string? ForecastId, int[] Omitted, double[] Var, double[] Es, bool Warned = false)
{
    /// <param name="modelled">Those of the priced positions that the risk is of.</param>
    public static Promise Of(string model, ModelStatus status, string? forecastId, Exposures priced, Exposures modelled, BookRisk risk) => new(
        model,
        status,
        forecastId,
        priced.Symbols.Length == modelled.Symbols.Length ? [] : [.. priced.Symbols.Except(modelled.Symbols)],
        [.. risk.Tails.Select(tail => tail.Var)],
        [.. risk.Tails.Select(tail => tail.Es)]);
}

/// <summary>A book's positions at a close, followed through so many bars of their own trading time.</summary>
/// <param name="Exposures">As of the last close.</param>
/// <param name="Earned">By position, through the last close.</param>
/// <param name="Observed">One of its factors has had a price.</param>
/// <param name="Unforeseen">The number of bars in its moves that the forecasts did not allow for, as a mean over its money.</param>
internal sealed record Period(
    int Horizon, IReadOnlyList<Promise> Promises, Exposures Exposures, double[] Earned, int Elapsed = 0, bool Observed = false, double Unforeseen = 0)
{
    /// <summary>Its markets have been closed since it was forecast, so that a newer forecast takes its place.</summary>
    public bool IsWaiting => Elapsed == 0;

    public bool IsOver => Elapsed >= Horizon;

    /// <summary>Whether its P&amp;L is that of about the span that was forecast.</summary>
    public bool IsAsForecast => Unforeseen < Horizon / 2.0 && Array.TrueForAll(Earned, double.IsFinite);

    public Period After(BarProgress progress, Observation bar, IReadOnlyList<Listing> listings)
    {
        var symbols = Exposures.Symbols;
        var passed = symbols.Length == 0 ? 1 : 0;
        var observed = symbols.Length == 0;
        double money = 0, unforeseen = 0;
        for (var i = 0; i < symbols.Length; i++)
        {
            var weight = Math.Abs(Exposures.Amounts[i]) * progress[symbols[i]].Money;
            var most = 0;
            foreach (var factor in listings[symbols[i]].Drivers)
            {
                passed = Math.Max(passed, bar.Passed[factor]);
                observed |= bar.Unforeseen[factor] is not null;
                most = Math.Max(most, bar.Unforeseen[factor] ?? 0);
            }

            money += weight;
            unforeseen += weight * most;
        }

        return With(progress) with
        {
            Elapsed = Elapsed + Math.Max(passed, observed ? 1 : 0),
            Observed = Observed || observed,
            Unforeseen = Unforeseen + (unforeseen > 0 ? unforeseen / money : 0),
        };
    }

    /// <summary>With what its positions have earned since the last close, and the sizes that they have become.</summary>
    public Period With(BarProgress progress)
    {
        var earned = new double[Earned.Length];
        var sizes = new double[Earned.Length];
        for (var i = 0; i < earned.Length; i++)
        {
            earned[i] = Earned[i] + Exposures.Amounts[i] * progress[Exposures.Symbols[i]].Growth;
            sizes[i] = Exposures.Amounts[i] * progress[Exposures.Symbols[i]].Resize;
        }

        return this with { Earned = earned, Exposures = new(Exposures.Symbols, sizes) };
    }

    /// <summary>Of the positions that a forecast covered.</summary>
    public double Pnl(Promise promise)
    {
        double pnl = 0;
        for (var i = 0; i < Earned.Length; i++)
        {
            pnl += promise.Omitted.Contains(Exposures.Symbols[i]) ? 0 : Earned[i];
        }

        return pnl;
    }

    public IEnumerable<Contributor> Losses(Promise promise, IReadOnlyList<Listing> listings) =>
        from position in Exposures.Symbols.Index()
        where !promise.Omitted.Contains(position.Item)
        select new Contributor(listings[position.Item].Name, -Earned[position.Index]);

    /// <summary>Null if one of the symbols was removed.</summary>
    public Period? Move(SymbolMap map) => Exposures.Move(map) is { } moved
        ? this with { Exposures = moved, Promises = [.. Promises.Select(promise => promise with { Omitted = [.. promise.Omitted.Select(symbol => map[symbol])] })] }
        : null;
}

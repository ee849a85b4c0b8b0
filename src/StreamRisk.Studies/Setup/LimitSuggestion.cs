using StreamRisk.Configuration.Coverage;
using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Offline;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.Models.Specification;
using StreamRisk.Refits;
using static System.FormattableString;

namespace StreamRisk.Studies.Setup;

/// <summary>A first limit on a book's VaR, with room above both its usual level and its present one.</summary>
/// <param name="Limit">Null if there is no sound basis for one.</param>
/// <param name="Basis">How it was found, or why there is none, as a sentence.</param>
internal sealed record LimitSuggestion(double? Limit, string Basis)
{
    private const double Headroom = 1.5;

    /// <summary>With fewer, a 99% quantile rests on one or two moves.</summary>
    private const int FewestBars = 250;

    public static LimitSuggestion None(string cause) => new(null, $"No limit is suggested, because {cause}.");

    /// <param name="universe">With one book.</param>
    public static LimitSuggestion For(UniverseSettings universe, FileUse history, CancellationToken stop)
    {
        if (history.Symbols.MinBy(symbol => symbol.Bars) is { Bars: < FewestBars } shortest)
        {
            return None($"{Prose.Clip(shortest.Symbol)} has only {Prose.Count(shortest.Bars, "bar")} of history, and one needs {FewestBars}");
        }

        if (VarBy(ModelKind.Hs, universe, history.File, stop) is not { } usual || VarBy(ModelKind.Fhs, universe, history.File, stop) is not { } present)
        {
            return None("the history does not give the risk of every position");
        }

        return new(
            RoundedUp(Headroom * Math.Max(usual, present)),
            Invariant($"{Headroom} times the larger of two 99% VaRs: {Amount(usual)} by historical simulation, and {Amount(present)} at the latest volatility."));
    }

    private static string Amount(double amount) => amount < 100 ? Invariant($"{amount:G3}") : Invariant($"{amount:N0}");

    /// <summary>To two significant digits.</summary>
    private static double RoundedUp(double amount)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(amount)) - 1);
        return Math.Ceiling(amount / unit) * unit;
    }

    private static double? VarBy(ModelKind kind, UniverseSettings universe, PriceFile history, CancellationToken stop)
    {
        using var pool = new RefitPool(Environment.ProcessorCount);
        using var fits = new PooledFits(pool, wait: true, stop: stop);
        var output = new LastForecast();
        var run = new OfflineRun(universe with { Model = universe.Model with { Kind = kind }, Challengers = [] }, fits, output);
        run.Warm(history.TicksOf(universe.Symbols), HistoryJoin.OtherSource, history.Quotes());
        return output.Latest is { Incomplete: false, Model.Status: ModelStatuses.Ok, Risk: [_, ..] risk } && risk.Max(figure => figure.Var) is > 0 and var highest
            ? highest
            : null;
    }

    private sealed class LastForecast : IEngineOutput
    {
        public Forecast? Latest { get; private set; }

        public void Forecast(Forecast forecast) => Latest = forecast;
    }
}

using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;
using StreamRisk.Monitor.Boards;
using static StreamRisk.Monitor.Metrics.MonitorMetrics;

namespace StreamRisk.Monitor.Metrics;

/// <summary>Each universe's model, symbols and open breaches.</summary>
internal sealed class UniverseGauges(GaugeSweep gauges)
{
    private readonly GaugeSweep.Setter
        status = gauges.Define("model_status", "1 for the model's status, and 0 for the others.", "universe", "status"),
        version = gauges.Define("model_version", "The number of fits adopted.", "universe"),
        fitAge = gauges.Define("fit_age_bars", "Bars since the window of the fit in force.", "universe"),
        diagnostic = gauges.Define("fit_diagnostic", "A diagnostic of the latest fit of a symbol or, with no symbol, of the dependence.", "universe", "symbol", "diagnostic"),
        stale = gauges.Define("symbol_stale", "1 while a symbol is carried at an old price, or has none.", "universe", "symbol"),
        open = gauges.Define("breach_open", "1 for each open breach.", "universe", "book", "symbol", "kind", "measure");

    public void Write(UniverseBoard board)
    {
        var (settings, name) = (board.Settings, board.Settings.Name);
        foreach (var (fit, (key, value)) in board.Fits.SelectMany(fit => fit.Diagnostics, (fit, each) => (fit, each)))
        {
            diagnostic(value, name, fit.Symbol ?? "", key);
        }

        foreach (var breach in board.OpenBreaches)
        {
            open(1, name, breach.Book ?? "", breach.Symbol ?? "", breach.Kind, breach.Measure ?? "");
        }

        if (board.Standing is not { } standing)
        {
            return;
        }

        version(standing.Model.Version, name);
        fitAge(standing.Model.BarsSinceFit, name);
        foreach (var each in Enum.GetValues<ModelStatus>())
        {
            status(Flag(each == standing.Model.Status), name, Names.Of(each));
        }

        foreach (var (symbol, isStale) in settings.Symbols.Zip(standing.Stale))
        {
            stale(Flag(isStale), name, symbol);
        }
    }
}

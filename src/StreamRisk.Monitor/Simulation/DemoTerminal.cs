using System.Collections.Concurrent;
using System.Reactive.Linq;
using Spectre.Console;
using StreamRisk.Contracts;
using StreamRisk.Engine.Breaches;
using StreamRisk.MarketData;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Events;
using static System.FormattableString;

namespace StreamRisk.Monitor.Simulation;

/// <summary>Shows the demo's forecasts and breaches: as a table that keeps its place on a terminal, and line by line in a pipe.</summary>
internal sealed class DemoTerminal
{
    private const int BreachesShown = 6;

    private readonly Board board;
    private readonly ConcurrentQueue<string> lines = new();
    private readonly bool inPlace = !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi;

    public DemoTerminal(Board board, CommittedEvents events)
    {
        this.board = board;
        events.Of<Breach>().Where(breach => breach.Kind is not (BreachKinds.VarWarning or BreachKinds.LimitWarning)).Select(Line)
            .Merge(events.Of<Forecast>().Where(forecast => !inPlace && forecast.Kind == ForecastKinds.Bar).Select(Line))
            .Merge(events.Of<Forecast>().Where(forecast => !inPlace && forecast.Intraday?.Basis == IntradayBases.Today)
                .DistinctUntilChanged(forecast => forecast.Intraday).Select(Line))
            .Subscribe(lines.Enqueue);
    }

    /// <summary>Never returns but by cancellation.</summary>
    public async Task ShowAsync(string url, string bootstrap, CancellationToken stop)
    {
        Console.WriteLine($"StreamRisk demo on a SIMULATED market. Ctrl-C stops it.\nPage and API: {url}   Kafka: {bootstrap}");
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(250));
        async Task Repeat(Action show)
        {
            while (await timer.WaitForNextTickAsync(stop))
            {
                show();
            }
        }

        await (inPlace ? AnsiConsole.Live(new Text("Fitting the models…")).StartAsync(live => Repeat(() => live.UpdateTarget(Screen()))) : Repeat(PrintLines));
    }

    private static string[] Cells(Forecast forecast)
    {
        var figure = Measure.Headline(forecast);
        var interval = figure?.VarInterval is [var low, var high] ? Invariant($"{low:N0}–{high:N0}") : "";
        var model = $"{forecast.Model.Name} {forecast.Model.Status}, {(forecast.Intraday is null ? "1 second" : "1 day")}";
        return [Prose.Clip(forecast.Book), Invariant($"{forecast.Pnl:N0}"), Invariant($"{figure?.Var:N0}"), interval, Invariant($"{figure?.Es:N0}"), model];
    }

    private static string Line(Forecast forecast) => Cells(forecast) is var cells
        ? Invariant($"{forecast.AsOf:HH:mm:ss} {cells[0],-15} P&L {cells[1],7}  VaR 99% {cells[2],7} {cells[3],-14} ES {cells[4],7}  {cells[5]}")
        : "";

    private static string Line(Breach breach) =>
        Invariant($"{breach.Time:HH:mm:ss} {(breach.State == BreachStates.Cleared ? "cleared" : "BREACH")} {Prose.Clip(breach.Book ?? breach.Universe)}: ")
        + (breach.Kind == BreachKinds.VarException
            ? Invariant($"lost {breach.Observed:N0}, beyond its {breach.Confidence:0.#%} VaR of {breach.Threshold:N0}")
            : breach.Message);

    private void PrintLines()
    {
        while (lines.TryDequeue(out var line))
        {
            Console.WriteLine(line);
        }
    }

    private Rows Screen()
    {
        while (lines.Count > BreachesShown)
        {
            lines.TryDequeue(out _);
        }

        var table = new Table().RoundedBorder().AddColumn("Book");
        Array.ForEach(["P&L", "VaR 99%", "Interval", "ES 99%"], title => table.AddColumn(title, column => column.RightAligned()));
        table.AddColumn("Model, horizon");
        foreach (var forecast in board.All.SelectMany(universe => universe.Forecasts))
        {
            var colour = forecast.Limits?.Any(use => use.State == "breached") == true ? Color.Red : Color.Default;
            table.AddRow(Cells(forecast).Select(cell => new Text(cell, new(colour))));
        }

        return new([table, .. lines.Select(line => new Text(line, new(Color.Yellow)))]);
    }
}

using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.MarketData;
using StreamRisk.Studies.Backtesting;
using StreamRisk.Studies.Backtesting.Output;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Studies.Backtesting.Report;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Commands;

internal sealed class BacktestCommand : Command
{
    private const string Help = """
        Run the monitor's engine over a file, and judge each model's forecasts.
        Example: streamrisk backtest prices.csv --out results --models default,hs --train 1000
        """;

    public BacktestCommand() : base("backtest", Help)
    {
        var file = new Argument<string>("FILE") { Description = "Prices, returns or ticks." };
        var folder = new Option<string>("--out") { HelpName = "DIR", Required = true, Description = "The folder for the report and the other files." };
        var config = new Option<string>("--config")
        {
            HelpName = "F",
            Description = "The monitor's configuration. Without it: one book of value 1, equal weights, each row a bar.",
        };
        var positions = new Option<string>("--positions")
        {
            HelpName = "P",
            Description = "A table of time,book,symbol,quantity: each row is the whole position from then on. Needs --config.",
        };
        var models = new Option<string[]>("--models")
        {
            HelpName = "a,b",
            Description = "Of default, vine, gas-vine, dcc, fhs, ewma and hs. Default: those configured, or one of each kind but fhs.",
        };
        var train = new Option<int?>("--train")
        {
            HelpName = "N",
            Description = "Learn from the first N returns without scoring them. Default: 1000 or half the file; with --config, none.",
        };
        var linear = new Option<bool>("--linear") { Description = "Take P&L as weights × log returns, as published tables do." };
        var horizons = new Option<string[]>("--horizons")
        {
            HelpName = "1,10",
            Description = "In bars. Longer ones are scored on periods that do not overlap.",
        };
        var window = new Option<int?>("--window") { HelpName = "N", Description = "The number of bars that a fit sees." };
        var refit = new Option<int?>("--refit-every") { HelpName = "N", Description = "The number of bars between fits." };
        var seed = new Option<ulong?>("--seed") { HelpName = "N", Description = "The same seed gives the same bytes in each CSV." };
        var forecasts = new Option<bool>("--forecasts")
        {
            Description = $"Also write {ResultFiles.Forecasts}: the first model's messages, as the monitor publishes them.",
        };
        Arguments.Add(file);
        Array.ForEach<Option>([folder, config, positions, models, train, linear, horizons, window, refit, seed, forecasts], Options.Add);
        var files = new FileOptions(this);
        SetAction((parsed, stop) =>
        {
            var request = new BacktestRequest(files.Request(parsed, parsed.GetRequiredValue(file)))
            {
                Config = parsed.GetValue(config),
                Positions = parsed.GetValue(positions),
                Models = [.. parsed.List(models).Select(name => name.ToLowerInvariant()).Distinct()],
                Train = parsed.Count(train, 0),
                Linear = parsed.GetValue(linear),
                Horizons = [.. parsed.List(horizons).Select(text => horizons.Within(Whole(horizons, text), 1, 250)).Distinct().Order()],
                Window = parsed.Count(window, 50, 100_000),
                RefitEvery = parsed.Count(refit, 1),
                Seed = parsed.GetValue(seed),
            };
            return RunAsync(request, parsed.GetRequiredValue(folder), parsed.GetValue(forecasts), stop);
        });
    }

    private static async Task<int> RunAsync(BacktestRequest request, string path, bool keepForecasts, CancellationToken stop)
    {
        var planner = new Planner(request, Console.Error);
        var plans = await Task.Run(planner.Plan, stop).WaitAsync(stop);
        var manifest = Manifest.Begin(SourceFile.Of(plans[0].File), RunSettings.Of(request, plans));
        using var folder = new OutputFolder(path, manifest);
        var result = await ScoreAsync(plans, keepForecasts ? folder[ResultFiles.Forecasts] : null, stop);
        var caveats = result.Universes.SelectMany(universe => universe.Caveats).ToList();
        caveats.ForEach(caveat => Console.Error.WriteLine($"Warning: {caveat}"));
        if (result.Books.Count == 0)
        {
            throw request.File.Error("no forecast could be scored. There are too few bars for the horizon, "
                + "or the ticks lie outside the calendar's sessions (see --time-zone).");
        }

        string[] warnings = [.. planner.Warnings.Concat(caveats).Distinct()];
        Parallel.Invoke(() => new ResultFiles(result, folder).Write(warnings), () => new BacktestReport(result, manifest, warnings).Write(folder));
        stop.ThrowIfCancellationRequested();
        folder.Commit();

        TerminalSummary.Write(result, Console.Out);
        Console.WriteLine($"\nReport: {Path.Combine(path, ResultFiles.Report)}");
        if (!result.ScalePassed)
        {
            Console.Error.WriteLine(
                $"The scale check failed: a vine's median VaR is more than twice that of historical simulation. See {ResultFiles.Scale}.");
        }

        return result.ScalePassed ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static async Task<BacktestResult> ScoreAsync(IReadOnlyList<UniversePlan> plans, string? forecastsPath, CancellationToken stop)
    {
        using var progress = new ProgressBar("Backtesting");
        using var lines = forecastsPath is null ? null : new StreamWriter(forecastsPath) { NewLine = "\n" };
        return await new Backtest(plans, progress, forecast => lines?.WriteLine(JsonSerializer.Serialize(forecast, Wire.Json))).RunAsync(stop);
    }

    private static int Whole(Option option, string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number)
        ? number
        : throw new InputException($"{option.Name}: {Prose.Clip(text)} is not a whole number.");
}

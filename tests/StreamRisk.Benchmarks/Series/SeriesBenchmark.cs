using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using StreamRisk.Inference.Diagnostics;
using StreamRisk.MarketData.Files;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Series;

/// <summary>The fit command beside Stan and fGarch, on the same returns. Each of its fits is a fresh process, so its time includes compiling its own code.</summary>
internal static class SeriesBenchmark
{
    private const string DataVariable = "STREAMRISK_DATA";
    private const int Chains = 4;
    private static readonly string[] Seeds = ["1", "2", "3"];

    public static void Run()
    {
        if (Environment.GetEnvironmentVariable(DataVariable) is not { } data)
        {
            Console.WriteLine($"Not run: set {DataVariable} to a folder with sp500-daily-ohlc.csv and tsla-daily.csv.");
            return;
        }

        var (sp500, tsla) = (Percent(Path.Combine(data, "sp500-daily-ohlc.csv")), Percent(Path.Combine(data, "tsla-daily.csv")));
        var folder = Directory.CreateTempSubdirectory("streamrisk-");
        try
        {
            BesideStan("garch-t", Save(folder, "recent", sp500[^1000..]), ["omega", "alpha", "beta", "kappa", "nu"], target: 30);
            BesideStan("student-t", Save(folder, "tsla", tsla), ["mu", "sigma", "nu"], target: 5);
            BesideFGarch(Save(folder, "whole", sp500));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void BesideStan(string model, string returns, string[] parameters, int target)
    {
        var own = Median(seed =>
        {
            var summary = Fit(returns, "--model", model, "--seed", seed);
            return parameters.Min(name => (double)summary["parameters"]![name]!["essBulk"]!) / (double)summary["samplingCpuSeconds"]!;
        });
        var stan = Median(seed =>
        {
            var lines = R("stan.R", [Script($"{model}.stan"), returns, seed, .. parameters]);
            return lines[1..].Min(draws => Convergence.Of(draws, Chains).EssBulk) / lines[0][0];
        });
        Console.WriteLine(Invariant($"{model}: smallest bulk ESS per CPU-second {own:N0}, Stan {stan:N0}: {own / stan:F0} times (target {target})"));
    }

    private static void BesideFGarch(string returns)
    {
        var logLikelihood = 0.0;
        var own = Median(_ =>
        {
            var summary = Fit(returns, "--model", "garch-t", "--mle");
            logLikelihood = (double)summary["logLikelihood"]!;
            return (double)summary["samplingCpuSeconds"]!;
        });
        var peer = R("fgarch.R", [returns])[0];
        Console.WriteLine(Invariant($"garch-t --mle: {own * 1000:F1} ms, fGarch {peer[0] * 1000:F0} ms: {peer[0] / own:F0} times (target 20)"));
        Console.WriteLine(Invariant($"  log likelihood {logLikelihood:F3}, fGarch {peer[1]:F3}"));
    }

    private static double Median(Func<string, double> measure) => new Ranked([.. Seeds.Select(measure)]).Median;

    private static double[] Percent(string prices) => Array.ConvertAll(PriceFile.Open(new(prices)).ReadTable().LogReturns[0], value => 100 * value);

    private static string Save(DirectoryInfo folder, string name, double[] returns)
    {
        var path = Path.Combine(folder.FullName, $"{name}.csv");
        File.WriteAllLines(path, returns.Select(value => value.ToString("0.0###############", CultureInfo.InvariantCulture)));
        return path;
    }

    private static JsonNode Fit(string returns, params string[] options) =>
        JsonNode.Parse(
            Output("dotnet", [Path.Combine(AppContext.BaseDirectory, "streamrisk.dll"), "fit", returns, "--returns", "percent", "--json", .. options]))!;

    private static string Script(string name) => Path.Combine(AppContext.BaseDirectory, "Series", name);

    private static double[][] R(string script, string[] args) => Array.ConvertAll(
        Output("Rscript", [Script(script), .. args]).Split('\n', StringSplitOptions.RemoveEmptyEntries),
        line => Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), number => double.Parse(number, CultureInfo.InvariantCulture)));

    private static string Output(string program, string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} {string.Join(' ', args)} failed: {error.Result}");
    }
}

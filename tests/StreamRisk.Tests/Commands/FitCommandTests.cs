using System.Globalization;
using System.Text.Json.Nodes;
using StreamRisk.Tests.Studies.Fitting;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Commands;

public sealed class FitCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_writes_what_it_prints_and_a_report_that_stands_alone_and_keeps_names_as_text()
    {
        var result = Cli.Run(
            "fit", Prices(), "--symbol", "<script>[red]", "--model", "student-t", "--chains", "2", "--draws", "600", "--json", "--out", folder["out"]);
        Assert.Equal((0, File.ReadAllText(folder["out/summary.json"])), (result.Status, result.Out));
        var summary = JsonNode.Parse(result.Out)!;
        Assert.Equal(("student-t", 300), ((string)summary["model"]!, (int)summary["observations"]!));
        Assert.Equal([0.95, 0.975, 0.99], summary["risk"]!.AsArray().Select(risk => (double)risk!["confidence"]!));
        Assert.Equal(1.645, (double)summary["risk"]![0]!["var"]!, 0.2);
        Assert.All(["mean", "sd", "interval", "rhat", "essBulk", "essTail"], field => Assert.NotNull(summary["parameters"]!["nu"]![field]));

        var draws = File.ReadAllLines(folder["out/draws.csv"]);
        Assert.StartsWith("chain,draw,mu,sigma,nu,next_volatility,VaR_5,ES_5,", draws[0]);
        Assert.Equal(
            (double)summary["parameters"]!["nu"]!["mean"]!, draws[1..].Average(row => double.Parse(row.Split(',')[4], CultureInfo.InvariantCulture)), 1e-9);
        Assert.Equal(7, Directory.GetFiles(folder["out"], "*.png").Length);
        Assert.DoesNotMatch("<script|src=\"(?!data:)", File.ReadAllText(folder["out/report.html"]));
    }

    [Fact]
    public void A_seed_gives_the_same_result_on_any_number_of_threads()
    {
        string Summary(string threads, string seed)
        {
            var summary = JsonNode.Parse(
                Cli.Run("fit", Prices(), "--model", "gjr-evt", "--draws", "100", "--json", "--threads", threads, "--seed", seed).Out)!.AsObject();
            summary.Remove("samplingCpuSeconds");
            summary.Remove("sampler");
            return summary.ToJsonString();
        }

        var alone = Summary("1", "7");
        Assert.Equal(alone, Summary("4", "7"));
        Assert.NotEqual(alone, Summary("4", "8"));
    }

    [Fact]
    public void A_poor_fit_is_said_to_be_poor_on_the_first_line() =>
        Assert.StartsWith("This fit is poor", Cli.Run("fit", Prices(), "--model", "garch-t", "--draws", "4", "--warmup", "0").Out);

    [Fact]
    public void A_likelihood_with_no_top_stops_at_a_bound_and_says_so()
    {
        var prices = Prices(Fits.Noise(300).Select((value, t) => t % 5 < 2 ? 0.01 : value));
        var result = Cli.Run("fit", prices, "--model", "student-t", "--mle", "--out", folder["out"]);
        Assert.Equal(0, result.Status);
        Assert.Contains("bound of sigma2", result.Out);
    }

    [Fact]
    public void Compare_puts_a_GARCH_model_first_when_volatility_moves_and_names_its_criteria()
    {
        var prices = Prices(Fits.Noise(300).Select((value, t) => value * (t / 40 % 2 == 0 ? 0.3 : 3)));
        var summary = JsonNode.Parse(Cli.Run("fit", prices, "--model", "compare", "--draws", "100", "--json", "--out", folder["out"]).Out)!;
        Assert.Matches("^(garch|gjr)-", (string)summary["best"]!);
        Assert.Equal(("PSIS-LOO", "normal"), ((string)summary["loo"]!["criterion"]!, (string)summary["loo"]!["models"]![2]!["model"]!));
        Assert.Contains("leave-future-out", File.ReadAllText(folder["out/report.html"]));
        Assert.Equal(301, File.ReadAllLines(folder["out/scores.csv"]).Length);
    }

    [Theory]
    [InlineData("few", "--model garch-t", "too few returns: 20")]
    [InlineData("flat", "--model garch-t", "no variance")]
    [InlineData("tied", "--model student-t", "middle half")]
    [InlineData("returns", "--model garch-t", "--returns")]
    [InlineData("prices", "--model garch-t --returns log", "look like prices")]
    [InlineData("two", "--model garch-t", "--columns")]
    [InlineData("prices", "--model garch", "gjr-skew-t")]
    [InlineData("prices", "--model garch-t --draws 0", "--draws takes")]
    [InlineData("prices", "--model garch-t --sampler gibbs", "takes nuts")]
    [InlineData("prices", "--model compare --mle", "one model")]
    [InlineData("prices", "--model normal --prior mu=cauchy(0,1)", "Gibbs sampling needs")]
    public void Bad_input_names_its_cause_and_exits_with_2(string data, string options, string words)
    {
        var file = data switch
        {
            "few" => Prices(Fits.Noise(20)),
            "flat" => Prices(new double[500]),
            "tied" => Prices(Fits.Noise(300).Select((value, t) => t % 3 == 0 ? value : 0.01)),
            "returns" =>
                folder.Write("x.csv", "x\n" + string.Join('\n', Fits.Noise(300).Select(value => (value / 100).ToString(CultureInfo.InvariantCulture)))),
            "two" => folder.Write("x.csv", "date,A,B\n2024-01-22,1,2\n2024-01-23,2,3\n"),
            _ => Prices(),
        };
        var result = Cli.Run(["fit", file, .. options.Split(' ')]);
        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(words, result.Error);
    }

    private string Prices(IEnumerable<double>? percentReturns = null)
    {
        var price = 100.0;
        var rows = (percentReturns ?? Fits.Noise(300)).Prepend(0)
            .Select((value, day) => FormattableString.Invariant($"{new DateTime(2020, 1, 1).AddDays(day):yyyy-MM-dd},{price *= Math.Exp(value / 100)}"));
        return folder.Write("prices.csv", "date,close\n" + string.Join('\n', rows));
    }
}

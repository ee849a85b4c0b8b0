using System.Text.RegularExpressions;
using StreamRisk.Configuration;
using StreamRisk.Tests.Configuration;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Commands;

public sealed partial class CheckCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_good_configuration_passes_and_its_history_is_found_beside_it()
    {
        var result = Check("1d", "date,aig\n2024-03-13,1\n2024-03-14,2");
        Assert.Equal(0, result.Status);
        Assert.Contains("history of 2 values", result.Out);
        Assert.Contains("AIG: 2 bars used, from 2 prices; none dropped.", result.Out);
        Assert.Contains("no prices of BAC", result.Error);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(", type: future", false)]
    public void A_foreign_instrument_with_a_multiplier_and_no_type_is_warned_of(string type, bool warned)
    {
        var config = $"symbols: [FDAX, EURUSD]\nbar: 1d\ninstruments: {{ FDAX: {{ multiplier: 25, currency: EUR{type} }} }}\nbooks: {{}}\n";
        var result = Cli.Run("check", "--config", folder.Write("risk.yaml", config));
        Assert.Equal(0, result.Status);
        Assert.Equal(warned, result.Error.Contains("give it type: future", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("1d", "date,AIG\n2024-03-13,1\n2024-03-14,x", "history.csv, line 3, column AIG")]
    [InlineData("1d", "date,X,Y\n2024-03-13,1,1", "none of the symbols")]
    [InlineData("1m", "date,AIG\n2024-03-13,1", "one price a day")]
    [InlineData("1h", "time,AIG\n2024-03-13T21:00Z,1\n2024-03-14T21:00Z,1\n2024-03-15T21:00Z,1", "apart")]
    [InlineData("1w", "", "risk.yaml, line 2, bar")]
    public void A_fault_in_the_configuration_or_its_history_is_bad_input(string bar, string history, string message)
    {
        var result = Check(bar, history);
        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public void The_terms_of_options_bonds_and_curves_are_spelled_out()
    {
        var instruments = $"P: {{ type: option, {Desk.Put}, volatility: VIX, rate: ust }}\n  T: {{ type: bond, {Desk.Note}, coupon: 0.04, spread: 85bp }}";
        var result = Cli.Run("check", "--config", folder.Write("risk.yaml", Desk.Yaml(instruments, $"{{ a: {{ positions: {{ {Desk.Call}: 1 }} }} }}")));
        Assert.EndsWith(
            """
              VIX: a volatility, with unit: percent.
              US2Y, US10Y: a rate, with unit: percent.
              ust: a curve of par quotes, at 2Y US2Y, 10Y US10Y.
              P: European put on SPX, strike 4000, expiry 2023-06-16, multiplier 1, cash settlement; Black-Scholes-Merton with volatility VIX, rate ust, dividend yield 0%.
              T: bond on ust, maturity 2030-05-15, coupon 4% in 2 payments a year, act/act, spread 0.85%.
              GOOG  110618C00500000: American call on GOOG, strike 500, expiry 2011-06-17, multiplier 100, cash settlement; Black-Scholes-Merton with volatility from quotes, rate 0%, dividend yield 0%.
            """,
            result.Out.TrimEnd());
    }

    [Theory]
    [InlineData("check")]
    [InlineData("backtest")]
    public void A_volatility_in_percent_that_is_taken_for_a_decimal_is_bad_input(string command)
    {
        var prices = folder.Write("history.csv", "date,SPX,VIX\n2024-03-13,5165,13.75\n2024-03-14,5150,14.4\n2024-03-15,5117,14.41");
        var config = folder.Write("risk.yaml", $"symbols: [SPX, VIX]\nbar: 1d\nhistory: history.csv\nbooks: {{ a: {{ positions: {{ P: 1 }} }} }}\ninstruments: {{ P: {{ type: option, {Desk.Put}, volatility: VIX }} }}");
        var result = command == "check" ? Cli.Run(command, "--config", config) : Cli.Run(command, prices, "--config", config, "--out", folder["out"]);
        Assert.Equal(2, result.Status);
        Assert.Contains("VIX has quotes such as 14.4 and unit: decimal, which makes a volatility of 1440%. Give it unit: percent under instruments.", result.Error);
    }

    [Fact]
    public void An_option_that_needs_quotes_is_warned_of_if_the_history_has_none()
    {
        folder.Write("history.csv", "date,GOOG\n2011-03-14,570\n2011-03-15,569");
        var result = Cli.Run("check", "--config", folder.Write("risk.yaml", $"symbols: [GOOG]\nbar: 1d\nhistory: history.csv\nbooks: {{ a: {{ positions: {{ {Desk.Call}: 1 }} }} }}"));
        Assert.Equal(0, result.Status);
        Assert.Contains($"it has no quotes of options, so the volatility of {Desk.Call} has no history", result.Error);
    }

    [Fact]
    public void Each_complete_example_in_the_manual_loads()
    {
        var pages = Directory.GetFiles(Repository.File("docs"), "*.md").Concat(Directory.GetFiles(Repository.Root, "*.md"));
        var examples = pages.SelectMany(page => YamlBlock().Matches(File.ReadAllText(page)))
            .Select(block => block.Groups[1].Value).Where(yaml => Complete().IsMatch(yaml)).ToList();
        Assert.NotEmpty(examples);
        Assert.All(examples, yaml =>
        {
            foreach (var name in NamedFile().Matches(yaml).Select(match => match.Value))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(folder[name])!);
                folder.Write(name, "symbol,quantity\n");
            }

            Assert.NotEmpty(ConfigurationFile.Load(folder.Write("risk.yaml", yaml), _ => "user:secret").Universes);
        });
    }

    [GeneratedRegex(@"^```ya?ml\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex YamlBlock();

    [GeneratedRegex("^(universes|symbols):", RegexOptions.Multiline)]
    private static partial Regex Complete();

    [GeneratedRegex(@"\w[\w/-]*\.(csv\.gz|csv|xlsx)")]
    private static partial Regex NamedFile();

    private CliResult Check(string bar, string history)
    {
        folder.Write("history.csv", history);
        return Cli.Run("check", "--config", folder.Write("risk.yaml", $"symbols: [AIG, BAC]\nbar: {bar}\nbooks: {{}}\nhistory: history.csv"));
    }
}

using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Commands;

/// <summary><c>.ci/walk-through</c> takes the sample files through <c>init</c>, <c>check</c>, <c>backtest</c> and <c>run</c>.</summary>
public sealed class InitCommandTests : IDisposable
{
    private const string Prices = "date,AAA,BBB\n2024-03-11,100,50\n2024-03-12,101,51\n2024-03-13,102,52\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_configuration_is_written_over_only_with_force()
    {
        folder.Write("risk.yaml", "mine");
        var refused = Init("symbol,quantity\nAAA,10");
        Assert.Equal((2, "mine"), (refused.Status, File.ReadAllText(folder["risk.yaml"])));
        Assert.Contains("--force", refused.Error);

        Assert.Equal(0, Init("symbol,quantity\nAAA,10", "--force").Status);
        Assert.Contains("symbols: [AAA]", File.ReadAllText(folder["risk.yaml"]));
    }

    [Fact]
    public void The_sample_does_not_replace_a_users_prices()
    {
        folder.Write("prices.csv", Prices);
        Assert.Equal(2, Cli.Run("init", "--sample", folder.Root).Status);
        Assert.Equal([Prices], Directory.GetFiles(folder.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void A_doubt_about_the_positions_names_the_option_that_settles_it()
    {
        const string Statement = "symbol;quantity\nAAA;1.200";
        Assert.Contains("--positions-decimal", Init(Statement).Error);
        Assert.Contains("(AAA 1200)", Init(Statement, "--positions-decimal", "comma").Error);
        Assert.Contains("positions: { path: positions.csv, decimal: comma }", File.ReadAllText(folder["risk.yaml"]));
    }

    private CliResult Init(string statement, params string[] options) =>
        Cli.Run(["init", folder.Write("prices.csv", Prices), folder.Write("positions.csv", statement), "--out", folder["risk.yaml"], .. options]);
}

using System.CommandLine;
using StreamRisk.Commands;

var root = new RootCommand("StreamRisk: live Value at Risk and Expected Shortfall from Kafka price ticks.")
{
    new DemoCommand(),
    new InitCommand(),
    new RunCommand(),
    new BrokerCommand(),
    new FeedCommand(),
    new CheckCommand(),
    new BacktestCommand(),
    new VerifyCommand(),
    new FitCommand(),
    new ProbeCommand(),
};

return await CommandLine.RunAsync(root, args);

/// <summary>Declared, since ASP.NET Core would otherwise make it public.</summary>
internal sealed partial class Program;

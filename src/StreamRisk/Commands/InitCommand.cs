using System.CommandLine;
using StreamRisk.Configuration.Currencies;
using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.Monitor.Simulation;
using StreamRisk.Studies.Setup;

namespace StreamRisk.Commands;

internal sealed class InitCommand : Command
{
    private const string Help = """
        Write a first configuration from a file of prices and a broker's positions.
        Example: streamrisk init prices.csv positions.csv
        """;

    private readonly Argument<string?> prices = new("PRICES") { Arity = ArgumentArity.ZeroOrOne, Description = "Daily closes, or finer prices." };
    private readonly Argument<string?> positions = new("POSITIONS") { Arity = ArgumentArity.ZeroOrOne, Description = "A broker's statement, or a table of symbol,quantity." };
    private readonly Option<string> target = new("--out") { HelpName = "file", Description = "The configuration to write.", DefaultValueFactory = _ => "risk.yaml" };
    private readonly Option<bool> force = new("--force") { Description = "Write over a file that is there." };
    private readonly Option<string> sample = new("--sample") { HelpName = "DIR", Description = "Only write simulated prices, positions and a day of ticks here, to try it on." };
    private readonly Option<string> currency = new("--currency") { HelpName = "code", Description = "Of values, risk and limits. Default: USD, unless all positions are in others." };
    private readonly Option<string> calendar = new("--calendar") { HelpName = "name", Description = "Such as XNYS. Default: the one whose holidays the prices keep, if any." };
    private readonly Option<bool> daily = new("--daily") { Description = "Daily bars, for a one-day VaR, though the prices are finer." };
    private readonly FileOptions priceOptions;
    private readonly StatementOptions positionOptions;

    public InitCommand() : base("init", Help)
    {
        Array.ForEach<Argument>([prices, positions], Arguments.Add);
        Array.ForEach<Option>([target, force, sample, currency, calendar, daily], Options.Add);
        priceOptions = new(this);
        positionOptions = new(this);
        SetAction((parsed, stop) => Task.Run(() => Run(parsed, stop), stop).WaitAsync(stop));
    }

    private static string CurrencyOf(string code) => QuoteCurrency.Parse(code) is { InHundredths: false } known
        ? known.Code
        : throw new InputException($"--currency takes a code such as USD or EUR; not {Prose.Clip(code)}.");

    private static MarketCalendar CalendarOf(string name) =>
        MarketCalendars.Find(name) ?? throw new InputException($"--calendar takes {Prose.List(MarketCalendars.Names)}; not {Prose.Clip(name)}.");

    private int Run(ParseResult parsed, CancellationToken stop)
    {
        switch (parsed.GetValue(sample), parsed.GetValue(prices), parsed.GetValue(positions))
        {
            case ({ Length: > 0 } folder, null, null):
                WriteSample(parsed, folder);
                return ExitStatus.Done;
            case (null, { Length: > 0 } pricesPath, { Length: > 0 } positionsPath):
                new FirstConfiguration(Request(parsed, pricesPath, positionsPath), Console.Out, Console.Error).Write(stop);
                return ExitStatus.Done;
            default:
                throw new InputException("Give two files, as in: streamrisk init prices.csv positions.csv\nOr, for simulated ones: streamrisk init --sample DIR");
        }
    }

    private SetupRequest Request(ParseResult parsed, string pricesPath, string positionsPath)
    {
        var path = parsed.GetRequiredValue(target);
        if (path.Length == 0 || Directory.Exists(path) || new[] { pricesPath, positionsPath }.Select(Path.GetFullPath).Contains(Path.GetFullPath(path)))
        {
            throw new InputException("--out takes the name of a file for the configuration alone, such as risk.yaml.");
        }

        RefuseToOverwrite(parsed, path);
        return new(priceOptions.Request(parsed, pricesPath), positionOptions.Request(parsed, positionsPath), path)
        {
            Currency = parsed.GetValue(currency) is { } code ? CurrencyOf(code) : null,
            Calendar = parsed.GetValue(calendar) is { } name ? CalendarOf(name) : null,
            Bar = parsed.GetValue(daily) ? BarLength.Day : null,
        };
    }

    private void WriteSample(ParseResult parsed, string folder)
    {
        foreach (var name in SampleFiles.Names)
        {
            RefuseToOverwrite(parsed, Path.Combine(folder, name));
        }

        SampleFiles.Write(folder);
        Console.WriteLine($"Wrote SIMULATED files to {folder}: {Prose.List(SampleFiles.Names)}.");
        Console.WriteLine("Next, in that folder: streamrisk init prices.csv positions.csv");
    }

    private void RefuseToOverwrite(ParseResult parsed, string path)
    {
        if (File.Exists(path) && !parsed.GetValue(force))
        {
            throw new InputException($"{path} is already there. Choose another place, or add --force to write over it.");
        }
    }
}

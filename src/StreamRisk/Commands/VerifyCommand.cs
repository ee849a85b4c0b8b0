using System.CommandLine;
using StreamRisk.MarketData;
using StreamRisk.Studies.Backtesting.Output;

namespace StreamRisk.Commands;

internal sealed class VerifyCommand : Command
{
    public VerifyCommand() : base("verify", "Check a backtest's files against its manifest.\nExample: streamrisk verify results --input prices.csv")
    {
        var folder = new Argument<string>("DIR") { Description = "The --out folder of a backtest." };
        var input = new Option<string>("--input") { Description = "Also check that this is the file that was backtested.", HelpName = "FILE" };
        Arguments.Add(folder);
        Options.Add(input);
        SetAction(parsed => Run(parsed.GetRequiredValue(folder), parsed.GetValue(input)));
    }

    private static int Run(string folder, string? input)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{folder}: there is no such folder.");
        }

        if (input is not null && !File.Exists(input))
        {
            throw new InputException($"{input}: there is no such file.");
        }

        if (!File.Exists(Path.Combine(folder, Manifest.FileName)))
        {
            return Failed([$"{folder} has no {Manifest.FileName}, so it holds no finished backtest."]);
        }

        if (Manifest.Read(folder) is not { } manifest)
        {
            return Failed([$"{Manifest.FileName} is damaged, or is not a backtest's."]);
        }

        List<string> faults = [.. manifest.Faults(folder)];
        if (input is not null && Manifest.Hash(input) != manifest.Input.Sha256)
        {
            faults.Add($"{input} differs from the {manifest.Input.Name} that was backtested.");
        }

        if (faults.Count > 0)
        {
            return Failed(faults);
        }

        Console.WriteLine(
            $"OK: {manifest.Files.Count} files{(input is null ? " and the settings" : ", the settings and the input")} match the manifest.");
        return ExitStatus.Done;
    }

    private static int Failed(List<string> faults)
    {
        faults.ForEach(fault => Console.WriteLine($"FAILED: {fault}"));
        return ExitStatus.Failed;
    }
}

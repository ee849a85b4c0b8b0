using System.CommandLine;
using StreamRisk.MarketData;

namespace StreamRisk.Commands;

/// <summary>Turns what goes wrong in any command into a plain message and the contract's exit status.</summary>
internal static class CommandLine
{
    public static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(25);

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            return Fail(ExitStatus.BadInput, $"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee: streamrisk {command}--help");
        }

        try
        {
            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = StopTimeout });
        }
        catch (InputException error)
        {
            return Fail(ExitStatus.BadInput, error.Message);
        }
        catch (OperationCanceledException)
        {
            return Fail(ExitStatus.Failed, "Stopped before the work was done.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Fail(ExitStatus.Failed, error.Message);
        }
    }

    private static int Fail(int status, string message)
    {
        Console.Error.WriteLine(message);
        return status;
    }
}

using System.Diagnostics;

namespace StreamRisk.Tests.Support;

internal sealed record CliResult(int Status, string Out, string Error);

/// <summary>Runs the built <c>streamrisk</c> command, or any other program, as a user would.</summary>
internal static class Cli
{
    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "streamrisk.dll");

    public static CliResult Run(params string[] args) => RunProgram("dotnet", [Assembly, .. args]);

    public static CliResult RunProgram(string program, params string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} {string.Join(' ', args)} did not end.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }
}

using System.ComponentModel;
using System.Diagnostics;

namespace StreamRisk.Kafka.Cluster;

/// <summary>Its message holds nothing that the file or the command gave.</summary>
internal sealed class NoTokenException(string message) : Exception(message);

/// <summary>Gives all clients one token, and fetches the next when half of its life is over, or after <paramref name="longestKept"/>.</summary>
/// <param name="name">Says where the token is from, as the subject of a sentence.</param>
internal sealed class TokenSource(string name, Func<string> fetch, TimeSpan longestKept, TimeProvider time)
{
    private static readonly TimeSpan CommandTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private volatile string[] secrets = [];
    private BearerToken? token;
    private string? problem;
    private DateTimeOffset fetchAt;

    /// <summary>The latest tokens.</summary>
    public IEnumerable<string> Secrets => secrets;

    public static TokenSource OfFile(string path, TimeProvider time) => new($"The token file {path}", () => File.ReadAllText(path), TimeSpan.Zero, time);

    /// <param name="words">The program and its arguments. No shell reads them.</param>
    public static TokenSource OfCommand(IReadOnlyList<string> words, TimeProvider time) =>
        new($"The token command {words[0]}", () => Run(words), TimeSpan.FromMinutes(5), time);

    /// <summary>While no new token is to be had, the last one serves until it expires.</summary>
    /// <exception cref="NoTokenException">There is none that is valid.</exception>
    public BearerToken Current(Action<string> warn)
    {
        lock (gate)
        {
            if (time.GetUtcNow() >= fetchAt && !TryFetch())
            {
                warn(problem!);
            }

            return token is null || token.Expires <= time.GetUtcNow() ? throw new NoTokenException(problem ?? $"{name} gave a token that has expired.") : token;
        }
    }

    private static string Run(IReadOnlyList<string> words)
    {
        var start = new ProcessStartInfo(words[0], words.Skip(1)) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        process.BeginErrorReadLine();
        var output = process.StandardOutput.ReadToEndAsync();
        if (!process.WaitForExit(CommandTimeout) || !output.Wait(CommandTimeout))
        {
            process.Kill(entireProcessTree: true);
            throw new IOException($"It did not end within {CommandTimeout.TotalSeconds} s.");
        }

        return process.ExitCode == 0 ? output.Result : throw new IOException($"It ended with status {process.ExitCode}. Run it by hand to see why.");
    }

    private bool TryFetch()
    {
        try
        {
            Keep(BearerToken.Parse(fetch()) ?? throw new IOException("One word is expected, and nothing else."));
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception)
        {
            problem = $"{name} gave no token: {error.Message}";
            fetchAt = time.GetUtcNow() + RetryAfter;
            return false;
        }
    }

    private void Keep(BearerToken fetched)
    {
        var now = time.GetUtcNow();
        var halfLife = (fetched.Expires - now) / 2 ?? longestKept;
        if (halfLife < TimeSpan.Zero)
        {
            throw new IOException($"It expired at {fetched.Expires:u}.");
        }

        secrets = [.. secrets.Prepend(fetched.Value).Distinct().Take(2)];
        token = fetched;
        problem = null;
        fetchAt = now + (halfLife < longestKept ? halfLife : longestKept);
    }
}

using System.Text.RegularExpressions;
using Confluent.Kafka;

namespace StreamRisk.Kafka.Cluster;

/// <param name="IsProblem">False for news, and for what the setting <c>debug</c> asked for.</param>
internal sealed record ClientLogLine(bool IsProblem, string Client, string Facility, string Text);

/// <summary>Passes on librdkafka's log. A monitor has a dozen clients that all see the same trouble, so each is told once a minute.</summary>
internal sealed partial class ClientLog(Action<ClientLogLine> write, TimeProvider time)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, DateTimeOffset> toldAt = [];

    /// <param name="line">Without secrets.</param>
    public void Note(LogMessage line)
    {
        // The user's settings go to every client, so those for consumers reach the producers too.
        if (line.Facility == "CONFWARN" && line.Message.Contains("will be ignored by this", StringComparison.Ordinal))
        {
            return;
        }

        var text = ThreadName().Replace(line.Message, "");
        if (line.Level == SyslogLevel.Debug || IsNews(Figures().Replace(text, "")))
        {
            // A coordinator that is still loading, as on each new cluster, is no trouble.
            write(new(line.Level <= SyslogLevel.Warning && !text.EndsWith(": retrying", StringComparison.Ordinal), line.Name, line.Facility, text));
        }
    }

    [GeneratedRegex(@"^\[thrd:.*?\]: ")]
    private static partial Regex ThreadName();

    [GeneratedRegex(@" \(after \d+ms.*|\d+ ?ms")]
    private static partial Regex Figures();

    private bool IsNews(string gist)
    {
        lock (toldAt)
        {
            var now = time.GetUtcNow();
            foreach (var (old, _) in toldAt.Where(told => now - told.Value >= Pause))
            {
                toldAt.Remove(old);
            }

            return toldAt.TryAdd(gist, now);
        }
    }
}

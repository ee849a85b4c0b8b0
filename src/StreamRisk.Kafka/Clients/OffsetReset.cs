using System.Globalization;
using System.Text.RegularExpressions;

namespace StreamRisk.Kafka.Clients;

/// <summary>Where to go on when a partition no longer has the offset that was next.</summary>
/// <param name="Problem">Null if nothing was lost after all.</param>
internal sealed partial record OffsetReset(long Offset, string? Problem)
{
    /// <param name="low">With <paramref name="high"/>, what the broker holds.</param>
    /// <param name="reason">librdkafka's, which names the offset at which the old leader's log and the new one's part.</param>
    /// <param name="firstNewer">Finds the first record that is newer than all that were read.</param>
    public static OffsetReset Of(long next, long low, long high, string reason, Func<long?> firstNewer)
    {
        if (next < low)
        {
            return new(low, $"offset {next} was next, but the broker holds only {low} to {high}");
        }

        var parting = Parting().Match(reason) is { Success: true } named ? long.Parse(named.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : firstNewer();
        var offset = Math.Clamp(parting ?? high, low, Math.Min(next, high));
        return new(offset, offset == next ? null : $"offset {next} was next, but the log was cut back to {offset}, by an unclean election or because the topic was made anew");
    }

    [GeneratedRegex(@"broker end offset is (\d{1,18})")]
    private static partial Regex Parting();
}

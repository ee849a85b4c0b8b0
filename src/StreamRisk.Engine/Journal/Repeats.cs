using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Journal;

internal readonly record struct LastApplied(long Offset, DateTime Time, int Part = 0, int Era = 0);

/// <summary>Knows a position or an action that the journal holds twice, as it may where delivery is at least once.</summary>
internal sealed class Repeats(IReadOnlyDictionary<string, LastApplied>? saved)
{
    private readonly Dictionary<string, LastApplied> last = saved?.ToDictionary() ?? [];

    /// <summary>The time counts too, because a topic that was made anew begins again at offset 0.</summary>
    public bool IsRepeat(Origin origin)
    {
        var source = $"{origin.Topic}/{origin.Partition}";
        if (last.TryGetValue(source, out var before) && (origin.Era, origin.Offset, origin.Part).CompareTo((before.Era, before.Offset, before.Part)) <= 0 && origin.Time <= before.Time)
        {
            return true;
        }

        last[source] = new(origin.Offset, origin.Time > before.Time ? origin.Time : before.Time, origin.Part, origin.Era);
        return false;
    }

    public IReadOnlyDictionary<string, LastApplied> Save() => last.ToDictionary();
}

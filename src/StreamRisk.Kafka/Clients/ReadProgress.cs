using StreamRisk.Kafka.Stages;

namespace StreamRisk.Kafka.Clients;

/// <summary>How far a consumer has come in one partition, against the ends that the broker has named.</summary>
internal sealed class ReadProgress(Bookmark start)
{
    private readonly Lock gate = new();
    private (long End, DateTime At)? oldest, newest;
    private DateTime? through;
    private DateTime? answeredSince;

    public long Position { get; set; } = start.Offset ?? 0;

    /// <summary>Of the last record.</summary>
    public DateTime? Time { get; set; } = start.Time;

    public bool Paused { get; set; }

    /// <summary>Of the topic that <see cref="Position"/> is in.</summary>
    public string? TopicId { get; set; }

    /// <summary>When it last went back to its start.</summary>
    public DateTime? RestartedAt { get; set; }

    /// <summary>The position when the broker last answered.</summary>
    public long? Probed { get; set; }

    /// <summary>Since when the position has stood still though there was more to read, or the broker has not said where the end is.</summary>
    public DateTime? StuckSince { get; set; }

    /// <summary>By the newest answer whose end has been reached.</summary>
    public Confirmation? Confirmed()
    {
        lock (gate)
        {
            if (Position >= newest?.End)
            {
                through = newest.Value.At;
                (oldest, newest) = (null, null);
            }
            else if (Position >= oldest?.End)
            {
                through = oldest.Value.At;
                oldest = newest;
            }

            return through is { } time && answeredSince is { } since ? new(time, since) : null;
        }
    }

    public void Saw(long end, DateTime at)
    {
        lock (gate)
        {
            newest = (end, at);
            oldest ??= newest;
            answeredSince ??= at;
        }
    }

    public void SawNothing()
    {
        lock (gate)
        {
            answeredSince = null;
        }
    }
}

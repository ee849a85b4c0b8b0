namespace StreamRisk.Engine.Messages;

/// <summary>The input record behind an event.</summary>
/// <param name="Time">When the record was written.</param>
internal sealed record Origin(string Topic, int Partition, long Offset, string? Key, string Payload, DateTime Time = default)
{
    /// <summary>Rises along the events of one record.</summary>
    public int Part { get; init; }

    /// <summary>How often its partition's offsets had begun again.</summary>
    public int Era { get; init; }
}

namespace StreamRisk.Contracts;

/// <summary>An input that was not used, on <c>risk.rejects</c>.</summary>
public sealed record Reject
{
    public int Schema { get; init; } = 1;

    public required string Id { get; init; }

    /// <summary>One of a few fixed words, such as <c>unreadable</c>, <c>late</c> or <c>bad-print</c>.</summary>
    public required string Reason { get; init; }

    /// <summary>The cause, as a sentence.</summary>
    public required string Detail { get; init; }

    /// <summary>The universe that refused it. Null when none could use it.</summary>
    public string? Universe { get; init; }

    public required string Topic { get; init; }

    public required int Partition { get; init; }

    public required long Offset { get; init; }

    /// <summary>The record's value as text, or in Base64 when <see cref="PayloadEncoding"/> says so.</summary>
    public required string Payload { get; init; }

    /// <summary><c>base64</c> for a value that is not UTF-8, else null.</summary>
    public string? PayloadEncoding { get; init; }

    /// <summary>The value's whole length, when <see cref="Payload"/> holds only its beginning.</summary>
    public int? PayloadBytes { get; init; }
}

namespace StreamRisk.Client;

/// <summary>Where a <see cref="RiskSubscriber"/> starts, and how it reaches Kafka.</summary>
public sealed class SubscriberOptions
{
    /// <summary>
    /// With a name, a subscription resumes where the last one of that name stopped, and subscriptions that run at once
    /// share the partitions. Kafka knows it as the group <c>name.topic</c>. Without one, each subscription reads every partition.
    /// </summary>
    public string? Group { get; init; }

    /// <summary>Start at the oldest message that the topic holds, and not at its end. A <see cref="Group"/> that has run before resumes instead.</summary>
    public bool FromBeginning { get; init; }

    /// <summary>
    /// End the stream if the <see cref="Group"/> has no offsets, as after Kafka has let them expire. Otherwise it starts anew,
    /// and tells <see cref="OnProblem"/>. Set it once the group has run.
    /// </summary>
    public bool MustResume { get; init; }

    /// <summary>Gives a token for SASL OAUTHBEARER. It is asked again, on the subscription's thread, before the last one expires.</summary>
    public Func<(string Value, DateTimeOffset Expires)>? Token { get; init; }

    /// <summary>Gets each line of librdkafka's log, without secrets, on any thread.</summary>
    public Action<string>? OnLog { get; init; }

    /// <summary>Passed to librdkafka: TLS, SASL and the like. The settings for isolation and offsets cannot be overridden.</summary>
    public IReadOnlyDictionary<string, string> Client { get; init; } = new Dictionary<string, string>();

    /// <summary>How many of the latest ids a subscription keeps, to know a repeat.</summary>
    public int RememberedIds { get; init; } = 100_000;

    /// <summary>
    /// Told, on the subscription's thread, of what the stream survives: a message that is skipped, a group without offsets, a broker out of reach.
    /// By default the sentence goes to standard error.
    /// </summary>
    public Action<string> OnProblem { get; init; } = problem => Console.Error.WriteLine($"StreamRisk: {problem}");

    public string ForecastsTopic { get; init; } = "risk.forecasts";

    public string BreachesTopic { get; init; } = "risk.breaches";

    public string ModelsTopic { get; init; } = "risk.models";

    public string RejectsTopic { get; init; } = "risk.rejects";
}

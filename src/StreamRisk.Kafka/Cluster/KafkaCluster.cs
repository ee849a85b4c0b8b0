using Confluent.Kafka;

namespace StreamRisk.Kafka.Cluster;

/// <summary>How to reach a cluster. Makes its clients, and keeps its secrets out of whatever they report.</summary>
internal sealed class KafkaCluster(string bootstrap, IReadOnlyDictionary<string, string>? client = null)
{
    public static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(5);

    // Errors that follow one another so closely are taken for those of one broker.
    private static readonly TimeSpan OneLoss = TimeSpan.FromSeconds(30);

    // A client asks for the next token when four fifths of this are over.
    private static readonly TimeSpan TokenLease = TimeSpan.FromSeconds(75);
    private static readonly string[] ClassicOnly = ["session.timeout.ms", "heartbeat.interval.ms", "partition.assignment.strategy"];
    private static readonly string[] SecretWords = ["password", "secret", "jaas", "key.pem", "token", "passphrase", "oauthbearer.config"];
    private readonly IReadOnlyDictionary<string, string> client = client ?? new Dictionary<string, string>();
    private long brokerLostAt;

    public string Bootstrap => bootstrap;

    public ClientLog? Log { get; init; }

    /// <summary>For SASL OAUTHBEARER.</summary>
    public TokenSource? Tokens { get; init; }

    /// <summary>With Kafka 4's consumer protocol (KIP-848), the broker sets the session's length and assigns the partitions.</summary>
    public bool BrokerRunsGroups => string.Equals(client.GetValueOrDefault("group.protocol"), "consumer", StringComparison.OrdinalIgnoreCase);

    public TimeSpan TransactionTimeout => TimeSpan.FromMilliseconds(int.TryParse(client.GetValueOrDefault("transaction.timeout.ms"), out var given) ? given : 10_000);

    /// <summary>When a client last began to fail to reach some broker.</summary>
    public DateTime? BrokerLostAt => Volatile.Read(ref brokerLostAt) is > 0 and var ticks ? new(ticks, DateTimeKind.Utc) : null;

    /// <summary>The user's settings override <paramref name="defaults"/>, but not <paramref name="required"/>, on which correctness rests.</summary>
    public IConsumer<byte[]?, byte[]?> Consumer(ConsumerConfig defaults, ConsumerConfig required, Action<ConsumerBuilder<byte[]?, byte[]?>>? handlers = null) =>
        Build(defaults, required, Note, handlers);

    /// <summary>
    /// A consumer that joins no group: for looking up offsets, the group's among them, and for reading by assignment. It hears of
    /// errors only when it next reads, perhaps days later, so they say nothing of <see cref="BrokerLostAt"/>.
    /// </summary>
    public IConsumer<byte[]?, byte[]?> Reader(string group, IsolationLevel isolation = IsolationLevel.ReadCommitted) =>
        Build(new(), new() { GroupId = group, EnablePartitionEof = true, AutoOffsetReset = AutoOffsetReset.Earliest, IsolationLevel = isolation }, onError: _ => { });

    public IProducer<byte[]?, byte[]> Producer(ProducerConfig defaults, ProducerConfig required)
    {
        required.EnableIdempotence = true;
        required.Acks = Acks.All;
        var builder = new ProducerBuilder<byte[]?, byte[]>(Merge(defaults, required)).SetLogHandler(Forward).SetErrorHandler((_, error) => Note(error));
        return Tokens is null ? builder.Build() : WithTokens(builder.SetOAuthBearerTokenRefreshHandler(GiveToken).Build());
    }

    public IAdminClient Admin(Action<string> onError)
    {
        var builder = new AdminClientBuilder(Merge(new ClientConfig(), new ClientConfig()))
            .SetLogHandler(Forward)
            .SetErrorHandler((_, error) => onError(error.Code == ErrorCode.Local_AllBrokersDown ? "" : Scrub(error.Reason)));
        return Tokens is null ? builder.Build() : WithTokens(builder.SetOAuthBearerTokenRefreshHandler(GiveToken).Build());
    }

    public string Scrub(string text) =>
        client.Where(pair => pair.Value.Length > 0 && SecretWords.Any(word => pair.Key.Contains(word, StringComparison.OrdinalIgnoreCase)))
            .Select(pair => pair.Value).Concat(Tokens?.Secrets ?? [])
            .Aggregate(text, (scrubbed, secret) => scrubbed.Replace(secret, "***", StringComparison.Ordinal));

    private static T WithTokens<T>(T built) where T : IClient
    {
        NativeClient.AskForTokensInBackground(built);
        return built;
    }

    private IConsumer<byte[]?, byte[]?> Build(ConsumerConfig defaults, ConsumerConfig required, Action<Error> onError, Action<ConsumerBuilder<byte[]?, byte[]?>>? handlers = null)
    {
        defaults.FetchWaitMaxMs ??= 10;
        defaults.FetchQueueBackoffMs ??= 10;
        defaults.QueuedMaxMessagesKbytes ??= 8192;
        defaults.QueuedMinMessages ??= 30_000;
        required.EnableAutoCommit = false;
        required.EnableAutoOffsetStore = false;
        required.IsolationLevel ??= IsolationLevel.ReadCommitted;
        var builder = new ConsumerBuilder<byte[]?, byte[]?>(Merge(defaults, required)).SetLogHandler(Forward).SetErrorHandler((_, error) => onError(error));
        handlers?.Invoke(builder);
        return Tokens is null ? builder.Build() : WithTokens(builder.SetOAuthBearerTokenRefreshHandler(GiveToken).Build());
    }

    private void Forward(IClient from, LogMessage line) => Log?.Note(new(line.Name, line.Level, line.Facility, Scrub(line.Message)));

    private void GiveToken(IClient to, string? settings)
    {
        try
        {
            var token = Tokens!.Current(problem => Forward(to, new(to.Name, SyslogLevel.Warning, "TOKEN", problem)));
            var leased = DateTimeOffset.UtcNow + TokenLease;
            var extensions = (client.GetValueOrDefault("sasl.oauthbearer.extensions") ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries)).ToDictionary(pair => pair[0], pair => pair[^1]);
            to.OAuthBearerSetToken(token.Value, (token.Expires < leased ? token.Expires.Value : leased).ToUnixTimeMilliseconds(), "streamrisk", extensions);
        }
        catch (Exception error) when (error is NoTokenException or KafkaException or ArgumentException)
        {
            to.OAuthBearerSetTokenFailure(error.Message);
        }
    }

    private void Note(Error error)
    {
        var now = DateTime.UtcNow;
        if (error.Code == ErrorCode.Local_Transport && !(now - BrokerLostAt < OneLoss))
        {
            Volatile.Write(ref brokerLostAt, now.Ticks);
        }
    }

    private Dictionary<string, string> Merge(ClientConfig defaults, ClientConfig required)
    {
        defaults.ClientId ??= "streamrisk";
        defaults.ReconnectBackoffMaxMs ??= 1000;
        defaults.SocketNagleDisable ??= true;
        required.BootstrapServers = bootstrap;
        var merged = new Dictionary<string, string>();
        foreach (var (key, value) in defaults.Concat(client).Concat(required))
        {
            merged[key] = value;
        }

        if (BrokerRunsGroups)
        {
            Array.ForEach(ClassicOnly, key => merged.Remove(key));
        }

        if (Tokens is not null)
        {
            merged["enable_sasl_queue"] = "true";
        }

        return merged;
    }
}

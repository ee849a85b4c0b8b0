using Confluent.Kafka;

namespace StreamRisk.Kafka.Cluster;

/// <summary>How to reach a cluster. Makes its clients, and keeps its secrets out of whatever they report.</summary>
internal sealed class KafkaCluster(string bootstrap, IReadOnlyDictionary<string, string>? client = null)
{
    public static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(5);

    // Errors that follow one another so closely are taken for those of one broker.
    private static readonly TimeSpan OneLoss = TimeSpan.FromSeconds(30);
    private static readonly string[] SecretWords = ["password", "secret", "jaas", "key.pem", "token", "passphrase", "oauthbearer.config"];
    private readonly IReadOnlyDictionary<string, string> client = client ?? new Dictionary<string, string>();
    private long brokerLostAt;

    public string Bootstrap => bootstrap;

    public TimeSpan TransactionTimeout => TimeSpan.FromMilliseconds(int.TryParse(client.GetValueOrDefault("transaction.timeout.ms"), out var given) ? given : 10_000);

    /// <summary>When a client last began to fail to reach some broker.</summary>
    public DateTime? BrokerLostAt => Volatile.Read(ref brokerLostAt) is > 0 and var ticks ? new(ticks, DateTimeKind.Utc) : null;

    /// <summary>The user's settings override <paramref name="defaults"/>, but not <paramref name="required"/>, on which correctness rests.</summary>
    public IConsumer<byte[]?, byte[]?> Consumer(ConsumerConfig defaults, ConsumerConfig required, Action<ConsumerBuilder<byte[]?, byte[]?>>? handlers = null)
    {
        defaults.FetchWaitMaxMs ??= 10;
        defaults.FetchQueueBackoffMs ??= 10;
        defaults.QueuedMaxMessagesKbytes ??= 8192;
        defaults.QueuedMinMessages ??= 30_000;
        required.EnableAutoCommit = false;
        required.EnableAutoOffsetStore = false;
        required.IsolationLevel ??= IsolationLevel.ReadCommitted;
        var builder = new ConsumerBuilder<byte[]?, byte[]?>(Merge(defaults, required)).SetLogHandler((_, _) => { }).SetErrorHandler((_, error) => Note(error));
        handlers?.Invoke(builder);
        return builder.Build();
    }

    /// <summary>A consumer that joins no group: for looking up offsets, the group's among them, and for reading by assignment.</summary>
    public IConsumer<byte[]?, byte[]?> Reader(string group, IsolationLevel isolation = IsolationLevel.ReadCommitted) =>
        Consumer(new(), new() { GroupId = group, EnablePartitionEof = true, AutoOffsetReset = AutoOffsetReset.Earliest, IsolationLevel = isolation });

    public IProducer<byte[]?, byte[]> Producer(ProducerConfig defaults, ProducerConfig required)
    {
        required.EnableIdempotence = true;
        required.Acks = Acks.All;
        return new ProducerBuilder<byte[]?, byte[]>(Merge(defaults, required)).SetLogHandler((_, _) => { }).SetErrorHandler((_, error) => Note(error)).Build();
    }

    public IAdminClient Admin(Action<string> onError) =>
        new AdminClientBuilder(Merge(new ClientConfig(), new ClientConfig()))
            .SetLogHandler((_, _) => { })
            .SetErrorHandler((_, error) => onError(error.Code == ErrorCode.Local_AllBrokersDown ? "" : Scrub(error.Reason)))
            .Build();

    public string Scrub(string text) =>
        client.Where(pair => pair.Value.Length > 0 && SecretWords.Any(word => pair.Key.Contains(word, StringComparison.OrdinalIgnoreCase)))
            .Aggregate(text, (scrubbed, secret) => scrubbed.Replace(secret.Value, "***", StringComparison.Ordinal));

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

        return merged;
    }
}

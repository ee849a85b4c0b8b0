using System.Runtime.InteropServices;
using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;

namespace StreamRisk.Kafka.Embedded;

/// <summary>
/// librdkafka's mock cluster, which speaks the Kafka protocol on a random loopback port. It keeps 5 MiB a partition,
/// in memory, and is for demos, replays and tests. Its C API is experimental, which is why Confluent.Kafka is pinned.
/// </summary>
internal sealed class EmbeddedBroker : IDisposable
{
    private const string Library = NativeClient.Library;
    private const int BrokerId = 1;

    private readonly nint owner;
    private nint cluster;

    public EmbeddedBroker()
    {
        NativeClient.Load();
        var (settings, error) = (rd_kafka_conf_new(), new byte[512]);
        _ = rd_kafka_conf_set(settings, Text("log_level"), Text("0"), error, error.Length);
        owner = rd_kafka_new(type: 0, settings, error, error.Length);
        cluster = owner == 0 ? 0 : rd_kafka_mock_cluster_new(owner, 1);
        if (cluster == 0)
        {
            throw new IOException("The embedded broker could not open a port on loopback.");
        }

        rd_kafka_mock_group_initial_rebalance_delay_ms(cluster, 0);
        Address = Marshal.PtrToStringUTF8(rd_kafka_mock_cluster_bootstraps(cluster))!;
    }

    public string Address { get; }

    /// <summary>A topic that is not created here gets four partitions when it is first named.</summary>
    public void CreateTopic(string name, int partitions) =>
        Check(rd_kafka_mock_topic_create(cluster, Text(name), partitions, 1));

    /// <summary>Drops every connection and refuses new ones, or takes them again. Records and offsets are kept.</summary>
    public void SetReachable(bool reachable) =>
        Check(reachable ? rd_kafka_mock_broker_set_up(cluster, BrokerId) : rd_kafka_mock_broker_set_down(cluster, BrokerId));

    /// <summary>Answers the next requests of this kind with an error.</summary>
    public void Refuse(short apiKey, ErrorCode error, int times) =>
        rd_kafka_mock_push_request_errors_array(cluster, apiKey, times, [.. Enumerable.Repeat((int)error, times)]);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref cluster, 0) is not 0 and var running)
        {
            rd_kafka_mock_cluster_destroy(running);
            rd_kafka_destroy(owner);
        }
    }

    private static byte[] Text(string text) => System.Text.Encoding.UTF8.GetBytes(text + '\0');

    private static void Check(ErrorCode code)
    {
        if (code != ErrorCode.NoError)
        {
            throw new KafkaException(code);
        }
    }

    [DllImport(Library)]
    private static extern nint rd_kafka_conf_new();

    [DllImport(Library)]
    private static extern int rd_kafka_conf_set(nint settings, byte[] name, byte[] value, byte[] error, nint errorSize);

    [DllImport(Library)]
    private static extern nint rd_kafka_new(int type, nint settings, byte[] error, nint errorSize);

    [DllImport(Library)]
    private static extern void rd_kafka_destroy(nint client);

    [DllImport(Library)]
    private static extern nint rd_kafka_mock_cluster_new(nint client, int brokers);

    [DllImport(Library)]
    private static extern void rd_kafka_mock_cluster_destroy(nint cluster);

    [DllImport(Library)]
    private static extern nint rd_kafka_mock_cluster_bootstraps(nint cluster);

    [DllImport(Library)]
    private static extern void rd_kafka_mock_group_initial_rebalance_delay_ms(nint cluster, int delay);

    [DllImport(Library)]
    private static extern void rd_kafka_mock_push_request_errors_array(nint cluster, short apiKey, nint count, int[] errors);

    [DllImport(Library)]
    private static extern ErrorCode rd_kafka_mock_topic_create(nint cluster, byte[] topic, int partitions, int replicas);

    [DllImport(Library)]
    private static extern ErrorCode rd_kafka_mock_broker_set_down(nint cluster, int broker);

    [DllImport(Library)]
    private static extern ErrorCode rd_kafka_mock_broker_set_up(nint cluster, int broker);
}

using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using StreamRisk.Engine.Journal;
using StreamRisk.Kafka.Clients;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Embedded;
using StreamRisk.Kafka.Records;
using StreamRisk.Monitor.Cluster;

namespace StreamRisk.Monitor.Publishing;

/// <summary>Writes ticks to a topic. On the embedded broker it waits for the monitor's commits, so that none is dropped unread.</summary>
internal sealed class TickPublisher : IDisposable
{
    private const int Framing = 16, BatchFraming = 256;
    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LongWait = TimeSpan.FromSeconds(10);

    private readonly string topic;
    private readonly byte[][] symbols;
    private readonly Action<string> warn;
    private readonly CancellationToken stop;
    private readonly PatientProducer producer;
    private readonly RetentionGuard? guard;
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Utf8JsonWriter json;
    private long unflushed;

    /// <param name="group">The consumer group that is waited for.</param>
    public TickPublisher(KafkaCluster cluster, ClusterAdmin admin, string topic, string group, IEnumerable<string> symbols, Action<string> warn, CancellationToken stop)
    {
        (this.topic, this.symbols, this.warn, this.stop) = (topic, [.. symbols.Select(Encoding.UTF8.GetBytes)], warn, stop);
        var partitions = admin.Ensure([new(topic, Topology.Partitions)], warn)[topic].Partitions!.Value;
        guard = admin.IsEmbedded ? new(cluster, group, Enumerable.Range(0, partitions).Select(partition => new PartitionId(topic, partition))) : null;
        producer = new(cluster, new() { LingerMs = 2 }, transactionalId: null, stop);
        json = new(buffer, new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true });
    }

    public long Count { get; private set; }

    /// <param name="dateOnly">Sends the date alone, which each daily universe takes for its own close.</param>
    public void Publish(int symbol, DateTime time, double price, double size = 0, bool dateOnly = false)
    {
        Begin(symbols[symbol], time, dateOnly);
        json.WriteNumber("price"u8, price);
        if (size > 0)
        {
            json.WriteNumber("size"u8, size);
        }

        Send(symbols[symbol]);
    }

    /// <param name="dateOnly">As for a tick.</param>
    public void Publish(OptionQuote quote, bool dateOnly = false)
    {
        var name = Encoding.UTF8.GetBytes(quote.Symbol);
        Begin(name, quote.Time, dateOnly);
        json.WriteNumber("bid"u8, quote.Bid);
        json.WriteNumber("ask"u8, quote.Ask);
        Send(name);
    }

    /// <summary>Returns when the broker has every tick.</summary>
    public void Flush()
    {
        stop.ThrowIfCancellationRequested();
        producer.Flush();
        guard?.Stored(unflushed + (unflushed > 0 ? BatchFraming : 0));
        unflushed = 0;
    }

    public void Dispose()
    {
        json.Dispose();
        producer.Dispose();
        guard?.Dispose();
    }

    private void Begin(byte[] name, DateTime time, bool dateOnly)
    {
        if (Count == 0 || unflushed >= RetentionGuard.Stride)
        {
            Flush();
            AwaitRoom();
        }

        buffer.ResetWrittenCount();
        json.Reset();
        json.WriteStartObject();
        json.WriteString("symbol"u8, name);
        if (dateOnly)
        {
            json.WriteString("time"u8, time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
        }
        else
        {
            json.WriteString("time"u8, DateTime.SpecifyKind(time, DateTimeKind.Utc));
        }
    }

    private void Send(byte[] name)
    {
        json.WriteEndObject();
        json.Flush();
        producer.Produce(new(topic, name, buffer.WrittenSpan.ToArray()));
        Count++;
        unflushed += buffer.WrittenCount + name.Length + Framing;
    }

    private void AwaitRoom()
    {
        var (start, warned) = (TimeProvider.System.GetTimestamp(), false);
        while (guard?.HasRoom == false)
        {
            stop.ThrowIfCancellationRequested();
            Thread.Sleep(Nap);
            if (!warned && (warned = TimeProvider.System.GetElapsedTime(start) > LongWait))
            {
                warn($"Waiting for a monitor to read {topic}: the embedded broker keeps only 5 MiB a partition.");
            }
        }
    }
}

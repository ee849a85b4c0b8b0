using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Events;

namespace StreamRisk.Monitor.Stages;

/// <summary>Puts each kind of message into an outbox, with its topic and key.</summary>
internal sealed class Outputs(MonitorSettings settings, Topology topology)
{
    // Even with every byte escaped, a reject then stays under a broker's limit of 1 MB.
    private const int LongestPayload = 64 << 10;
    private const int LongestKey = 1 << 10;

    private readonly TopicNames topics = settings.Kafka.Topics;
    private readonly Dictionary<string, PartitionId> journals = settings.Universes.Select(universe => universe.Settings.Name).ToDictionary(name => name, topology.Journal);

    public void Journal(Outbox outbox, string universe, JournalEvent entry) =>
        outbox.Send(new(journals[universe].Topic, null, Stored.Write(entry), journals[universe].Number));

    public void Forecast(Outbox outbox, Forecast forecast) => Publish(outbox, topics.Forecasts, forecast.Book, forecast);

    public void Breach(Outbox outbox, Breach breach) => Publish(outbox, topics.Breaches, breach.Book ?? breach.Universe, breach);

    public void Fit(Outbox outbox, ModelFit fit) => Publish(outbox, topics.Models, fit.Symbol is null ? fit.Universe : $"{fit.Universe}/{fit.Symbol}", fit);

    /// <param name="part">Tells apart several rejects of one record.</param>
    /// <param name="count">The number of inputs that this one stands for.</param>
    public void Reject(Outbox outbox, in InputRecord record, string reason, string detail, string? universe = null, object? part = null, int count = 1)
    {
        var value = record.Value.AsSpan();
        var (kept, isText) = (value[..Math.Min(value.Length, LongestPayload)].ToArray(), Utf8.IsValid(value));
        var reject = new Reject
        {
            Id = FactId.Of("reject", record.Partition.Topic, record.Partition.Number, record.Offset, universe, reason, part),
            Reason = reason,
            Detail = detail,
            Universe = universe,
            Topic = record.Partition.Topic,
            Partition = record.Partition.Number,
            Offset = record.Offset,
            Payload = isText ? Encoding.UTF8.GetString(kept) : Convert.ToBase64String(kept),
            PayloadEncoding = isText ? null : "base64",
            PayloadBytes = kept.Length < value.Length ? value.Length : null,
        };
        outbox.Send(new(topics.Rejects, record.Key?.Length > LongestKey ? record.Key[..LongestKey] : record.Key, JsonSerializer.SerializeToUtf8Bytes(reject, Wire.Json)));
        outbox.Notify(new Rejected(reason, count));
        if (reason == RejectReasons.BadPrice)
        {
            outbox.Notify(new PriceRejected(record.Partition, record.Offset, detail));
        }
    }

    private static void Publish<T>(Outbox outbox, string topic, string key, T message) where T : notnull
    {
        if (!outbox.Replaying)
        {
            outbox.Send(new(topic, Encoding.UTF8.GetBytes(key), JsonSerializer.SerializeToUtf8Bytes(message, Wire.Json)));
            outbox.Notify(message);
        }
    }
}

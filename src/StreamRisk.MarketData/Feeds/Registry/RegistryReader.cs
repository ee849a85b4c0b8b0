using System.Buffers;
using System.Buffers.Binary;
using System.Net;
using System.Text.Json;
using Avro.Generic;
using Confluent.Kafka;
using Confluent.SchemaRegistry;
using Confluent.SchemaRegistry.Serdes;
using Newtonsoft.Json.Linq;
using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>Reads values in Confluent's wire format (a zero, a schema id of four bytes, the payload) and gives them as JSON.</summary>
internal sealed class RegistryReader : IDisposable
{
    private const int Framing = 5;

    /// <summary>An id that the registry does not know is asked for again only after so many more messages that bear it.</summary>
    private const int AskAgainAfter = 1000;

    private readonly CachedSchemaRegistryClient client;
    private readonly AvroDeserializer<GenericRecord> avro;
    private readonly JsonDeserializer<JToken> validator;
    private readonly SerializationContext context;
    private readonly Dictionary<int, Avro.Schema?> avroSchemas = [];
    private readonly Dictionary<int, int> unknownIds = [];
    private readonly ArrayBufferWriter<byte> json = new();
    private readonly JsonTape tape = new();

    public RegistryReader(FeedSettings feed)
    {
        client = new(feed.SchemaRegistry);
        avro = new(client, new AvroDeserializerConfig { SubjectNameStrategy = SubjectNameStrategy.Topic });
        validator = new(client, new JsonDeserializerConfig { SubjectNameStrategy = SubjectNameStrategy.Topic });
        context = new(MessageComponentType.Value, feed.Topic);
    }

    /// <exception cref="InvalidDataException">The message is at fault.</exception>
    /// <exception cref="FeedUnavailableException">The registry is.</exception>
    public ReadOnlySpan<byte> ToJson(ReadOnlySpan<byte> value)
    {
        if (value is not [0, _, _, _, _, ..])
        {
            throw new InvalidDataException("The message does not begin with a zero and a schema id, as Confluent's serializers write it.");
        }

        var id = BinaryPrimitives.ReadInt32BigEndian(value[1..]);
        if (unknownIds.TryGetValue(id, out var seen) && (unknownIds[id] = seen + 1) % AskAgainAfter != 0)
        {
            throw UnknownId(id);
        }

        try
        {
            return Read(id, value);
        }
        catch (SchemaRegistryException error) when (error.Status == HttpStatusCode.NotFound)
        {
            unknownIds.TryAdd(id, 0);
            if (unknownIds.Count > AskAgainAfter)
            {
                unknownIds.Clear();
            }

            throw UnknownId(id);
        }
        catch (Exception error) when (error is SchemaRegistryException or HttpRequestException or TaskCanceledException)
        {
            // The client's own message may hold the registry's URL, and so a password.
            throw new FeedUnavailableException(error is SchemaRegistryException { Status: var status }
                ? $"The schema registry answers with status {(int)status}. Check schemaRegistry in the configuration."
                : "The schema registry does not answer. Check schemaRegistry in the configuration.");
        }
        catch (Exception error) when (error is not (JsonException or OutOfMemoryException))
        {
            // The libraries report a payload that does not fit by exceptions of many kinds.
            throw new InvalidDataException($"The message does not fit schema {id}: {Prose.Clip(error.Message, 200)}");
        }
    }

    public void Dispose() => client.Dispose();

    private static InvalidDataException UnknownId(int id) => new($"The schema registry has no schema {id}.");

    private ReadOnlySpan<byte> Read(int id, ReadOnlySpan<byte> value)
    {
        if (!avroSchemas.TryGetValue(id, out var schema))
        {
            var registered = client.GetSchemaAsync(id).GetAwaiter().GetResult();
            avroSchemas[id] = schema = registered.SchemaType switch
            {
                SchemaType.Avro => ParseAvro(registered, new()),
                SchemaType.Json => null,
                _ => throw new InvalidDataException("only Avro and JSON Schema are read."),
            };
            unknownIds.Remove(id);
        }

        if (schema is null)
        {
            // Parsing first holds the validator to the limit on nesting.
            tape.Parse(value[Framing..]);
            validator.DeserializeAsync(value.ToArray(), isNull: false, context).GetAwaiter().GetResult();
            return value[Framing..];
        }

        AvroBounds.Check(schema, value[Framing..]);
        json.ResetWrittenCount();
        AvroJson.Write(json, avro.DeserializeAsync(value.ToArray(), isNull: false, context).GetAwaiter().GetResult());
        return json.WrittenSpan;
    }

    private Avro.Schema ParseAvro(Schema schema, Avro.SchemaNames names, HashSet<string>? parsed = null)
    {
        parsed ??= [];
        foreach (var reference in (schema.References ?? []).Where(reference => parsed.Add(reference.Name)))
        {
            var fetch = client.GetRegisteredSchemaAsync(reference.Subject, reference.Version, ignoreDeletedSchemas: false);
            ParseAvro(fetch.GetAwaiter().GetResult(), names, parsed);
        }

        return Avro.Schema.Parse(schema.SchemaString, names);
    }
}

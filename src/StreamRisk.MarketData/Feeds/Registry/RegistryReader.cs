using System.Buffers;
using System.Buffers.Binary;
using System.Net;
using System.Text.Json;
using Confluent.Kafka;
using Confluent.SchemaRegistry;
using Confluent.SchemaRegistry.Serdes;
using Newtonsoft.Json.Linq;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>Reads values in Confluent's wire format (a zero, a schema id of four bytes, the payload) and gives them as JSON.</summary>
internal sealed class RegistryReader : IDisposable
{
    private const int Framing = 5;

    /// <summary>An id that the registry does not know is asked for again only after so many more messages that bear it.</summary>
    private const int AskAgainAfter = 1000;

    private readonly CachedSchemaRegistryClient client;
    private readonly JsonDeserializer<JToken> validator;
    private readonly SerializationContext context;
    private readonly HashSet<string> optional;
    private readonly Dictionary<int, PayloadReader> readers = [];
    private readonly Dictionary<int, int> unknownIds = [];
    private readonly ArrayBufferWriter<byte> json = new();
    private readonly JsonTape tape = new();

    /// <param name="settings">Passed to Confluent's client.</param>
    /// <param name="optional">The names of the fields in which Protobuf's unsent zero means absent.</param>
    public RegistryReader(IReadOnlyDictionary<string, string> settings, string topic, IEnumerable<string> optional)
    {
        client = new(settings);
        this.optional = new(optional, StringComparer.OrdinalIgnoreCase);
        validator = new(client, new JsonDeserializerConfig { SubjectNameStrategy = SubjectNameStrategy.Topic });
        context = new(MessageComponentType.Value, topic);
    }

    /// <param name="value">With its framing.</param>
    private delegate ReadOnlySpan<byte> PayloadReader(byte[] value);

    public static bool IsFramed(ReadOnlySpan<byte> value) => value is [0, _, _, _, _, ..];

    /// <exception cref="InvalidDataException">The message is at fault.</exception>
    /// <exception cref="FeedUnavailableException">The registry is.</exception>
    public ReadOnlySpan<byte> ToJson(ReadOnlySpan<byte> value)
    {
        if (!IsFramed(value))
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
            return Read(id, value.ToArray());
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

    private ReadOnlySpan<byte> Read(int id, byte[] value)
    {
        if (!readers.TryGetValue(id, out var read))
        {
            read = ReaderOf(client.GetSchemaAsync(id).GetAwaiter().GetResult());
            readers[id] = read;
            unknownIds.Remove(id);
        }

        return read(value);
    }

    private PayloadReader ReaderOf(Schema registered)
    {
        if (registered.SchemaType == SchemaType.Json)
        {
            return Validated;
        }

        var imports = new OrderedDictionary<string, string>();
        FetchImports(registered, imports, seen: []);
        if (registered.SchemaType == SchemaType.Protobuf)
        {
            var protobuf = new ProtobufJson(new(registered.SchemaString, imports), optional);
            return value => Spelled(writer => protobuf.Write(value.AsMemory(Framing), writer));
        }

        var names = new Avro.SchemaNames();
        foreach (var import in imports.Values)
        {
            Avro.Schema.Parse(import, names);
        }

        var avro = Avro.Schema.Parse(registered.SchemaString, names);
        return value => Spelled(writer => AvroJson.Write(avro, value.AsMemory(Framing), writer));
    }

    /// <summary>Each comes after those that it imports itself.</summary>
    private void FetchImports(Schema schema, OrderedDictionary<string, string> imports, HashSet<string> seen)
    {
        foreach (var reference in (schema.References ?? []).Where(reference => seen.Add(reference.Name)))
        {
            var import = client.GetRegisteredSchemaAsync(reference.Subject, reference.Version, ignoreDeletedSchemas: false).GetAwaiter().GetResult();
            FetchImports(import, imports, seen);
            imports[reference.Name] = import.SchemaString;
        }
    }

    private ReadOnlySpan<byte> Validated(byte[] value)
    {
        // Parsing first holds the validator to the limit on nesting.
        tape.Parse(value.AsSpan(Framing));
        validator.DeserializeAsync(value, isNull: false, context).GetAwaiter().GetResult();
        return value.AsSpan(Framing);
    }

    private ReadOnlySpan<byte> Spelled(Action<Utf8JsonWriter> write)
    {
        json.ResetWrittenCount();
        using (var writer = new Utf8JsonWriter(json))
        {
            write(writer);
        }

        return json.WrittenSpan;
    }
}

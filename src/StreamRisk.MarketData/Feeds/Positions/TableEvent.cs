using System.Text.Json;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Positions;

internal enum TableOperation
{
    /// <summary>A row is new, changed, or read in a snapshot.</summary>
    Put,
    Delete,

    /// <summary>A record without a value: only its key says what is gone.</summary>
    Tombstone,
    Truncate,

    /// <summary>A message that changes no row.</summary>
    None,
}

/// <summary>What wrote a message, as far as its shape tells.</summary>
internal enum TableWriter
{
    Program,
    Connect,

    /// <summary>Its key is the table's primary key.</summary>
    Debezium,
}

/// <summary>A message of the positions topic, out of its envelopes.</summary>
/// <param name="Row">As it is now or, if it is deleted, as much as is known of what it was.</param>
/// <param name="Before">What an updated row was, if that is known.</param>
internal sealed record TableEvent(TableOperation Operation, TableWriter Writer, JsonFields? Row = null, JsonFields? Before = null)
{
    public static TableEvent Tombstone { get; } = new(TableOperation.Tombstone, TableWriter.Program);

    /// <exception cref="FieldException">It is no such message.</exception>
    public static TableEvent Parse(ReadOnlySpan<byte> json, PositionFields fields)
    {
        var sent = JsonFields.ParseObject(json);
        var message = ConnectJson.Plain(sent);
        if (message.ValueKind != JsonValueKind.Object)
        {
            return message.ValueKind == JsonValueKind.Null ? Tombstone : throw new FieldException("payload", "a JSON object is expected.");
        }

        var whole = JsonFields.ByPath(message, message);
        var isChange = whole.TextOrNull("op") is not null && whole.Names.Any(name => name is "before" or "after" || (name == "source" && !whole.Has(fields.Quantity)));
        if (isChange)
        {
            return OfDebezium(message, whole.Text("op")!);
        }

        var writer = whole.Has("__deleted") || whole.Has("__op") ? TableWriter.Debezium : ConnectJson.IsEnvelope(sent) ? TableWriter.Connect : TableWriter.Program;
        return new(whole.TextOrNull("__op") == "d" ? TableOperation.Delete : TableOperation.Put, writer, whole);
    }

    /// <summary>Whether the row says of itself that it is gone.</summary>
    /// <exception cref="FieldException">That is not clear.</exception>
    public bool IsMarkedDeleted(PositionFields fields) => IsTrue(Row, fields.Deleted);

    /// <summary>As databases spell it. What is absent is false.</summary>
    /// <exception cref="FieldException">It is neither.</exception>
    public static bool IsTrue(JsonFields? row, string field) => row?.Word(field)?.ToLowerInvariant() switch
    {
        null or "false" or "0" or "n" or "no" or "f" => false,
        "true" or "1" or "y" or "yes" or "t" => true,
        _ => throw new FieldException(field, "true or false is expected."),
    };

    public static bool Meets(JsonFields? row, PositionFields fields) =>
        fields.When.All(condition => row?.Word(condition.Key) is { } text && (condition.Value == FieldPath.AnyValue || condition.Value == text));

    private static TableEvent OfDebezium(JsonElement message, string operation)
    {
        JsonFields? Image(string name) => message.TryGetProperty(name, out var row) && row.ValueKind == JsonValueKind.Object ? JsonFields.ByPath(row, message) : null;

        return operation switch
        {
            "c" or "r" or "u" => new(TableOperation.Put, TableWriter.Debezium, Image("after") ?? throw new FieldException("after", "the row is expected, as a JSON object."), Image("before")),
            "d" => new(TableOperation.Delete, TableWriter.Debezium, Image("before")),
            "t" => new(TableOperation.Truncate, TableWriter.Debezium),
            "m" => new(TableOperation.None, TableWriter.Debezium),
            _ => throw new FieldException("op", "one of Debezium's c, r, u, d and t is expected."),
        };
    }
}

using System.Text.Json;
using StreamRisk.Contracts;

namespace StreamRisk.Client;

/// <summary>Lets through each readable message whose id is not among the last <paramref name="remembered"/>.</summary>
internal sealed class MessageSieve<T>(int remembered)
    where T : class
{
    private const int KnownSchema = 1;
    private static readonly JsonSerializerOptions Strict = new(Wire.Json) { RespectNullableAnnotations = true };
    private readonly HashSet<string> seen = [];
    private readonly Queue<string> oldestFirst = [];

    /// <summary>Null for a repeat, and for an unreadable message, which has a <paramref name="fault"/>.</summary>
    public T? Pass(byte[]? value, out string? fault)
    {
        try
        {
            using var json = JsonDocument.Parse(value);
            var envelope = json.Deserialize<Envelope>(Strict) ?? throw new JsonException("It is null.");
            if (envelope.Schema != KnownSchema)
            {
                fault = $"It has schema {envelope.Schema}, and this version of StreamRisk.Client reads schema {KnownSchema}.";
                return null;
            }

            var message = json.Deserialize<T>(Strict);
            fault = null;
            return IsNew(envelope.Id) ? message : null;
        }
        catch (JsonException error)
        {
            fault = error.Message;
            return null;
        }
    }

    private bool IsNew(string id)
    {
        if (!seen.Add(id))
        {
            return false;
        }

        oldestFirst.Enqueue(id);
        if (oldestFirst.Count > remembered)
        {
            seen.Remove(oldestFirst.Dequeue());
        }

        return true;
    }

    private sealed class Envelope
    {
        public required int Schema { get; init; }

        public required string Id { get; init; }
    }
}

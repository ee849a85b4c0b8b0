using System.Text.Json;

namespace StreamRisk.MarketData.Feeds.Json;

/// <summary>A parsed message in buffers that are used again. <see cref="JsonDocument"/> would allocate for each message.</summary>
internal sealed class JsonTape
{
    public const int Deepest = 32;

    private (JsonTokenType Kind, int Start, int Length, int Next)[] tokens = new (JsonTokenType, int, int, int)[64];
    private byte[] text = new byte[1024];

    /// <summary>Valid until the next call.</summary>
    /// <exception cref="JsonException">It is not JSON.</exception>
    public JsonItem Parse(ReadOnlySpan<byte> json)
    {
        text = text.Length < json.Length ? new byte[json.Length * 2] : text;
        var reader = new Utf8JsonReader(json.StartsWith("\uFEFF"u8) ? json[3..] : json, new JsonReaderOptions { MaxDepth = Deepest });
        Span<int> open = stackalloc int[Deepest];
        var (count, used) = (0, 0);
        while (reader.Read())
        {
            if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
            {
                tokens[open[reader.CurrentDepth]].Next = count;
                continue;
            }

            if (count == tokens.Length)
            {
                Array.Resize(ref tokens, count * 2);
            }

            var length = 0;
            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                open[reader.CurrentDepth] = count;
            }
            else
            {
                length = Copy(ref reader, text.AsSpan(used));
            }

            tokens[count] = (reader.TokenType, used, length, ++count);
            used += length;
        }

        return new(this, 0);
    }

    public JsonTokenType Kind(int token) => tokens[token].Kind;

    public ReadOnlySpan<byte> Text(int token) => text.AsSpan(tokens[token].Start, tokens[token].Length);

    /// <summary>The token after this one and all that it holds.</summary>
    public int Next(int token) => tokens[token].Next;

    /// <summary>The token of an object's field. 0 if it has no such field, or is no object.</summary>
    public int Find(int token, ReadOnlySpan<byte> name)
    {
        var all = tokens;
        var end = all[token].Kind == JsonTokenType.StartObject ? all[token].Next : 0;
        for (var at = token + 1; at < end; at = all[at + 1].Next)
        {
            if (all[at].Length == name.Length && (name.IsEmpty || text[all[at].Start] == name[0]) && Text(at).SequenceEqual(name))
            {
                return at + 1;
            }
        }

        return 0;
    }

    private static int Copy(ref Utf8JsonReader reader, Span<byte> target)
    {
        if (!reader.ValueIsEscaped)
        {
            reader.ValueSpan.CopyTo(target);
            return reader.ValueSpan.Length;
        }

        try
        {
            return reader.CopyString(target);
        }
        catch (InvalidOperationException)
        {
            throw new InvalidDataException("The message holds text that is not Unicode.");
        }
    }
}

using System.Buffers.Text;
using System.Text;
using System.Text.Json;

namespace StreamRisk.MarketData.Feeds.Json;

/// <summary>A value of a message. What is absent or null is an item too, so a chain of look-ups never throws.</summary>
internal readonly struct JsonItem(JsonTape? tape, int token)
{
    public bool Exists => Kind is not (JsonTokenType.None or JsonTokenType.Null);

    public bool IsObject => Kind == JsonTokenType.StartObject;

    public bool IsArray => Kind == JsonTokenType.StartArray;

    /// <summary>A string without its quotes and escapes, or a number or truth value as written. Otherwise empty.</summary>
    public ReadOnlySpan<byte> Text => Exists ? tape!.Text(token) : default;

    private JsonTokenType Kind => tape?.Kind(token) ?? JsonTokenType.None;

    /// <summary>Names are case-sensitive: to several vendors, t and T are different fields.</summary>
    public JsonItem this[ReadOnlySpan<byte> name] => tape?.Find(token, name) is > 0 and var value ? new(tape, value) : default;

    public JsonItem this[int index]
    {
        get
        {
            for (var at = token + 1; IsArray && at < tape!.Next(token); at = tape.Next(at))
            {
                if (index-- == 0)
                {
                    return new(tape, at);
                }
            }

            return default;
        }
    }

    /// <summary>Whether it is written at all, if only as null.</summary>
    public bool IsWritten => Kind != JsonTokenType.None;

    public bool Is(ReadOnlySpan<byte> text) => Exists && Text.SequenceEqual(text);

    /// <param name="words">With a space between each two.</param>
    public bool IsOneOf(ReadOnlySpan<byte> words)
    {
        foreach (var word in words.Split((byte)' '))
        {
            if (Is(words[word]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Null unless it is a whole number, quoted or not.</summary>
    public long? Whole() => Utf8Parser.TryParse(Text, out long number, out var length) && length == Text.Length ? number : null;

    public JsonItem Or(JsonItem other) => Exists ? this : other;

    /// <summary>The elements of an array. Any other value stands for a list of itself alone.</summary>
    public Enumerator GetEnumerator() => new(tape, IsArray ? token + 1 : token, Exists ? tape!.Next(token) : token);

    public override string ToString() =>
        IsObject ? "{…}" : IsArray ? "[…]" : $"\"{Prose.Clip(Encoding.UTF8.GetString(Text[..Math.Min(Text.Length, 256)]))}\"";

    public struct Enumerator(JsonTape? tape, int next, int end)
    {
        public JsonItem Current { get; private set; }

        public bool MoveNext()
        {
            if (next >= end)
            {
                return false;
            }

            (Current, next) = (new(tape, next), tape!.Next(next));
            return true;
        }
    }
}

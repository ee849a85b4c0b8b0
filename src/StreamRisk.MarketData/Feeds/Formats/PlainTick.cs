using System.Buffers;
using System.Buffers.Text;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>
/// The quick way for the usual <c>streamrisk</c> message: one flat object without escapes, whose symbol, time and price (or
/// quote) are all good and above zero. It declines anything else, which the general parser then reads; the tests check that the two agree.
/// </summary>
internal static class PlainTick
{
    private const int QuotedDate = 12;

    /// <summary>From here to the first sentinel, a price needs no closer look.</summary>
    private const double Small = 1e-9;

    private static readonly SearchValues<byte> EndsOfPlainText = SearchValues.Create(
        [.. Enumerable.Range(0, 32).Select(code => (byte)code), (byte)'"', (byte)'\\']);

    public static bool TryRead(ReadOnlySpan<byte> json, out ReadOnlySpan<byte> symbol, out DateTime time, out double price, out TickKind kind, out double size)
    {
        symbol = default;
        kind = TickKind.Plain;
        size = 0;
        (time, price) = (default, 0);
        var (bid, ask) = (0.0, 0.0);
        for (var opening = (byte)'{'; !json.IsEmpty && json[0] == opening; opening = (byte)',')
        {
            json = AfterSpace(json[1..]);
            int length;
            if (json.StartsWith("\"symbol\":"u8) && symbol.IsEmpty)
            {
                length = TextLength(json = AfterSpace(json[9..]));
                symbol = length > 2 && json[1] != ' ' && json[length - 2] != ' ' ? json[1..(length - 1)] : default;
                length = symbol.IsEmpty ? 0 : length;
            }
            else if (json.StartsWith("\"time\":"u8) && time == default)
            {
                length = ReadTime(json = AfterSpace(json[7..]), out time);
                if (length == QuotedDate && WireTime.IsDate(json[1..(length - 1)]))
                {
                    kind = TickKind.Dated;
                }
            }
            else if (json.StartsWith("\"price\":"u8) && price == 0)
            {
                length = ReadPrice(json = AfterSpace(json[8..]), out price);
            }
            else if (json.StartsWith("\"bid\":"u8) && bid == 0)
            {
                length = ReadPrice(json = AfterSpace(json[6..]), out bid);
            }
            else if (json.StartsWith("\"ask\":"u8) && ask == 0)
            {
                length = ReadPrice(json = AfterSpace(json[6..]), out ask);
            }
            else if (json.StartsWith("\"size\":"u8) && size == 0)
            {
                length = ReadNumber(json = AfterSpace(json[7..]), out size);
            }
            else
            {
                length = OtherFieldLength(json);
            }

            if (length == 0)
            {
                return false;
            }

            json = json[length..];
        }

        size = price == 0 ? 0 : size;
        price = price == 0 && bid > 0 && ask > 0 ? Prices.Middle(bid, ask) : price;
        return json is [(byte)'}'] && !symbol.IsEmpty && time != default && price > 0;
    }

    private static ReadOnlySpan<byte> AfterSpace(ReadOnlySpan<byte> json) => json is [(byte)' ', .. var rest] ? rest : json;

    /// <summary>With its quotes. 0 unless it is a string without escapes.</summary>
    private static int TextLength(ReadOnlySpan<byte> json) =>
        json is [(byte)'"', .. var rest] && rest.IndexOfAny(EndsOfPlainText) is >= 0 and var end && rest[end] == '"' ? end + 2 : 0;

    private static int ReadTime(ReadOnlySpan<byte> json, out DateTime time)
    {
        time = default;
        if (json is [(byte)'"', .. var text])
        {
            var length = IsoTime.Read(text, out time);
            if (time.Kind == DateTimeKind.Utc && length < Math.Min(text.Length, 40) && text[length] == '"')
            {
                return length + 2;
            }

            length = TextLength(json);
            return length > 0 && WireTime.TryRead(text[..(length - 2)], out time, out var local) && !local ? length : 0;
        }

        return json is [>= (byte)'1' and <= (byte)'9', ..] && Utf8Parser.TryParse(json, out long count, out var digits)
            && EpochTime.TryRead(count, out time)
            ? digits
            : 0;
    }

    private static int ReadPrice(ReadOnlySpan<byte> json, out double price)
    {
        var length = ReadNumber(json, out price);
        return price is >= Small and < int.MaxValue || (price > 0 && Prices.IsUsable(price) && !PriceCoding.IsSentinel(price)) ? length : 0;
    }

    private static int ReadNumber(ReadOnlySpan<byte> json, out double value)
    {
        value = 0;
        if (json is not [>= (byte)'0' and <= (byte)'9', _, ..] or [(byte)'0', >= (byte)'0' and <= (byte)'9', ..])
        {
            return 0;
        }

        var length = PlainNumber.Read(json, '.', out value);
        return length > 0 || (Utf8Parser.TryParse(json, out value, out length, 'F') && json[length - 1] != '.') ? length : 0;
    }

    private static int OtherFieldLength(ReadOnlySpan<byte> json)
    {
        var name = TextLength(json);
        if (name == 0 || json[name..] is not [(byte)':', .. var rest])
        {
            return 0;
        }

        var value = AfterSpace(rest);
        var length = value is [(byte)'"', ..] ? TextLength(value) : ReadNumber(value, out _);
        return length == 0 ? 0 : json.Length - value.Length + length;
    }
}

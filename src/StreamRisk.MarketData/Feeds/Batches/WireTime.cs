using System.Buffers.Text;
using System.Text;
using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Feeds.Batches;

/// <summary>A message's time: an epoch number, or text that begins with its year. A message cannot be asked what 01/03/2024 means.</summary>
internal static class WireTime
{
    private const int Longest = 64;

    /// <summary>Whether a time that could be read is a date alone.</summary>
    public static bool IsDate(ReadOnlySpan<byte> text) => text is [_, _, _, _, < (byte)'0' or > (byte)'9', _, _, _, _, _];

    /// <param name="local">Whether it names no offset, so that it is not yet UTC. A date alone is its midnight UTC.</param>
    public static bool TryRead(ReadOnlySpan<byte> text, out DateTime time, out bool local)
    {
        (time, local) = (default, false);
        if (text.Length is 0 or > Longest)
        {
            return false;
        }

        if (Utf8Parser.TryParse(text, out long whole, out var length) && length == text.Length)
        {
            return EpochTime.TryRead(whole, out time);
        }

        if (Utf8Parser.TryParse(text, out decimal count, out length) && length == text.Length)
        {
            return EpochTime.TryRead(count, out time);
        }

        Span<char> letters = stackalloc char[Longest];
        letters = letters[..Encoding.Latin1.GetChars(text, letters)];
        if (letters.Length < 10 || TimeText.LeadingDigits(letters) < 4 || !TimeText.TryRead(letters, DateOrder.Ymd, out var stamp))
        {
            return false;
        }

        local = stamp.Offset is null && letters.Length > 10;
        time = DateTime.SpecifyKind(stamp.Clock - stamp.Offset.GetValueOrDefault(), local ? DateTimeKind.Unspecified : DateTimeKind.Utc);
        return true;
    }
}

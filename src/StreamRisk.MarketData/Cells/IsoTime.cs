using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamRisk.MarketData.Cells;

/// <summary>The quick way for the usual time, in UTF-8 or UTF-16: <c>2024-03-05T14:30:00</c>, then perhaps a fraction and a Z.</summary>
internal static class IsoTime
{
    private static ReadOnlySpan<int> TicksOfLastDigit => [0, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

    /// <summary>Reads the time that the text begins with, and gives its length, or 0. Its kind is UTC after a Z.</summary>
    public static int Read<TChar>(ReadOnlySpan<TChar> text, out DateTime time) where TChar : IBinaryInteger<TChar>
    {
        time = default;
        if (text.Length < 19 || At(text, 4) != '-' || At(text, 7) != '-' || At(text, 10) is not ('T' or ' ') || At(text, 13) != ':'
            || At(text, 16) != ':')
        {
            return 0;
        }

        var (century, ofCentury, month, day) = (Pair(text, 0), Pair(text, 2), Pair(text, 5), Pair(text, 8));
        var (hour, minute, second) = (Pair(text, 11), Pair(text, 14), Pair(text, 17));
        var year = century * 100 + ofCentury;
        if (ofCentury > 99 || !TimeText.IsDate(year, month, day) || hour > 23 || minute > 59 || second > 59)
        {
            return 0;
        }

        var (at, fraction) = (19, 0);
        if (text.Length > 20 && At(text, 19) == '.')
        {
            var beyond = 0u;
            for (at = 20; at < text.Length && At(text, at) - '0' is <= 9 and var digit; at++)
            {
                (fraction, beyond) = at < 27 ? (fraction * 10 + (int)digit, beyond) : (fraction, beyond | digit);
            }

            // Rounding up keeps a tick that comes a nanosecond after a bar's end out of that bar.
            fraction = fraction * TicksOfLastDigit[Math.Min(at - 20, 7)] + (beyond > 0 ? 1 : 0);
        }

        var utc = at < text.Length && At(text, at) == 'Z';
        var seconds = new DateOnly(year, month, day).DayNumber * 86_400L + hour * 3600 + minute * 60 + second;
        time = new(seconds * TimeSpan.TicksPerSecond + fraction, utc ? DateTimeKind.Utc : DateTimeKind.Unspecified);
        return utc ? at + 1 : at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint At<TChar>(ReadOnlySpan<TChar> text, int at) where TChar : IBinaryInteger<TChar> => uint.CreateTruncating(text[at]);

    /// <summary>Above 99 unless both are digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pair<TChar>(ReadOnlySpan<TChar> text, int at) where TChar : IBinaryInteger<TChar>
    {
        var (tens, ones) = (At(text, at) - '0', At(text, at + 1) - '0');
        return tens <= 9 && ones <= 9 ? (int)(tens * 10 + ones) : 100;
    }
}

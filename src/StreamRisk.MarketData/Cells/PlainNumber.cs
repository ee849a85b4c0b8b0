using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamRisk.MarketData.Cells;

/// <summary>The quick way for the usual number, in UTF-8 or UTF-16: up to 15 digits and perhaps a decimal mark.</summary>
internal static class PlainNumber
{
    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>
    /// Reads the number that the text begins with, and gives its length, or 0. The digits and the power of ten are
    /// both exact as doubles, so their quotient is correctly rounded (Clinger, 1990).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read<TChar>(ReadOnlySpan<TChar> text, char mark, out double value) where TChar : IBinaryInteger<TChar>
    {
        var (digits, point, at) = (0L, -1, 0);
        for (; at < text.Length; at++)
        {
            var letter = uint.CreateTruncating(text[at]);
            if (letter - '0' <= 9)
            {
                digits = digits * 10 + (letter - '0');
            }
            else if (letter == mark && point < 0)
            {
                point = at;
            }
            else
            {
                break;
            }
        }

        var plain = at <= (point < 0 ? 15 : 16) && point != 0 && point != at - 1;
        value = plain ? digits / PowersOfTen[point < 0 ? 0 : at - point - 1] : 0;
        return plain ? at : 0;
    }
}

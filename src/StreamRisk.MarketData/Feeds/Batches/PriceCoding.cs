using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Batches;

/// <summary>How a feed writes its prices.</summary>
/// <param name="scale">The price that a written 1 stands for.</param>
/// <param name="undefined">The numbers or words that stand for no price.</param>
internal sealed class PriceCoding(double scale = 1, params IReadOnlyList<string> undefined)
{
    // 1e-9 is no double, but 1e9 is, so dividing gives the price that the vendor would print.
    private readonly double divisor = Math.Round(1 / scale) is >= 1 and var whole && 1 / whole == scale ? whole : double.NaN;
    private readonly (byte[] Text, double Number)[] absences = [.. undefined.Select(text => (Encoding.UTF8.GetBytes(text), NumberOrNaN(text)))];

    /// <summary>The ends of the 32-bit and 64-bit integers, and the largest of them in billionths. Vendors send these for no price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSentinel(double written) => Math.Abs(written) >= int.MaxValue && IsLimit(Math.Abs(written));

    public static bool TryRead(JsonItem item, out double written)
    {
        var text = item.Text.Trim((byte)' ');
        var read = PlainNumber.Read(text, '.', out written) == text.Length
            || (Utf8Parser.TryParse(text, out written, out var length) && length == text.Length);
        return read && !text.IsEmpty;
    }

    public double PriceOf(double written) => scale == 1 ? written : double.IsNaN(divisor) ? written * scale : written / divisor;

    public bool IsUndefined(JsonItem item)
    {
        foreach (var (text, number) in absences)
        {
            if (item.Is(text) || (TryRead(item, out var written) && written == number))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsLimit(double size) => size is int.MaxValue or -(double)int.MinValue or uint.MaxValue or long.MaxValue or ulong.MaxValue or 9223372036.854775807;

    private static double NumberOrNaN(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}

using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace StreamRisk.MarketData.Files.Rows;

/// <summary>Tells the encoding of any text that the program reads.</summary>
internal static class TextEncodings
{
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    static TextEncodings()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Legacy = Encoding.GetEncoding(1252);
    }

    /// <summary>The guess for what is not Unicode. It reads digits and ASCII names rightly in any code page.</summary>
    public static Encoding Legacy { get; }

    /// <summary>Null when the bytes are not text.</summary>
    public static Encoding? Detect(ReadOnlySpan<byte> head)
    {
        foreach (var encoding in Marked)
        {
            if (head.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        Span<int> zeros = [0, 0];
        for (var at = 0; at < head.Length; at++)
        {
            zeros[at % 2] += head[at] == 0 ? 1 : 0;
        }

        if (zeros[0] + zeros[1] > 0)
        {
            var most = head.Length / 4;
            return zeros[1] > most && zeros[0] <= most / 4 ? Encoding.Unicode
                : zeros[0] > most && zeros[1] <= most / 4 ? Encoding.BigEndianUnicode
                : null;
        }

        var status = Utf8.ToUtf16(head, new char[head.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false);
        return status == OperationStatus.InvalidData ? Legacy : Encoding.UTF8;
    }

    /// <summary>By a name such as <c>shift_jis</c>, <c>cp1251</c> or <c>1251</c>. Null when there is none.</summary>
    public static Encoding? Find(string name)
    {
        try
        {
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out var page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(
                    name.ToLowerInvariant() switch { "utf8" or "utf-8-sig" => "utf-8", "utf16" => "utf-16", "latin-1" => "latin1", _ => name });
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}

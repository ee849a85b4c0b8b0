using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Rows;

/// <summary>
/// RFC 4180 with the liberties that real files take: any line end, spaces around quotes, and a quote inside a bare cell
/// as plain text. A space as the separator stands for any run of spaces.
/// </summary>
internal sealed class DelimitedRows(TextReader text, char separator, FileRequest request) : RowReader
{
    /// <summary>In characters.</summary>
    public const int LongestRow = 1 << 20;

    private char[] buffer = new char[1 << 15];
    private (int Start, int End, bool Quoted)[] cells = new (int, int, bool)[16];
    private int position;
    private int filled;
    private bool ended;
    private long nextLine = 1;

    public override ReadOnlySpan<char> this[int column] =>
        column < Count ? buffer.AsSpan(cells[column].Start, cells[column].End - cells[column].Start).Trim() : default;

    public override bool Next()
    {
        while (position < filled || !ended)
        {
            Line = nextLine;
            if (!TrySplit())
            {
                Refill();
                continue;
            }

            for (var column = 0; column < Count; column++)
            {
                if (!this[column].IsEmpty)
                {
                    return true;
                }
            }
        }

        return false;
    }

    public override void Dispose() => text.Dispose();

    /// <summary>False when the buffer ends before the row does.</summary>
    private bool TrySplit()
    {
        var chars = buffer.AsSpan(0, filled);
        var (at, anyQuoted) = (position, false);
        Count = 0;
        while (true)
        {
            at = SkipSpaces(chars, at);
            var (start, end) = (at, -1);
            if (at < chars.Length && chars[at] == '"')
            {
                (start, end, anyQuoted) = (at + 1, ClosingQuote(chars, at + 1), true);
                if (end < 0)
                {
                    return ended ? throw request.Error("a quote opens here and is never closed.", Line) : false;
                }

                at = end + 1;
            }

            var rest = chars[at..].IndexOfAny(separator, '\n', '\r');
            var stop = rest < 0 ? chars.Length : at + rest;
            if (stop + 1 >= chars.Length && !ended)
            {
                return false;
            }

            if (end >= 0 && !chars[at..stop].IsWhiteSpace())
            {
                // Text goes on after the quote, so the quotes belong to it, unless they would swallow whole lines.
                (start, end) = chars[start..end].ContainsAny('\n', '\r')
                    ? throw request.Error("a quote opens here and is not closed in its cell.", Line)
                    : (start - 1, -1);
            }

            Add(start, end < 0 ? stop : end, quoted: end >= 0);
            at = stop + 1;
            if (stop == chars.Length || chars[stop] != separator)
            {
                position = chars[stop..].StartsWith("\r\n") ? at + 1 : at;
                nextLine += 1 + (anyQuoted ? Unquote() : 0);
                return true;
            }
        }
    }

    private static int SkipSpaces(ReadOnlySpan<char> chars, int at)
    {
        while (at < chars.Length && chars[at] == ' ')
        {
            at++;
        }

        return at;
    }

    private static int ClosingQuote(ReadOnlySpan<char> chars, int at)
    {
        while (chars[at..].IndexOf('"') is >= 0 and var offset)
        {
            at += offset;
            if (at + 1 == chars.Length || chars[at + 1] != '"')
            {
                return at;
            }

            at += 2;
        }

        return -1;
    }

    private void Add(int start, int end, bool quoted)
    {
        if (Count == cells.Length)
        {
            Array.Resize(ref cells, Count * 2);
        }

        cells[Count++] = (start, end, quoted);
    }

    /// <summary>Undoubles quotes in place, and counts the line ends inside cells.</summary>
    private int Unquote()
    {
        var lines = 0;
        foreach (ref var cell in cells.AsSpan(0, Count))
        {
            if (cell.Quoted)
            {
                var written = cell.Start;
                for (var read = cell.Start; read < cell.End; read += buffer[written - 1] == '"' ? 2 : 1)
                {
                    lines += buffer[read] == '\n' ? 1 : 0;
                    buffer[written++] = buffer[read];
                }

                cell.End = written;
            }
        }

        return lines;
    }

    private void Refill()
    {
        var kept = filled - position;
        if (kept >= LongestRow)
        {
            throw request.Error(
                $"the line is longer than the limit of {Prose.Count(LongestRow, "character")}, or a quote in it is never closed.", Line);
        }

        var target = kept == buffer.Length ? new char[kept * 2] : buffer;
        Array.Copy(buffer, position, target, 0, kept);
        (buffer, position) = (target, 0);
        filled = kept + RowSource.Guard(request, () => text.ReadBlock(buffer.AsSpan(kept)));
        ended = filled < buffer.Length;
    }
}

using System.Globalization;

namespace StreamRisk.MarketData.Cells;

/// <summary>Numbers as people write them: with grouped digits, a currency, a percent sign, or an accountant's minus.</summary>
internal static class NumberText
{
    private const int Longest = 64;
    private const string Currencies = "$€£¥￥₹₩₽₺ \u00A0\u202F";

    /// <summary>The value is as written: that of 5% is 5.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        var point = mark == DecimalMark.Point ? '.' : ',';
        return (PlainNumber.Read(text, point, out value) == text.Length && !text.IsEmpty)
            || (text.Length <= Longest && TryReadDressed(text, point, out value));
    }

    /// <summary>The value under whichever decimal mark reads it.</summary>
    public static double? Guess(ReadOnlySpan<char> text) =>
        TryRead(text, DecimalMark.Point, out var value) || TryRead(text, DecimalMark.Comma, out value) ? value : null;

    /// <summary>The one mark under which it is a number. Null if it is one under both, or under neither.</summary>
    public static DecimalMark? MarkOf(ReadOnlySpan<char> text) => (TryRead(text, DecimalMark.Point, out _), TryRead(text, DecimalMark.Comma, out _)) switch
    {
        (true, false) => DecimalMark.Point,
        (false, true) => DecimalMark.Comma,
        _ => null,
    };

    /// <summary>Whether it is one number under one mark and another under the other, as 1,234 is.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text) =>
        TryRead(text, DecimalMark.Point, out var byPoint) && TryRead(text, DecimalMark.Comma, out var byComma) && byPoint != byComma;

    private static bool TryReadDressed(ReadOnlySpan<char> written, char point, out double value)
    {
        Span<char> narrow = stackalloc char[written.Length];
        for (var at = 0; at < written.Length; at++)
        {
            narrow[at] = written[at] switch { '−' or '–' => '-', >= '！' and <= '～' and var wide => (char)(wide - '！' + '!'), var other => other };
        }

        var text = Undress(narrow);
        var negative = text is ['-', ..] or [.., '-'] or ['(', .., ')'];
        text = Undress(text switch { ['(', .. var inner, ')'] => inner, ['-' or '+', .. var rest] => rest, [.. var rest, '-'] => rest, _ => text });

        Span<char> plain = stackalloc char[text.Length];
        var whole = text.IndexOfAny(point, 'e', 'E') is >= 0 and var end ? end : text.Length;
        var length = Ungroup(text[..whole], point == '.' ? ',' : '.', plain);
        value = 0;
        if (length < 0 || text[whole..].Contains(point == '.' ? ',' : '.'))
        {
            return false;
        }

        text[whole..].Replace(plain[length..], point, '.');
        var read = double.TryParse(plain[..(length + text.Length - whole)], NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture, out value);
        value = negative ? -value : value;
        return read && double.IsFinite(value);
    }

    private static ReadOnlySpan<char> Undress(ReadOnlySpan<char> text)
    {
        text = text.TrimEnd('%').Trim(Currencies);
        return text.Length <= 4 ? text
            : text[3] == ' ' && IsCurrencyCode(text[..3]) ? text[4..]
            : char.IsWhiteSpace(text[^4]) && IsCurrencyCode(text[^3..]) ? text[..^4]
            : text;
    }

    private static bool IsCurrencyCode(ReadOnlySpan<char> text) =>
        text is "USD" or "EUR" or "GBP" or "JPY" or "CHF" or "CNY" or "CAD" or "AUD" or "HKD" or "INR";

    /// <summary>Copies the digits and gives their number, or −1 unless they are grouped in threes (or as lakhs).</summary>
    private static int Ungroup(ReadOnlySpan<char> text, char groupMark, Span<char> digits)
    {
        var (length, run, groups) = (0, 0, 0);
        foreach (var letter in text)
        {
            if (char.IsAsciiDigit(letter))
            {
                (digits[length++], run) = (letter, run + 1);
                continue;
            }

            var fits = groups == 0 ? run is >= 1 and <= 3 && text[0] != '0' : run == 3 || (run == 2 && letter == ',');
            if (!fits || !(letter == groupMark || letter is '\'' or '’' || char.IsWhiteSpace(letter)))
            {
                return -1;
            }

            (run, groups) = (0, groups + 1);
        }

        return groups == 0 || run == 3 ? length : -1;
    }
}

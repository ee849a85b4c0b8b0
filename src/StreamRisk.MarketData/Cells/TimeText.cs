using System.Globalization;

namespace StreamRisk.MarketData.Cells;

/// <summary>A time as written: what the clock showed, and its offset from UTC if that was said.</summary>
internal readonly record struct Stamp(DateTime Clock, TimeSpan? Offset);

/// <summary>Dates and times in their usual spellings.</summary>
internal static class TimeText
{
    private const string Digits = "0123456789";

    public static int LeadingDigits(ReadOnlySpan<char> text)
    {
        var count = 0;
        while (count < text.Length && char.IsAsciiDigit(text[count]))
        {
            count++;
        }

        return count;
    }

    /// <summary>The order matters only where the text leaves it open. Years of two digits lie between 1950 and 2049.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, DateOrder order, out Stamp stamp)
    {
        if (IsoTime.Read(text, out var iso) == text.Length && !text.IsEmpty)
        {
            stamp = new(iso, iso.Kind == DateTimeKind.Utc ? TimeSpan.Zero : null);
            return true;
        }

        stamp = default;
        var clockStart = ClockStart(text);
        var (clock, offset) = (TimeSpan.Zero, (TimeSpan?)null);
        if (!DateText.TryRead(text[..clockStart].TrimEnd("Tt ,_"), order, out var date)
            || (clockStart < text.Length && !TryReadClock(text[clockStart..], out clock, out offset)))
        {
            return false;
        }

        stamp = new(date + clock, offset);
        return true;
    }

    public static bool IsDate(int year, int month, int day) =>
        year is >= 1700 and <= 2299 && month is >= 1 and <= 12 && day >= 1 && (day <= 28 || day <= DateTime.DaysInMonth(year, month));

    /// <summary>Reads <c>9:30</c>, <c>09:30:00.25</c> or <c>093000</c>, then perhaps AM or PM, then perhaps a zone.</summary>
    public static bool TryReadClock(ReadOnlySpan<char> text, out TimeSpan clock, out TimeSpan? offset)
    {
        (clock, offset) = (default, null);
        var digits = TakeDigits(ref text);
        int hour, minute, second;
        scoped ReadOnlySpan<char> fraction = default;
        if (digits.Length is 1 or 2 && Take(ref text, ":"))
        {
            (hour, minute, second) = (Value(digits), Value(TakeDigits(ref text)), Take(ref text, ":") ? Value(TakeDigits(ref text)) : 0);
        }
        else if (digits.Length is 4 or 6 or 9)
        {
            (hour, minute, second) = (Value(digits[..2]), Value(digits[2..4]), digits.Length > 4 ? Value(digits[4..6]) : 0);
            fraction = digits[Math.Min(digits.Length, 6)..];
        }
        else
        {
            return false;
        }

        fraction = Take(ref text, ".") || Take(ref text, ",") ? TakeDigits(ref text) : fraction;
        text = text.TrimStart();
        var afternoon = Take(ref text, "pm") || Take(ref text, "p.m.");
        if (afternoon || Take(ref text, "am") || Take(ref text, "a.m."))
        {
            hour = hour is >= 0 and <= 12 ? hour % 12 + (afternoon ? 12 : 0) : -1;
        }

        if (hour is < 0 or > 24 || minute is < 0 or > 59 || second is < 0 or > 60)
        {
            return false;
        }

        clock = new TimeSpan(hour, minute, second) + TimeSpan.FromTicks(FractionTicks(fraction));
        return clock.TotalDays <= 1 && TryReadOffset(text.TrimStart(), out offset);
    }

    private static int ClockStart(ReadOnlySpan<char> text)
    {
        if (text.Length >= 12 && LeadingDigits(text) >= 8)
        {
            return char.IsAsciiDigit(text[8]) ? 8 : 9;
        }

        var colon = text.IndexOf(':');
        return colon < 0 ? text.Length : text[..colon].TrimEnd(Digits).Length;
    }

    private static long FractionTicks(ReadOnlySpan<char> digits)
    {
        var ticks = 0L;
        for (var at = 0; at < 7; at++)
        {
            ticks = ticks * 10 + (at < digits.Length ? digits[at] - '0' : 0);
        }

        return ticks + (digits.Length > 7 && !digits[7..].TrimStart('0').IsEmpty ? 1 : 0);
    }

    private static bool TryReadOffset(ReadOnlySpan<char> text, out TimeSpan? offset)
    {
        // Abbreviations with several meanings, such as CST and IST, are left out.
        int? named =
            text switch { "EST" => -5, "EDT" => -4, "PST" => -8, "PDT" => -7, "BST" or "CET" => 1, "CEST" => 2, "HKT" => 8, "JST" => 9, _ => null };
        var utc = Take(ref text, "z") || Take(ref text, "utc") || Take(ref text, "gmt");
        offset = named is { } whole ? TimeSpan.FromHours(whole) : utc ? TimeSpan.Zero : null;
        if (named is not null || text.IsEmpty)
        {
            return true;
        }

        var sign = Take(ref text, "+") ? 1 : Take(ref text, "-") ? -1 : 0;
        var digits = TakeDigits(ref text);
        var (hours, minutes) = digits.Length == 4
            ? (Value(digits[..2]), Value(digits[2..]))
            : (Value(digits), Take(ref text, ":") ? Value(TakeDigits(ref text)) : 0);
        offset = sign * new TimeSpan(hours, minutes, 0);
        return sign != 0 && hours is >= 0 and <= 14 && minutes is >= 0 and <= 59 && text is "" or " UTC";
    }

    private static bool Take(ref ReadOnlySpan<char> text, string word)
    {
        var found = text.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        text = found ? text[word.Length..] : text;
        return found;
    }

    private static ReadOnlySpan<char> TakeDigits(scoped ref ReadOnlySpan<char> text)
    {
        var digits = text[..LeadingDigits(text)];
        text = text[digits.Length..];
        return digits;
    }

    /// <summary>−1 unless there are one or two digits.</summary>
    private static int Value(ReadOnlySpan<char> digits) => digits.Length is 1 or 2 ? int.Parse(digits, CultureInfo.InvariantCulture) : -1;
}

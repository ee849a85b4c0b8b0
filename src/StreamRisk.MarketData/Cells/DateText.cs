using System.Globalization;

namespace StreamRisk.MarketData.Cells;

/// <summary>A date in digits, or with its month named in English, German, French or Spanish. A month alone is its first day.</summary>
internal static class DateText
{
    private static readonly string[] MonthNames =
    [
        "jan january januar janv janvier ene enero", "feb february februar févr février febrero", "mar march mär mrz märz mars marzo",
        "apr april avr avril abr abril", "may mai mayo", "jun june juni juin junio", "jul july juli juil juillet julio", "aug august août ago agosto",
        "sep sept september septembre septiembre", "oct october okt oktober octobre octubre", "nov november novembre noviembre",
        "dec december dez dezember déc décembre dic diciembre",
    ];

    private const string Fillers = "st nd rd th of de mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday 年 月 日 년 월 일";

    /// <summary>A month's number, or 0 for a word that says nothing.</summary>
    private static readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Words = MonthNames.Prepend(Fillers)
        .SelectMany((names, number) => names.Split(' ').Select(name => KeyValuePair.Create(name, number)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool TryRead(ReadOnlySpan<char> text, DateOrder order, out DateTime date)
    {
        date = default;
        Span<(int Value, int Digits)> parts = stackalloc (int, int)[3];
        var (count, named) = (0, 0);
        while ((text = text.TrimStart("-/., ")).Length > 0)
        {
            var numeric = char.IsAsciiDigit(text[0]);
            var length = 1;
            while (length < text.Length && (numeric ? char.IsAsciiDigit(text[length]) : char.IsLetter(text[length])))
            {
                length++;
            }

            if (numeric && count < 3 && length <= 8)
            {
                parts[count++] = (int.Parse(text[..length], CultureInfo.InvariantCulture), length);
            }
            else if (Words.TryGetValue(text[..length], out var number) && number * named == 0)
            {
                named += number;
            }
            else
            {
                return false;
            }

            text = text[length..];
        }

        var (year, month, day) = named > 0 ? WithName(parts[..count], named, order) : InDigits(parts[..count], order);
        date = TimeText.IsDate(year, month, day) ? new(year, month, day) : default;
        return date != default;
    }

    private static (int Year, int Month, int Day) WithName(ReadOnlySpan<(int Value, int Digits)> parts, int month, DateOrder order) => parts switch
    {
        [(var year, 4)] => (year, month, 1),
        [(var year, 4), (var day, <= 2)] => (year, month, day),
        [(_, 2) year, (var day, <= 2)] when order == DateOrder.Ymd => (Year(year), month, day),
        [(var day, <= 2), var year] => (Year(year), month, day),
        _ => default,
    };

    private static (int Year, int Month, int Day) InDigits(ReadOnlySpan<(int Value, int Digits)> parts, DateOrder order) => parts switch
    {
        [(var packed, 8)] => (packed / 10_000, packed / 100 % 100, packed % 100),
        [(var packed, 6)] => (packed / 100, packed % 100, 1),
        [(var year, 4), (var month, <= 2)] => (year, month, 1),
        [(var month, <= 2), (var year, 4)] => (year, month, 1),
        [(var year, 4), (var month, <= 2), (var day, <= 2)] => (year, month, day),
        [var year, (var month, <= 2), (var day, <= 2)] when order == DateOrder.Ymd => (Year(year), month, day),
        [(var day, <= 2), (var month, <= 2), var year] when order == DateOrder.Dmy => (Year(year), month, day),
        [(var month, <= 2), (var day, <= 2), var year] when order == DateOrder.Mdy => (Year(year), month, day),
        _ => default,
    };

    private static int Year((int Value, int Digits) part) =>
        part.Digits switch { 4 => part.Value, 2 => part.Value + (part.Value < 50 ? 2000 : 1900), _ => 0 };
}

using System.Globalization;

namespace StreamRisk.Pricing.Curves;

/// <summary>The term of a quote, such as 4W, 6M or 2Y. It is a number of months or else of days, and at most 100 years.</summary>
internal readonly record struct Tenor
{
    private const int MostYears = 100;

    public int Months { get; private init; }

    public int Days { get; private init; }

    /// <summary>A whole number and then D, W, M or Y, in either case. Null for anything else.</summary>
    public static Tenor? Parse(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || !int.TryParse(text[..^1], NumberStyles.None, CultureInfo.InvariantCulture, out var count) || count == 0)
        {
            return null;
        }

        return char.ToUpperInvariant(text[^1]) switch
        {
            'D' when count <= 365 * MostYears => new Tenor { Days = count },
            'W' when count <= 52 * MostYears => new Tenor { Days = 7 * count },
            'M' when count <= 12 * MostYears => new Tenor { Months = count },
            'Y' when count <= MostYears => new Tenor { Months = 12 * count },
            _ => null,
        };
    }

    /// <summary>With no calendar and no rule for the end of a month.</summary>
    public DateOnly After(DateOnly date) => date.AddMonths(Months).AddDays(Days);

    public override string ToString() => this switch
    {
        { Months: 0 } => Days % 7 == 0 ? $"{Days / 7}W" : $"{Days}D",
        _ => Months % 12 == 0 ? $"{Months / 12}Y" : $"{Months}M",
    };
}

using System.Globalization;

namespace StreamRisk.Pricing.Options;

/// <summary>The name of a listed US option, such as <c>GOOG  110618C00500000</c>: root, expiry, right, and strike in thousandths.</summary>
/// <param name="Expiry">As the symbol has it. See <see cref="LastTradingDay"/>.</param>
internal sealed record OccSymbol(string Root, DateOnly Expiry, OptionRight Right, double Strike)
{
    private const int RootWidth = 6;
    private const int DateWidth = 6;
    private const int StrikeWidth = 8;
    private const int TermsWidth = DateWidth + 1 + StrikeWidth;

    /// <summary>
    /// Before February 2015 monthly contracts were dated on a Saturday, and last traded on the Friday. Holidays are left to the
    /// caller's calendar.
    /// </summary>
    public DateOnly LastTradingDay => Expiry.DayOfWeek == DayOfWeek.Saturday ? Expiry.AddDays(-1) : Expiry;

    /// <summary>Null for anything else. The spaces that pad the root to six characters may be left out, and a vendor's <c>O:</c> may lead.</summary>
    public static OccSymbol? Parse(ReadOnlySpan<char> text)
    {
        text = text.StartsWith("O:") ? text[2..] : text;
        if (text.Length is <= TermsWidth or > RootWidth + TermsWidth)
        {
            return null;
        }

        var root = text[..^TermsWidth].TrimEnd(' ').ToString();
        var terms = text[^TermsWidth..];
        var right = terms[DateWidth];
        var strike = terms[^StrikeWidth..];
        if (root.Length == 0 || !root.All(IsOfRoot) || right is not ('C' or 'P') || strike.ContainsAnyExceptInRange('0', '9'))
        {
            return null;
        }

        var thousandths = int.Parse(strike, CultureInfo.InvariantCulture);
        var isDated = DateOnly.TryParseExact($"20{terms[..DateWidth]}", "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var expiry);
        return isDated && thousandths > 0 ? new(root, expiry, right == 'C' ? OptionRight.Call : OptionRight.Put, thousandths / 1000.0) : null;
    }

    /// <summary>The padded form, of 21 characters.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Root,-RootWidth}{Expiry:yyMMdd}{(Right == OptionRight.Call ? 'C' : 'P')}{Strike * 1000:00000000}");

    private static bool IsOfRoot(char letter) => char.IsAsciiLetterUpper(letter) || char.IsAsciiDigit(letter) || letter == '.';
}

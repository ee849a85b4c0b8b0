namespace StreamRisk.Configuration.Currencies;

/// <summary>What a price is quoted in. Shares in London and Johannesburg are quoted in hundredths.</summary>
internal sealed record QuoteCurrency(string Code, bool InHundredths = false)
{
    /// <summary>Null unless it is a code of three to five letters.</summary>
    public static QuoteCurrency? Parse(string text) => text switch
    {
        "GBp" or "GBX" or "GBx" => new("GBP", InHundredths: true),
        "ZAc" or "ZAC" => new("ZAR", InHundredths: true),
        { Length: >= 3 and <= 5 } when text.All(char.IsAsciiLetter) => new(text.ToUpperInvariant()),
        _ => null,
    };

    public override string ToString() => InHundredths ? $"hundredths of {Code}" : Code;
}

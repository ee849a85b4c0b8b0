namespace StreamRisk.Engine.Settings;

/// <summary>A step in a price that is no gain and no loss. It takes effect for prices after <paramref name="Time"/>.</summary>
/// <param name="Split">New shares for each old one: 4 for a 4:1 split.</param>
/// <param name="Dividend">Cash for each old share.</param>
/// <param name="Roll">The new contract's price less the old one's.</param>
internal sealed record CorporateAction(string Symbol, DateTime Time, double Split = 1, double Dividend = 0, double Roll = 0)
{
    /// <summary>After this time positions are counted in the new shares: the midnight that begins the ex-date. Null: after <see cref="Time"/>.</summary>
    public DateTime? Dawn { get; init; }

    public bool DoesNothing => this is { Split: 1, Dividend: 0, Roll: 0 };
}

/// <summary>Replaces a symbol's last close in (<paramref name="From"/>, <paramref name="To"/>], which is one trading date.</summary>
internal sealed record CloseCorrection(string Symbol, DateTime From, DateTime To, double Price)
{
    public bool Covers(DateTime time) => time > From && time <= To;
}

using StreamRisk.Engine.Ledger;

namespace StreamRisk.Engine.Books;

/// <summary>A book's P&amp;L, its children's included.</summary>
/// <param name="Held">Of the bar, on the positions held at its start.</param>
/// <param name="Bar">Of the bar, with its trades.</param>
/// <param name="Day">Of the trading day, with its trades.</param>
internal readonly record struct Earnings(Tally Held, Tally Bar, Tally Day)
{
    public static Earnings Unknown { get; } = new(new(double.NaN), new(double.NaN), new(double.NaN));

    public static Earnings operator +(Earnings left, Earnings right) => new(left.Held + right.Held, left.Bar + right.Bar, left.Day + right.Day);
}

using StreamRisk.Engine;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Ledger;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Monitor.Backtests;

/// <summary>A book's present positions, with its children's, in the form in which they are held through the past.</summary>
/// <param name="Money">Today's exposures, which are restored on each bar.</param>
/// <param name="Quantities">Of symbols that move absolutely, whose price may be near 0 and so is no measure of a position.</param>
/// <param name="LeftOut">Symbols that have no price, or whose position is not known.</param>
/// <param name="Holdings">What they were made from.</param>
internal sealed record HeldPositions(
    IReadOnlyDictionary<string, double> Money, IReadOnlyDictionary<string, double> Quantities, IReadOnlyList<string> LeftOut, Holdings Holdings)
{
    public static HeldPositions Of(Universe engine, Book book)
    {
        var (holdings, prices) = engine.Inquiries.Positions(book);
        var money = new Dictionary<string, double>();
        var quantities = new Dictionary<string, double>();
        var leftOut = holdings.Unknown.ToList();
        foreach (var (symbol, size) in holdings.Symbols.Zip(holdings.Sizes))
        {
            var name = engine.Instruments.NameOf(symbol);
            var absolute = engine.Settings.Of(name).Moves == Movement.Absolute;
            var exposure = size.Money + (absolute || size.Shares == 0 ? 0 : size.Shares * prices[symbol].Exposure);
            if (absolute && size.Shares != 0)
            {
                quantities[name] = size.Shares;
            }

            if (!double.IsFinite(exposure))
            {
                leftOut.Add(name);
            }
            else if (exposure != 0)
            {
                money[name] = exposure;
            }
        }

        return new(money, quantities, leftOut, holdings);
    }

    /// <summary>Whether nothing but prices has moved between the two.</summary>
    public bool IsSameAs(HeldPositions other) =>
        Holdings.Symbols.SequenceEqual(other.Holdings.Symbols) && Holdings.Sizes.SequenceEqual(other.Holdings.Sizes) && LeftOut.SequenceEqual(other.LeftOut);
}

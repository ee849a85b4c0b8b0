using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;

namespace StreamRisk.Engine.Books;

/// <summary>Keeps the ledger level with the last close.</summary>
/// <param name="scored">The listings that open scores refer to.</param>
internal sealed class Bookkeeper(Market market, PositionLedger ledger, BookTree books, Rebalancing rebalancing, IEnumerable<int> scored)
{
    private DateTime dayStart;

    /// <summary>After a close, or after anything that may have changed the past.</summary>
    public void Settle()
    {
        rebalancing.Settle(books.Accounts);
        if (market.Closed is { } closed && closed.DayStart != dayStart)
        {
            dayStart = closed.DayStart;
            ledger.BeginDay(dayStart, scored);
            books.BeginDay(dayStart);
        }
    }
}

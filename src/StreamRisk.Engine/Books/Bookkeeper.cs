using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;

namespace StreamRisk.Engine.Books;

/// <summary>Keeps the ledger level with the last close.</summary>
internal sealed class Bookkeeper(Market market, PositionLedger ledger, BookTree books, Rebalancing rebalancing)
{
    private DateTime dayStart;

    /// <summary>After a close, or after anything that may have changed the past.</summary>
    public void Settle()
    {
        rebalancing.Settle(books.Accounts);
        if (market.Closed is { } closed && closed.DayStart != dayStart)
        {
            dayStart = closed.DayStart;
            ledger.BeginDay(dayStart);
            books.BeginDay(dayStart);
        }
    }
}

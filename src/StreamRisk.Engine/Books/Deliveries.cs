using StreamRisk.Engine.Derived;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Books;

/// <summary>
/// Gives the holders of options that are settled physically their underlying, at the close of expiry. The option has paid out its intrinsic
/// value, so the underlying comes at the market's price. The next position that is sent for it replaces the result, as it would any other.
/// </summary>
internal sealed class Deliveries(Market market, Instruments instruments, PositionLedger ledger, BookTree books)
{
    /// <summary>After a bar has closed.</summary>
    public void Deliver()
    {
        if (market.Closed is not { Previous: { } start, Last.End: var end })
        {
            return;
        }

        foreach (var listing in instruments.Derived.Numbers.Select(number => instruments.Listings[number]))
        {
            if (listing.Derived is HeldOption { Option.Terms.Delivers: true } held
                && held.IsSettledAt(new(market, end)) && !held.IsSettledAt(new(market, start)) && held.Payoff(new(market, end)) > 0)
            {
                foreach (var account in books.Accounts.Where(account => !account.Rebalanced))
                {
                    Deliver(account, listing.Name, held, end);
                }
            }
        }
    }

    private void Deliver(Account account, string name, HeldOption held, DateTime time)
    {
        // Before every other fact of that time, so that a position which is stated for it stands.
        var moment = new Moment(time);
        if (account.Find(name) is not { } line || line.AmountAfter(line.CountThrough(Moment.Through(time))) is not (not 0 and var contracts))
        {
            return;
        }

        var option = held.Option;
        var units = option.Terms.Multiplier / instruments.Listings[option.Underlying].Pricer.Instrument.Multiplier;
        var before = account.Find(held.Underlying) is { } shares ? shares.SharesAfter(shares.CountThrough(moment)) : 0;
        var after = before + option.Contract.Sign * contracts * units / held.Shares;
        ledger.Post(account, held.Underlying, new(after * market.Factors[option.Underlying].Adjustments.SharesAt(time)) { At = moment, Checked = true });
    }
}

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
    private bool mayBeOpen = true;

    /// <summary>After a bar has closed.</summary>
    public void Deliver()
    {
        if (market.Closed is { Previous: { } start, Last.End: var end })
        {
            foreach (var (number, _) in Delivering().Where(each => each.Held.IsSettledAt(new(market, end)) && !each.Held.IsSettledAt(new(market, start))).ToList())
            {
                instruments.Derived.NoteSettled(number, end);
                mayBeOpen = true;
            }
        }

        Restate();
    }

    /// <summary>After anything that may have changed a close or a position, for as long as the day of the expiry can be changed.</summary>
    public void Restate()
    {
        var settled = mayBeOpen ? Delivering().Where(each => instruments.Derived.SettledAt(each.Number) > market.Closed?.DayStart).ToList() : [];
        mayBeOpen = settled.Count > 0;
        foreach (var alike in settled.GroupBy(each => (each.Held.Option.Underlying, Time: instruments.Derived.SettledAt(each.Number)!.Value)))
        {
            foreach (var account in books.Accounts.Where(account => !account.Rebalanced))
            {
                Deliver(account, alike.Key.Underlying, alike.Key.Time, alike.Sum(each => SharesDue(account, each.Number, each.Held, alike.Key.Time)));
            }
        }
    }

    private IEnumerable<(int Number, HeldOption Held)> Delivering() =>
        from number in instruments.Derived.Numbers
        where instruments.Listings[number].Derived is HeldOption { Option.Terms.Delivers: true }
        select (number, (HeldOption)instruments.Listings[number].Derived!);

    /// <summary>In original shares.</summary>
    private double SharesDue(Account account, int listing, HeldOption held, DateTime time)
    {
        var option = held.Option;
        var contracts = account.Find(instruments.NameOf(listing)) is { } line ? line.AmountAfter(line.CountThrough(Moment.Through(time))) : 0;
        var units = option.Terms.Multiplier / instruments.Listings[option.Underlying].Pricer.Instrument.Multiplier;
        return contracts != 0 && held.Payoff(new(market, time)) > 0 ? option.Contract.Sign * contracts * units / held.Shares : 0;
    }

    private void Deliver(Account account, int underlying, DateTime time, double due)
    {
        // Before every other fact of that time, so that a position which is stated for it stands.
        var moment = new Moment(time);
        var factor = market.Factors[underlying];
        var line = account.Find(factor.Name);
        var through = line?.CountThrough(moment) ?? 0;
        var earlier = line?.Changes.Take(through).Count(change => change.Delivered && change.At == moment) ?? 0;
        var wanted = (line?.SharesAfter(through - earlier) ?? 0) + due;
        if (Math.Abs(wanted - (line?.SharesAfter(through) ?? 0)) > 1e-9 * Math.Abs(wanted))
        {
            ledger.Post(account, factor.Name, new(wanted * factor.Adjustments.SharesAt(time)) { At = moment, Delivered = true, Checked = true });
            books.Of(account).AwaitCheck();
        }
    }
}

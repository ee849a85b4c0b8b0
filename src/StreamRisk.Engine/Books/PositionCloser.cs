using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Books;

/// <summary>Closes what the tombstones of the positions topic name. It opens no book.</summary>
internal sealed class PositionCloser(BookTree books, PositionLedger ledger)
{
    public void Close(PositionsClosed closed)
    {
        var origin = closed.Origin;
        var meant = closed.Readings.FirstOrDefault(IsKnown);
        foreach (var name in meant is null ? closed.Readings : [meant])
        {
            var tombstone = new Tombstone(name, origin.Partition, origin.Offset, origin.Time);
            books.Tombstones.Remember(tombstone);
            Close(name, tombstone);
            foreach (var above in books.Nearest(name.Book)?.AndAncestors() ?? [])
            {
                above.Dispel(doubt => doubt.Book == name.Book && (name.Symbol is null || name.Symbol == doubt.Symbol));
            }
        }
    }

    /// <summary>For a position that has just been read.</summary>
    public void CloseIfBuried(PositionName position, Origin origin)
    {
        if ((books.Tombstones.After(origin, position) ?? books.Tombstones.After(origin, position with { Symbol = null })) is { } tombstone)
        {
            Close(position, tombstone);
        }
    }

    private static Change Closing(Tombstone tombstone) =>
        new(0) { At = new(tombstone.Written, tombstone.Written, tombstone.Offset), Partition = tombstone.Partition, Placement = Placement.Floating };

    private bool IsKnown(PositionName name) => name.Symbol is null
        ? books.Find(name.Book) is not null || books.StraysOf(name.Book).Count > 0
        : books.Find(name.Book)?.Account.Find(name.Symbol) is not null || books.StraysOf(name.Book).Contains(name.Symbol);

    private void Close(PositionName name, Tombstone tombstone)
    {
        foreach (var symbol in books.StraysOf(name.Book).Where(symbol => (name.Symbol ?? symbol) == symbol))
        {
            books.KeepStray(name.Book, symbol, Closing(tombstone));
        }

        if (books.Find(name.Book) is not { Account: var account })
        {
            return;
        }

        foreach (var line in account.Lines.Where(line => name.Symbol is null ? line.Changes.Any(change => !change.Configured) : line.Symbol == name.Symbol))
        {
            // What was dated ahead is gone too, as it is for whoever reads the topic after compaction.
            var ahead = line.Changes.Where(change => change.Placement == Placement.Given && change.At.Time > tombstone.Written && change.At.Written <= tombstone.Written);
            foreach (var time in ahead.Select(change => change.At.Time).Distinct().ToList())
            {
                ledger.Post(account, line.Symbol, Closing(tombstone) with { At = new(time, tombstone.Written, tombstone.Offset), Placement = Placement.Given });
            }

            ledger.Post(account, line.Symbol, Closing(tombstone));
        }
    }
}

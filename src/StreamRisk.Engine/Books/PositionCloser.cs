using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Books;

/// <summary>Closes what the tombstones of the positions topic name. It opens no book.</summary>
internal sealed class PositionCloser(BookTree books, PositionLedger ledger)
{
    /// <summary>The first of its readings that is known here, or else all of them.</summary>
    public IReadOnlyList<PositionName> Meant(PositionsClosed closed) => closed.Readings.FirstOrDefault(IsKnown) is { } meant ? [meant] : closed.Readings;

    /// <summary>Whether it names a book that holds something, and has all of that from the configuration.</summary>
    public bool CannotClose(PositionName name) =>
        name.Symbol is null
        && books.Find(name.Book) is { IsDoubted: false, Account.Lines: var lines }
        && lines.All(line => line.Changes.All(change => change.Configured))
        && lines.Any(line => line.AmountAfter(line.Changes.Count) != 0);

    public void Close(PositionName meant, Origin origin)
    {
        var tombstone = new Tombstone(meant, origin.Partition, origin.Offset, origin.Time);
        books.Tombstones.Remember(tombstone);
        foreach (var name in meant == PositionName.Everything ? books.Names.ConvertAll(book => new PositionName(book, null)) : [meant])
        {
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
        if (books.Tombstones.Over(origin, position) is { } tombstone)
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

        foreach (var line in account.Lines.Where(line => name.Symbol is null ? line.Changes.Any(change => !change.Configured) : line == account.Find(name.Symbol)))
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

using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Books;

/// <summary>Keeps each position level with its rows. They may lie in several partitions, so only here are all of them known.</summary>
/// <param name="post">Takes a whole position into the ledger, which ends any doubt of it.</param>
internal sealed class RowKeeper(SeveralRows rule, RowTable rows, BookTree books, Action<PositionSet, IEngineOutput> post)
{
    private static readonly IEngineOutput Nowhere = new Silence();

    public void Put(string id, PositionSet position, IEngineOutput output)
    {
        var row = HeldRow.Of(id, position);
        var isBuried = books.Tombstones.Over(position.Origin, row.Name) is not null;
        if (rows.Find(id) is { } old && (old.Name != row.Name || isBuried))
        {
            Remove(old, position.Origin);
        }

        if (isBuried)
        {
            return;
        }

        if (rows.IsFull && rows.Find(id) is null)
        {
            output.Refused(position.Origin, RejectReasons.SeveralRows, $"The universe has its limit of {RowTable.MostRows} rows. Send one row for each book and symbol, keyed by them.");
            books.Nearest(position.Book)?.Doubt(new(position.Book, Symbol: null, Lost: true));
            return;
        }

        rows.Put(row);
        if (rule == SeveralRows.LatestCounts && position.Time is not null)
        {
            // It is one of a history of positions, and its time is its place.
            post(position, output);
            return;
        }

        Restate(position, output);
        if (rows.IsAmbiguous(row.Name) && books.Find(position.Book) is not null)
        {
            output.Refused(
                position.Origin,
                RejectReasons.SeveralRows,
                $"{position.Book} has {rows.Of(row.Name).Count} rows of {position.Symbol}, and is incomplete. Under positions in the configuration, "
                    + "set rows: add if they are lots, or rows: latest if each replaces the one before.");
        }
    }

    /// <summary>A row that was never seen closes the position that it names, unless other rows hold that.</summary>
    public void Delete(string id, PositionsClosed closed)
    {
        if (rows.Find(id) is { } row)
        {
            Remove(row, closed.Origin);
        }
        else if (closed.Readings is [{ Symbol: { } symbol } name] && rows.Of(name).Count == 0 && books.Find(name.Book)?.Account.Find(symbol) is not null)
        {
            Restate(name, closed.Origin);
        }
    }

    /// <summary>False if the table has no place for it.</summary>
    public bool Doubt(string id, PositionRefused refused)
    {
        var row = rows.Find(id);
        if (row is null && refused.Symbol is not null && !rows.IsFull)
        {
            row = new(id, new(refused.Book, refused.Symbol), Quantity: 0, refused.Claims, refused.Origin.Partition, Written: default);
        }

        if (row is null)
        {
            return false;
        }

        rows.Put(row with { Refused = true });
        books.Find(row.Name.Book)?.Doubt(new(row.Name.Book, row.Name.Symbol));
        return true;
    }

    /// <summary>A whole position has been sent, which takes the place of its rows.</summary>
    public void Forget(PositionName name) => rows.RemoveAll(name, _ => true);

    /// <summary>Rows that were written after the tombstone stay.</summary>
    public void Bury(PositionName closed, Origin tombstone)
    {
        var names = closed.Symbol is null ? rows.Names.Where(name => closed == PositionName.Everything || name.Book == closed.Book) : [closed];
        foreach (var name in names.Where(name => rows.Of(name).Count > 0).ToList())
        {
            rows.RemoveAll(name, row => row.Partition == tombstone.Partition || row.Written < tombstone.Time);
            Restate(name, tombstone);
        }
    }

    /// <summary>The rule is another than before. It holds from each position's last change.</summary>
    public void Reconsider()
    {
        foreach (var name in rows.Names.Where(name => rows.Of(name).Count > 1).ToList())
        {
            var last = rows.Of(name).MaxBy(row => row.Written)!;
            Restate(name, new("", last.Partition, Offset: 0, Key: null, "", last.Written));
        }
    }

    private void Remove(HeldRow row, Origin origin)
    {
        rows.Remove(row.Id);
        Restate(row.Name, origin);
    }

    // What is wrong with the rows that remain was said when they came.
    private void Restate(PositionName name, Origin origin) => Restate(new PositionSet(name.Book, name.Symbol!, 0, Claims: false, origin), Nowhere);

    private void Restate(PositionSet change, IEngineOutput output)
    {
        var name = new PositionName(change.Book, change.Symbol);
        post(AfterAllOthers(change) with { Quantity = rows.QuantityOf(name) }, output);
        if (rows.IsInDoubt(name))
        {
            books.Find(name.Book)?.Doubt(new(name.Book, name.Symbol));
        }
    }

    // A total holds the rows that were read before it, so it must not take effect before theirs, whenever it was written.
    private PositionSet AfterAllOthers(PositionSet change)
    {
        var others = books.Find(change.Book)?.Account.Find(change.Symbol)?.Changes.Where(other => !other.Configured).ToList() ?? [];
        if (others is not [.., var last])
        {
            return change;
        }

        var written = others.Max(other => other.At.Written);
        if (written >= change.Origin.Time)
        {
            change = change with { Origin = change.Origin with { Time = written.AddTicks(1) } };
        }

        return (change.Time ?? change.Origin.Time) >= last.At.Time
            ? change
            : change with { Time = last.Placement == Placement.Given ? last.At.Time : null, EndsDate = false };
    }

    private sealed class Silence : IEngineOutput;
}

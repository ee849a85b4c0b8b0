using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Books;

/// <summary>A row of the table behind the positions topic.</summary>
/// <param name="Claims">As for <see cref="PositionSet"/>.</param>
/// <param name="Partition">With <paramref name="Written"/>, of its latest record.</param>
internal sealed record HeldRow(string Id, PositionName Name, double Quantity, bool Claims, int Partition, DateTime Written)
{
    /// <summary>Its latest record was rejected.</summary>
    public bool Refused { get; init; }

    public static HeldRow Of(string id, PositionSet position) =>
        new(id, new(position.Book, position.Symbol), position.Quantity, position.Claims, position.Origin.Partition, position.Origin.Time);
}

internal sealed record RowTableState(SeveralRows Rule, IReadOnlyList<HeldRow> Rows);

/// <summary>The rows that have an id, and the positions that they make.</summary>
internal sealed class RowTable
{
    public const int MostRows = 100_000;

    private readonly SeveralRows rule;
    private readonly Dictionary<string, HeldRow> byId = [];

    /// <summary>Each list is in the order of reading.</summary>
    private readonly Dictionary<PositionName, List<HeldRow>> byName = [];

    public RowTable(SeveralRows rule, IEnumerable<HeldRow> saved)
    {
        this.rule = rule;
        foreach (var row in saved)
        {
            Add(row);
        }
    }

    public bool IsFull => byId.Count >= MostRows;

    /// <summary>In an order that does not depend on when the table was restored.</summary>
    public IEnumerable<PositionName> Names => byName.Keys.OrderBy(name => name.Book, StringComparer.Ordinal).ThenBy(name => name.Symbol, StringComparer.Ordinal);

    public HeldRow? Find(string id) => byId.GetValueOrDefault(id);

    public IReadOnlyList<HeldRow> Of(PositionName name) => byName.GetValueOrDefault(name) ?? [];

    public double QuantityOf(PositionName name) => rule == SeveralRows.AddUp
        ? Of(name).Sum(row => row.Quantity)
        : Of(name).Reverse().MaxBy(row => row.Written)?.Quantity ?? 0;

    /// <summary>Whether adding its rows up and taking the latest give different positions, and nothing says which is meant.</summary>
    public bool IsAmbiguous(PositionName name) => rule == SeveralRows.AreInDoubt && Of(name).Sum(row => row.Quantity) != QuantityOf(name);

    public bool IsInDoubt(PositionName name) => IsAmbiguous(name) || Of(name).Any(row => row.Refused);

    /// <summary>Takes the place of the row with its id.</summary>
    public void Put(HeldRow row)
    {
        Remove(row.Id);
        if (rule == SeveralRows.LatestCounts && !row.Refused)
        {
            RemoveAll(row.Name, other => other.Written <= row.Written);
        }

        Add(row);
    }

    public void Remove(string id)
    {
        if (Find(id) is { } row)
        {
            RemoveAll(row.Name, other => other.Id == id);
        }
    }

    public void RemoveAll(PositionName name, Predicate<HeldRow> isGone)
    {
        if (!byName.TryGetValue(name, out var rows))
        {
            return;
        }

        rows.FindAll(isGone).ForEach(row => byId.Remove(row.Id));
        rows.RemoveAll(isGone);
        if (rows.Count == 0)
        {
            byName.Remove(name);
        }
    }

    public RowTableState Save() => new(rule, [.. Names.SelectMany(Of)]);

    private void Add(HeldRow row)
    {
        byId[row.Id] = row;
        byName.TryAdd(row.Name, []);
        byName[row.Name].Add(row);
    }
}

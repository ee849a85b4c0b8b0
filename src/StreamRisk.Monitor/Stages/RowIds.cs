using System.Security.Cryptography;
using System.Text;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Json;
using StreamRisk.MarketData.Feeds.Positions;

namespace StreamRisk.Monitor.Stages;

/// <summary>Tells which row of a table a record is about, and remembers the rows that its partition has had.</summary>
/// <param name="saved">What <see cref="Save"/> gave.</param>
internal sealed class RowIds(PositionFields fields, SeveralRows rule, long[]? saved)
{
    private static readonly string[] Lots = ["lot", "lot_id", "lotId"];
    private static readonly string[] Serials = ["id", "position_id", "positionId", "row_id", "rowId", "lot_id", "lotId"];

    private readonly HashSet<long> seen = [.. saved ?? []];

    /// <summary>
    /// Null for a record that stands for a whole position. An id that is not known to be unique in the topic holds the position's name,
    /// so that it can never take a row from another position.
    /// </summary>
    /// <param name="name">Null if the record does not name both book and symbol.</param>
    public string? Of(TableWriter writer, JsonFields? row, PositionKey key, PositionName? name)
    {
        if (fields.Id.Count > 0)
        {
            var parts = fields.Id.Select(path => row?.Word(path) ?? key.Fields.GetValueOrDefault(FieldPath.NameOf(path))).ToList();
            return parts.Contains(null) ? null : string.Join(PositionKey.Joint, parts);
        }

        string? Within(string? part) => name is null || part is null ? null : string.Join(PositionKey.Joint, name.Book, name.Symbol, part);

        if (key.HasOtherFields)
        {
            var isUnique = writer == TableWriter.Debezium || key.Stated?.Symbol is not null || Serials.Any(key.Fields.ContainsKey);
            return isUnique ? key.Id : Within(key.Id);
        }

        var lot = Within(Lots.Select(field => row?.Word(field)).FirstOrDefault(value => value is not null));
        var serial = row?.Word("id");
        var namesPosition = key.Readings.Contains(name);

        // A program's own id, or key, may be new in each message.
        var isTable = rule == SeveralRows.AddUp || (writer != TableWriter.Program && !namesPosition) || (serial == key.Id && serial?.All(char.IsAsciiDigit) == true);
        if (!isTable)
        {
            return lot;
        }

        var namesBook = namesPosition || key.Readings.Contains(new(name?.Book ?? "", null));
        return serial ?? lot ?? (namesBook ? null : Within(key.Id));
    }

    /// <summary>Whether no other row can have this one's key.</summary>
    public bool IsKeyOf(string id, PositionKey key) => id == key.Id || (fields.Id.Count > 0 && fields.Id.Select(FieldPath.NameOf).All(key.Fields.ContainsKey));

    public bool Knows(string id) => seen.Contains(Hash(id));

    /// <summary>Beyond the rows that an engine would hold, any may have been seen.</summary>
    public bool MayKnow(string id) => seen.Count >= RowTable.MostRows || Knows(id);

    public void Remember(string id)
    {
        if (seen.Count < RowTable.MostRows)
        {
            seen.Add(Hash(id));
        }
    }

    public void Forget(string id)
    {
        if (seen.Count < RowTable.MostRows)
        {
            seen.Remove(Hash(id));
        }
    }

    public long[] Save() => [.. seen.Order()];

    private static long Hash(string id) => BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(id)));
}

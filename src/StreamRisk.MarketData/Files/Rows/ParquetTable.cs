using System.Text.Json;
using Parquet;
using Parquet.Schema;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Rows;

/// <summary>Reads a Parquet file as a header and rows of text. Of one row group at a time, it holds the columns that are asked for.</summary>
internal sealed class ParquetTable : RowReader
{
    public const int MostCellsOfGroup = 50_000_000;
    private const int LargestGroup = 512 << 20;
    private const string UnnamedIndex = "__index_level_";

    private readonly FileRequest request;
    private readonly Stream bytes;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly ParquetCells?[] cells;
    private int group = -1;
    private int rowsOfGroup;
    private int row;

    private ParquetTable(FileRequest request, Stream bytes)
    {
        this.request = request;
        this.bytes = bytes;
        reader = ParquetReader.CreateAsync(bytes).GetAwaiter().GetResult();
        fields = InTableOrder(reader);
        cells = new ParquetCells?[fields.Length];
        Count = fields.Length;
    }

    public override ReadOnlySpan<char> this[int column] =>
        column >= Count ? default
        : Line == 1 ? NameOf(fields[column])
        : (cells[column] ??= Decode(fields[column]))[row];

    public static RowSource Read(FileRequest request, Func<Stream> bytes) => new(() => Open(request, bytes()), "Parquet");

    public override bool Next()
    {
        if (++Line == 1)
        {
            return true;
        }

        row++;
        while (row >= rowsOfGroup)
        {
            if (++group >= reader.RowGroupCount)
            {
                return false;
            }

            BeginGroup();
        }

        return true;
    }

    public override void Dispose()
    {
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        bytes.Dispose();
    }

    private static ParquetTable Open(FileRequest request, Stream bytes)
    {
        try
        {
            return new(request, bytes);
        }
        catch (Exception error)
        {
            // The library reports damage by exceptions of many kinds.
            bytes.Dispose();
            throw request.Error($"the Parquet file is damaged, cut short or encrypted. {Prose.Clip(error.Message)}");
        }
    }

    private static string NameOf(DataField field) => field.Name.StartsWith(UnnamedIndex, StringComparison.Ordinal) ? "" : field.Name;

    /// <summary>pandas stores its index last, though it stands first. One of row numbers says nothing, and nested columns hold no table.</summary>
    private static DataField[] InTableOrder(ParquetReader reader)
    {
        var index = IndexColumns(reader.CustomMetadata.GetValueOrDefault("pandas"));
        return
        [
            .. reader.Schema.Fields.OfType<DataField>()
                .Where(field => field.MaxRepetitionLevel == 0 && !(NameOf(field) == "" && field.ClrType == typeof(long)))
                .OrderBy(field => !index.Contains(field.Name)),
        ];
    }

    private static List<string> IndexColumns(string? pandas) =>
        pandas is not null && JsonElement.Parse(pandas).TryGetProperty("index_columns", out var names)
            ? [.. names.EnumerateArray().Where(name => name.ValueKind == JsonValueKind.String).Select(name => name.GetString()!)]
            : [];

    private void BeginGroup()
    {
        var stated = reader.Metadata!.RowGroups[group];
        if (stated.NumRows < 0 || (double)stated.NumRows * Math.Max(fields.Length, 1) > MostCellsOfGroup || stated.TotalByteSize > LargestGroup)
        {
            throw request.Error(
                $"a row group is beyond the limit of {Prose.Count(MostCellsOfGroup, "cell")} and {LargestGroup >> 20} MB unpacked. Write the file with smaller row groups.",
                Line);
        }

        Array.Clear(cells);
        rowsOfGroup = (int)stated.NumRows;
        row = 0;
    }

    private ParquetCells Decode(DataField field)
    {
        try
        {
            using var columns = reader.OpenRowGroupReader(group);
            return ParquetCells.Read(columns, field, rowsOfGroup);
        }
        catch (Exception error)
        {
            throw request.Error($"the Parquet data is damaged, or of a kind that cannot be read. {Prose.Clip(error.Message)}", Line, field.Name);
        }
    }
}

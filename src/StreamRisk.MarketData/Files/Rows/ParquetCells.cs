using Parquet;
using Parquet.Schema;

namespace StreamRisk.MarketData.Files.Rows;

/// <summary>One column of a row group, spelled as in a clean CSV file.</summary>
internal abstract class ParquetCells
{
    /// <summary>Valid until another row is asked for.</summary>
    public abstract ReadOnlySpan<char> this[int row] { get; }

    public static ParquetCells Read(ParquetRowGroupReader group, DataField field, int rows)
    {
        ParquetCells Spelled<T>(Speller<T> spell) where T : struct => new Typed<T>(group, field, rows, spell);
        ParquetCells Formatted<T>(string? format = null) where T : struct, ISpanFormattable => Spelled<T>((value, room) => ParquetCounts.Format(value, room, format));

        if (field.SchemaElement is { Type: Parquet.Meta.Type.INT32 or Parquet.Meta.Type.INT64 } stored && ParquetCounts.SpellerOf(stored) is { } count)
        {
            return stored.Type == Parquet.Meta.Type.INT64
                ? new Typed<long>(group, Bare(field, typeof(long)), rows, count)
                : new Typed<int>(group, Bare(field, typeof(int)), rows, (value, room) => count(value, room));
        }

        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Formatted<double>(),
            TypeCode.Single => Formatted<float>(),
            TypeCode.Decimal => Formatted<decimal>(),
            TypeCode.Int64 => Formatted<long>(),
            TypeCode.UInt64 => Formatted<ulong>(),
            TypeCode.Int32 => Formatted<int>(),
            TypeCode.UInt32 => Formatted<uint>(),
            TypeCode.Int16 => Formatted<short>(),
            TypeCode.UInt16 => Formatted<ushort>(),
            TypeCode.SByte => Formatted<sbyte>(),
            TypeCode.Byte => Formatted<byte>(),
            TypeCode.Boolean => Spelled<bool>((value, _) => value ? "true" : "false"),
            TypeCode.DateTime => Formatted<DateTime>("yyyy-MM-ddTHH:mm:ss.FFFFFFFZ"),
            _ when field.ClrType == typeof(ReadOnlyMemory<char>) => Spelled<ReadOnlyMemory<char>>((value, _) => value.Span.Trim()),
            _ => new Opaque(),
        };
    }

    /// <summary>The same column, as the numbers that are stored.</summary>
    private static DataField Bare(DataField field, Type stored) => new ParquetSchema(new DataField(field.Name, stored, field.IsNullable)).DataFields[0];

    /// <summary>Of a type that holds no price, time or name. It is an error only where it is read.</summary>
    private sealed class Opaque : ParquetCells
    {
        public override ReadOnlySpan<char> this[int row] => "(a value of another type)";
    }

    private sealed class Typed<T> : ParquetCells where T : struct
    {
        private readonly char[] room = new char[48];
        private readonly Speller<T> spell;

        /// <summary>Those that are not null.</summary>
        private readonly T[] values;

        /// <summary>By row, the place of its value, or −1. Null if the column can have no nulls.</summary>
        private readonly int[]? places;

        public Typed(ParquetRowGroupReader group, DataField field, int rows, Speller<T> spell)
        {
            this.spell = spell;
            values = new T[rows];
            places = field.MaxDefinitionLevel > 0 ? new int[rows] : null;
            var levels = places is null ? default(Memory<int>?) : places;
            group.ReadRawAsync<T>(field, values, levels, null, default).AsTask().GetAwaiter().GetResult();
            var next = 0;
            foreach (ref var level in places.AsSpan())
            {
                level = level == field.MaxDefinitionLevel ? next++ : -1;
            }
        }

        public override ReadOnlySpan<char> this[int row] => (places?[row] ?? row) is >= 0 and var place ? spell(values[place], room) : default;
    }
}

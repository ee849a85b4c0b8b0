using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Rows;
using StreamRisk.Pricing.Options;

namespace StreamRisk.MarketData.Files;

/// <param name="Underlying">The symbol that it is on, as far as that is known.</param>
internal sealed record FileOption(string Name, string Underlying);

/// <summary>Finds the option that a row is of, through one pass over a file. It remembers a bounded number of names.</summary>
internal sealed class OptionCells(ReadingPlan reading)
{
    private const int MostNames = 50_000;
    private const int LongestRoot = 6;
    private const double LargestStrike = 99_999.999;

    private readonly Dictionary<string, FileOption?> byName = [];
    private readonly Dictionary<string, (string Root, string Underlying)> byRoot = [];
    private readonly Dictionary<(string Root, DateOnly Expiry, OptionRight Right, double Strike), FileOption> byTerms = [];

    /// <summary>Null if it is no option's name.</summary>
    public FileOption? Named(ReadOnlySpan<char> name)
    {
        if (byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var option))
        {
            return option;
        }

        var text = name.ToString();
        return Remember(byName, text, reading.Request.Options!.UnderlyingOf(text) is { } underlying ? new(text, underlying) : null);
    }

    /// <summary>The contract of a chain's row, under its OCC symbol.</summary>
    public FileOption InChain(RowReader row, ChainColumns chain)
    {
        var (root, underlying) = RootIn(row, chain);
        var right = ChainColumns.RightOf(row[chain.Right.Index]) ?? throw Refuse(row, chain.Right, "is neither a call nor a put. Write C or P.");
        (string Root, DateOnly Expiry, OptionRight Right, double Strike) terms = (root, ExpiryIn(row, chain.Expiry), right, StrikeIn(row, chain.Strike));
        return byTerms.TryGetValue(terms, out var option)
            ? option
            : Remember(byTerms, terms, new(new OccSymbol(root, terms.Expiry, right, terms.Strike).ToString(), underlying));
    }

    public (string Root, string Underlying) RootIn(RowReader row, ChainColumns chain)
    {
        var cell = chain.Root is { } column ? row[column.Index] : reading.Layout.Underlying;
        if (byRoot.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var found))
        {
            return found;
        }

        var written = QuoteNames.Listed(cell)?.Root ?? cell.ToString();
        var root = InstrumentNames.RootOf(written);
        if (root.Length is 0 or > LongestRoot)
        {
            throw reading.Request.Error(
                $"\"{Prose.Clip(written)}\" is no root of an OCC symbol, which has 1 to {LongestRoot} letters or digits. Give the root in a column root, or with --symbol NAME.",
                chain.Root is null ? null : row.Line,
                chain.Root?.Name);
        }

        var any = new OccSymbol(root, new(2000, 1, 3), OptionRight.Call, 1).ToString();
        var underlying = reading.Request.Options!.UnderlyingOf(any) is { } known && reading.Request.Known.Contains(known) ? known : written;
        return Remember(byRoot, cell.ToString(), (root, underlying));
    }

    private static TValue Remember<TKey, TValue>(Dictionary<TKey, TValue> known, TKey key, TValue value) where TKey : notnull
    {
        if (known.Count == MostNames)
        {
            known.Clear();
        }

        return known[key] = value;
    }

    private DateOnly ExpiryIn(RowReader row, TimeColumns expiry) =>
        expiry.TryRead(row, reading.ExpiryOrder ?? DateOrder.Dmy, out var stamp) && stamp.Clock.Year is >= 2000 and < 2100
            ? DateOnly.FromDateTime(stamp.Clock)
            : throw Refuse(row, expiry.Date, "is not a date from 2000 to 2099, as the expiry in an OCC symbol is. Write one as 2024-06-21.");

    private double StrikeIn(RowReader row, Column column) =>
        NumberText.TryRead(row[column.Index], reading.Mark, out var strike) && strike is >= 0.001 and <= LargestStrike
            ? Math.Round(strike, 3)
            : throw Refuse(row, column, "is not a strike from 0.001 to 99999.999, as that in an OCC symbol is. Give it in the units of the underlying's price.");

    private InputException Refuse(RowReader row, Column column, string cause) =>
        reading.Request.Error($"\"{Prose.Clip(row[column.Index])}\" {cause}", row.Line, column.Name);
}

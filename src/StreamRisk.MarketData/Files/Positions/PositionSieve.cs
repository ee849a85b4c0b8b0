using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>
/// Keeps a sheet's positions, and passes over its totals, cash and notes. A row of a known symbol is always a position. Whatever
/// else has a quantity is kept too, unless it shows what it is, so that the caller can refuse it by name.
/// </summary>
internal sealed class PositionSieve(PositionSheet sheet, IReadOnlySet<string> known, List<string> warnings)
{
    private const int Named = 6;

    private readonly RowQuantities quantities = new(sheet);
    private readonly SideMarks sides = new(sheet);
    private readonly ValueSigns values = new(sheet, warnings);
    private readonly List<ListedRow> kept = [];
    private readonly List<ListedRow> unnamed = [];
    private readonly List<string> leftOut = [];
    private double sinceTotal;
    private double overall;
    private StatementPart? part;
    private bool isAmongShorts;

    public List<ListedRow> Sift()
    {
        foreach (var row in sheet.Rows)
        {
            Take(row);
        }

        SettleUnnamed();
        if (leftOut.Count > 0)
        {
            warnings.Add(sheet.Request.Sentence($"taken for no position, and so in no value or risk: {Prose.List(leftOut, Named)}."));
        }

        if (sheet.EventLines.Count > 0)
        {
            warnings.Add(sheet.Request.Sentence("this table is taken for one of trades or other events, and passed over.", sheet.EventLines[0]));
        }

        if (kept.Count == 0)
        {
            warnings.Add(sheet.Request.Sentence("it lists no positions."));
        }

        return kept;
    }

    private static bool HasNoSymbol(ListedRow row) => CellKinds.Of(row.Symbol) is CellKind.Missing or CellKind.Date;

    private static bool IsTotal(ListedRow row) => HasNoSymbol(row) ? row.OtherCells.Any(Labels.MentionsTotal) : Labels.MentionsTotal(row.Symbol);

    // A column "Type" says Cash of every share that was not bought on margin, so only the asset class counts.
    private static bool IsCash(ListedRow row) => HasNoSymbol(row)
        ? row.OtherCells.Any(Labels.MentionsCash)
        : Labels.MentionsCash(row.Symbol) || Labels.MentionsCash(row.AssetClass) || row.Symbol.EndsWith("**", StringComparison.Ordinal)
            || row.Symbol == row.Currency;

    private void Take(ListedRow row)
    {
        FollowHeadings(row);
        if (known.Contains(row.Symbol) && !sheet.Request.Ignore.Contains(row.Symbol))
        {
            Keep(row);
        }
        else if (sheet.Request.Ignore.Contains(row.Symbol) || Labels.IsRemark(row.Row[0]) && row.Quantity is null)
        {
            Count(row);
        }
        else if (IsTotal(row))
        {
            TakeTotal(row);
        }
        else if (IsCash(row))
        {
            Count(row);
            LeaveOut(row);
        }
        else if (NumberText.Guess(row.Header.Quantities.CellOf(row.Row)) is null)
        {
            TakeNote(row);
        }
        else if (HasNoSymbol(row))
        {
            unnamed.Add(row);
        }
        else
        {
            Keep(InKnownSpelling(row));
        }
    }

    private void FollowHeadings(ListedRow row)
    {
        if (row.Part != part)
        {
            part = row.Part;
            isAmongShorts = Labels.HeadsShorts(part.Title);
        }

        if (row.Row.Cells.Where(cell => cell.Length > 0).ToList() is [var heading])
        {
            isAmongShorts = Labels.HeadsShorts(heading) || (isAmongShorts && !Labels.HeadsLongs(heading));
        }
    }

    private ListedRow InKnownSpelling(ListedRow row) =>
        known.Where(symbol => symbol.Equals(row.Symbol, StringComparison.OrdinalIgnoreCase)).ToList() is [var spelled]
            ? row with { Row = row.Row with { Cells = [.. row.Row.Cells.Select((cell, column) => column == row.Header.Symbol ? spelled : cell)] } }
            : row;

    private void Keep(ListedRow row)
    {
        SettleUnnamed();
        if (row.Row.Cells.Skip(row.Header.Row.Cells.Length).Any(cell => cell.Length > 0))
        {
            throw sheet.Request.Error("the row has more cells than the header. A number or a name that holds the separator needs quotes.", row.Line);
        }

        quantities.Check(row);
        if (row.Quantity > 0 && isAmongShorts)
        {
            throw sheet.Request.Error(SideMarks.Unsigned, row.Line);
        }

        sides.Check(row);
        if (!sides.SaysLong(row))
        {
            values.Check(row);
        }

        Count(row);
        kept.Add(row);
    }

    private void Count(ListedRow row)
    {
        sinceTotal += row.Quantity ?? 0;
        overall += row.Quantity ?? 0;
    }

    // SUM and TOTAL SA are shares too, so the user hears of a total that does not add up.
    private void TakeTotal(ListedRow row)
    {
        if (row.Quantity is { } quantity && !IsSum(quantity))
        {
            LeaveOut(row);
        }

        SettleUnnamed();
        sinceTotal = 0;
    }

    private void TakeNote(ListedRow row)
    {
        var mayBeHolding = row.HasNumbers ? row.Row.Cells.Length > row.Header.Quantity : row.Symbol is [_, ..] && !row.Symbol.Any(letter => char.IsLower(letter) || letter == ' ');
        if (mayBeHolding && !Labels.IsRemark(row.Row[0]))
        {
            LeaveOut(row);
        }
    }

    private bool IsSum(double quantity) => ListedRow.Agree(quantity, sinceTotal) || ListedRow.Agree(quantity, overall);

    /// <summary>Rows without a symbol are a total of those above them, or the lots of the last position.</summary>
    private void SettleUnnamed()
    {
        if (unnamed.Count == 0)
        {
            return;
        }

        if (kept is [.., var last] && ListedRow.Agree(ListedRow.Sum(unnamed), last.Quantity!.Value))
        {
            unnamed.ForEach(LeaveOut);
        }
        else if (unnamed.Find(row => !IsSum(row.Quantity ?? double.NaN)) is { } stray)
        {
            throw sheet.Refuse(stray, stray.Header.Symbol, "names nothing, but the row has a quantity. Fill it in, or remove the row.");
        }
        else
        {
            sinceTotal = 0;
        }

        unnamed.Clear();
    }

    private void LeaveOut(ListedRow row)
    {
        var label = HasNoSymbol(row) ? row.OtherCells.FirstOrDefault(Labels.MentionsCash) ?? "a row without a symbol" : row.Symbol;
        leftOut.Add($"{Prose.Clip(label, 40)} (line {row.Line})");
    }
}

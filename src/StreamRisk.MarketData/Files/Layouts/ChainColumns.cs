using StreamRisk.Engine.Ticks;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Pricing.Options;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>The columns of a chain of options: a row for each contract, with its terms, its market and the price of its underlying.</summary>
/// <param name="Root">Null if the request names the one underlying.</param>
/// <param name="Spot">The underlying's price.</param>
internal sealed record ChainColumns(TimeColumns Expiry, Column Right, Column Strike, Column? Root, Column? Spot)
{
    private const string ExpiryNames = "expiry expiration expirationdate expirydate expiredate exdate expdate expirydt maturity";
    private const string RightNames = "type right optiontype callput putcall cpflag cp optiontyp opttype";
    private const string StrikeNames = "strike strikeprice strikepr exerciseprice";
    private const string RootNames = "root optionroot rootsymbol optionsymbol contractsymbol underlyingsymbol underlyingticker underlying symbol ticker actsymbol";
    private const string SpotNames = "underlying underlyingprice underlyinglast underlyingclose activeunderlyingprice spot spotprice stockprice";

    public IEnumerable<Column> Columns => new[] { Expiry.Date, Right, Strike, Root, Spot }.OfType<Column>();

    /// <summary>Null if the table is no chain.</summary>
    public static ChainColumns? Find(FileRequest request, TableHead head)
    {
        Column? Named(string names, Func<Column, bool> fits) =>
            names.Split(' ').SelectMany(name => head.Columns.Where(column => Fields.KeyOf(column.Name) == name)).FirstOrDefault(fits);
        var expiry = Named(ExpiryNames, column => column.Kind != CellKind.Missing);
        var right = Named(RightNames, column => column.Sample.Count(cell => RightOf(cell) is not null) * 2 > column.Sample.Length);
        var strike = Named(StrikeNames, column => column.Kind == CellKind.Number);
        if (expiry is null || right is null || strike is null)
        {
            return null;
        }

        var root = request.SymbolColumn is { } symbols ? head.Require(request, symbols) : Named(RootNames, column => column.Kind == CellKind.Text);
        var spot = request.PriceColumn is { } prices ? head.Require(request, prices) : Named(SpotNames, column => column.MayHoldNumbers);
        return root is not null && root.Sample.Any(cell => NamesNoRoot(request, cell, spot)) ? null : new(TimeColumns.Of(expiry, []), right, strike, root, spot);
    }

    /// <summary>Null for what is neither a call nor a put.</summary>
    public static OptionRight? RightOf(ReadOnlySpan<char> cell) =>
        cell is ['C' or 'c'] or "CE" || cell.Equals("call", StringComparison.OrdinalIgnoreCase) ? OptionRight.Call
        : cell is ['P' or 'p'] or "PE" || cell.Equals("put", StringComparison.OrdinalIgnoreCase) ? OptionRight.Put
        : null;

    // A table that names its contracts is a long one, unless only a chain's column has the underlying's price.
    private static bool NamesNoRoot(FileRequest request, string cell, Column? spot) => QuoteNames.Listed(cell) is null
        ? request.Options!.UnderlyingOf(cell) is not null
        : spot is null || request.Known.Contains(cell);
}

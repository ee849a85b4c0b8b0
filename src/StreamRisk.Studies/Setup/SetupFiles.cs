using StreamRisk.Configuration.Currencies;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Positions;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.Studies.Setup;

/// <summary>A user's prices and positions, read before there is a configuration to say what they hold.</summary>
internal sealed class SetupFiles
{
    private readonly PositionSheet sheet;
    private readonly Dictionary<string, string> priced = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> quotedRoots;

    public SetupFiles(SetupRequest request)
    {
        CheckOnDisk(request.Prices);
        CheckOnDisk(request.Positions);
        sheet = new(request.Positions);

        // The reader's warnings come again when the configuration is loaded.
        var rows = BookRows.Of(sheet, known: new HashSet<string>(), warnings: []);
        Positions = [.. rows.GroupBy(row => row.Symbol).Select(held => StatedPosition.Of(sheet, [.. held]))];
        Accounts = [.. rows.Select(row => row.Account).Where(account => account.Length > 0).Distinct()];
        if (Positions.All(position => position.Quantity == 0))
        {
            throw request.Positions.Error("it lists no positions, so there is nothing to measure. Export the open positions.");
        }

        Prices = OpenPrices(request.Prices);
        foreach (var symbol in Prices.Symbols)
        {
            priced.TryAdd(symbol, symbol);
        }

        CheckPricedRows();
        quotedRoots = [.. Prices.Quotes().Select(quote => QuoteNames.Listed(quote.Symbol)?.Root).OfType<string>()];
        Pairs = [.. Prices.Symbols.Select(symbol => PairName.Of(symbol, IsoCurrencies.Codes)).OfType<PairName>()];
    }

    public PriceFile Prices { get; }

    public IReadOnlyList<StatedPosition> Positions { get; }

    public IReadOnlyList<string> Accounts { get; }

    /// <summary>Those that have prices.</summary>
    public IReadOnlyList<PairName> Pairs { get; }

    /// <summary>Symbols with prices whose rows were taken for cash or for a total, as those of the shares CASH and SUM are.</summary>
    public IEnumerable<string> PricedNonPositions => sheet.Rows
        .Where(row => row.Quantity is not null && row.Symbol != row.Currency && priced.ContainsKey(row.Symbol))
        .Where(IsNamedAsCashOrTotal)
        .Select(row => row.Symbol)
        .Distinct();

    /// <summary>The symbol that has a position's prices or, for an option, its underlying's. Null if there is none.</summary>
    public string? SymbolOf(StatedPosition position)
    {
        if (position.Option is not { Root: var root })
        {
            return priced.GetValueOrDefault(position.Symbol);
        }

        string? SpelledAs(string name) => priced.GetValueOrDefault(name) ?? Prices.Symbols.FirstOrDefault(symbol => Letters(symbol) == Letters(name));
        return SpelledAs(root) ?? SpelledAs(ListedOptions.IndexRoots.GetValueOrDefault(root, root));
    }

    /// <summary>A symbol with prices that differs from this one only in its punctuation or an exchange's suffix, as BRK-B does from BRK.B.</summary>
    public string? Lookalike(string symbol) => Prices.Symbols.FirstOrDefault(other =>
        Letters(other) == Letters(symbol) || Letters(Stem(other)) == Letters(symbol) || Letters(other) == Letters(Stem(symbol)));

    public bool HasQuotesOn(string root) => quotedRoots.Contains(root);

    private static string Letters(string symbol) => string.Concat(symbol.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static string Stem(string symbol) => symbol.Split('.', ' ')[0];

    private static bool IsNamedAsCashOrTotal(ListedRow row) => Labels.MentionsCash(row.Symbol) || Labels.MentionsTotal(row.Symbol);

    private static void CheckOnDisk(FileRequest request)
    {
        if (request.Path == "-" || request.Path.StartsWith("/dev/", StringComparison.Ordinal))
        {
            throw request.Error("a configuration names its files, so this cannot be a pipe. Save it as a file.");
        }
    }

    /// <summary>A row of a symbol that has prices is a position, so a fault in its quantity is an error, and does not make it a note.</summary>
    private void CheckPricedRows()
    {
        var rows = sheet.Rows.Where(row => priced.ContainsKey(row.Symbol) && row.Symbol != row.Currency && !IsNamedAsCashOrTotal(row));
        _ = BookRows.Of(sheet, known: rows.Select(row => row.Symbol).ToHashSet(), warnings: []);
    }

    private PriceFile OpenPrices(FileRequest request)
    {
        if (request.Returns is not null)
        {
            throw request.Error("positions cannot be valued from returns. Give prices, or backtest the returns without a configuration.");
        }

        // A file of one series takes the name of a sole known symbol, whatever it holds. A second name prevents that.
        var held = Positions.Select(position => position.Option?.Root ?? position.Symbol).Distinct(StringComparer.OrdinalIgnoreCase);
        var file = PriceFile.Open(request with
        {
            Known = [.. held, request.Path],
            Absolute = [.. Positions.Where(position => position.IsFuture).Select(position => position.Symbol)],
            Options = new([]),
        });
        return file.HasTimes ? file : throw request.Error("it has no dates. Add a column of them, or name it with --time-column NAME.");
    }
}

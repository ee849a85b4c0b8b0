using System.CommandLine;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.Commands;

/// <summary>The options that say how to read a file of positions. It seldom comes from where the prices do, so it shares none with them.</summary>
internal sealed class StatementOptions
{
    private const string Prefix = "positions-";

    private readonly Option<string> symbolColumn = Text("symbol-column", "name", "The column of symbols.");
    private readonly Option<string> quantityColumn = Text("quantity-column", "name", "The column of quantities.");
    private readonly Option<string> rows = Text("rows", "lots|snapshots", "Whether rows of several dates add up, or only the latest count.");
    private readonly Option<string> dateOrder = Text("date-order", "dmy|mdy|ymd", "As --date-order, for the positions.");
    private readonly Option<string> decimalMark = Text("decimal", "point|comma", "As --decimal, for the positions.");
    private readonly Option<string> encoding = Text("encoding", "name", "As --encoding, for the positions.");
    private readonly Option<string> separator = Text("separator", "char", "As --separator, for the positions.");
    private readonly Option<string> sheet = Text("sheet", "name", "As --sheet, for the positions.");

    /// <summary>Adds the options to the command.</summary>
    public StatementOptions(Command command) =>
        Array.ForEach<Option>([symbolColumn, quantityColumn, rows, dateOrder, decimalMark, encoding, separator, sheet], command.Options.Add);

    public FileRequest Request(ParseResult parsed, string path) => new(path)
    {
        OptionPrefix = Prefix,
        SymbolColumn = parsed.GetValue(symbolColumn),
        QuantityColumn = parsed.GetValue(quantityColumn),
        Rows = parsed.Choice<RowMeaning>(rows),
        DateOrder = parsed.Choice<DateOrder>(dateOrder),
        Decimal = parsed.Choice<DecimalMark>(decimalMark),
        Encoding = parsed.GetValue(encoding),
        Separator = parsed.GetValue(separator),
        Sheet = parsed.GetValue(sheet),
    };

    private static Option<string> Text(string name, string value, string description) => FileOptions.Text($"--{Prefix}{name}", value, description);
}

using System.CommandLine;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.Commands;

/// <summary>The options of every command that reads a file of prices.</summary>
internal sealed class FileOptions
{
    private readonly Option<string[]> columns = new("--columns") { HelpName = "A,B", Description = "Read only these symbols or columns." };
    private readonly Option<int?> last = new("--last") { HelpName = "N", Description = "Keep only the last N returns." };
    private readonly Option<string> returns = Text(
        "--returns", "log|simple|percent|simple-percent", "The file holds returns, not prices. Percent is 100 × log, and simple-percent 100 × simple.");
    private readonly Option<string[]> missing = new("--missing") { HelpName = "A,B", Description = "Further values that stand for a missing one, such as -99.99." };
    private readonly Option<string> dateOrder = Text("--date-order", "dmy|mdy|ymd", "How to read a date such as 01/03/2024.");
    private readonly Option<string> decimalMark = Text("--decimal", "point|comma", "How to read a number such as 1.234.");
    private readonly Option<string> zone = Text(
        "--time-zone", "zone", "The zone of times that name none, such as America/New_York. Default: the calendar's, or UTC.");
    private readonly Option<string> encoding = Text("--encoding", "name", "The encoding of a file that is not Unicode, such as windows-1251.");
    private readonly Option<string> separator = Text("--separator", "char", "The character between cells, or tab, space or none.");
    private readonly Option<string> sheet = Text("--sheet", "name", "The sheet of a workbook.");
    private readonly Option<string> timeColumn = Text("--time-column", "name", "The column of dates or times.");
    private readonly Option<string> symbolColumn = Text("--symbol-column", "name", "The column of symbols.");
    private readonly Option<string> priceColumn = Text("--price-column", "name", "The column of prices or returns.");
    private readonly Option<string> symbol = Text("--symbol", "name", "The symbol of a file of one series. Default: the file's name.");

    /// <summary>Adds the options to the command.</summary>
    public FileOptions(Command command)
    {
        Option[] options =
            [columns, last, returns, missing, dateOrder, decimalMark, zone, encoding, separator, sheet, timeColumn, symbolColumn, priceColumn, symbol];
        Array.ForEach(options, command.Options.Add);
    }

    public FileRequest Request(ParseResult parsed, string path) => new(path)
    {
        Columns = [.. parsed.List(columns).Distinct()],
        Last = parsed.GetValue(last) is < 1 ? throw new InputException("--last takes a number of returns, 1 or more.") : parsed.GetValue(last),
        Returns = parsed.Choice<ReturnKind>(returns),
        Missing = new([.. parsed.List(missing).Distinct()]),
        DateOrder = parsed.Choice<DateOrder>(dateOrder),
        Decimal = parsed.GetValue(decimalMark) switch
        {
            "." => DecimalMark.Point,
            "," => DecimalMark.Comma,
            _ => parsed.Choice<DecimalMark>(decimalMark),
        },
        Zone = parsed.GetValue(zone) is { } name
            ? Zones.Find(name)
                ?? throw new InputException($"--time-zone: there is no zone {Prose.Clip(name)}. Give an IANA name such as America/New_York, or UTC.")
            : null,
        Encoding = parsed.GetValue(encoding),
        Separator = parsed.GetValue(separator),
        Sheet = parsed.GetValue(sheet),
        TimeColumn = parsed.GetValue(timeColumn),
        SymbolColumn = parsed.GetValue(symbolColumn),
        PriceColumn = parsed.GetValue(priceColumn),
        Symbol = parsed.GetValue(symbol),
    };

    public static Option<string> Text(string name, string value, string description) => new(name) { HelpName = value, Description = description };
}

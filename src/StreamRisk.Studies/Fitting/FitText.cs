using Spectre.Console;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Fitting;

internal sealed record TextTable(string Title, string[] Headers, string[][] Rows, string Note)
{
    public Html[] ToHtml() => [Blocks.Table(Headers, Rows.Select(row => Array.ConvertAll(row, cell => (Html)cell))), Blocks.Note(Note)];
}

/// <summary>The words and tables of a result, which the terminal and the report both show.</summary>
internal sealed record FitText(
    string Title, string Subtitle, string Headline, IReadOnlyList<string> Problems, IReadOnlyList<string> Warnings, TextTable[] Tables)
{
    private Tone Tone => Problems.Count > 0 ? Tone.Bad : Warnings.Count > 0 ? Tone.Warning : Tone.Good;

    public ReportPage ToPage()
    {
        var page = new ReportPage(Title, Subtitle).Section("Verdict", Blocks.Verdict(Tone, Headline, Problems.Concat(Warnings)));
        return Tables.Aggregate(page, (longer, table) => longer.Section(table.Title, table.ToHtml()));
    }

    public void Print()
    {
        var console =
            AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Out), Ansi = Console.IsOutputRedirected ? AnsiSupport.No : AnsiSupport.Detect });
        if (Console.IsOutputRedirected)
        {
            console.Profile.Width = short.MaxValue;
        }

        console.WriteLine(
            Headline, new Style(Tone switch { Tone.Bad => Color.Red, Tone.Warning => Color.Yellow, _ => Color.Green }, decoration: Decoration.Bold));
        foreach (var finding in Problems.Concat(Warnings))
        {
            console.WriteLine($"- {finding}");
        }

        console.WriteLine($"\n{string.Concat(Title.Where(letter => !char.IsControl(letter)))}: {Subtitle}");
        foreach (var table in Tables)
        {
            var grid = new Table().Border(TableBorder.Horizontal);
            grid.AddColumns([.. table.Headers.Select((header, i) =>
                new TableColumn(new Text(header)) { Alignment = i == 0 ? Justify.Left : Justify.Right, Padding = new(0, 0, 1, 0) })]);
            Array.ForEach(table.Rows, row => grid.AddRow(row.Select(cell => new Text(cell))));
            console.WriteLine($"\n{table.Title}", new Style(decoration: Decoration.Bold));
            console.Write(grid);
            console.WriteLine(table.Note, new Style(decoration: Decoration.Dim));
        }
    }
}

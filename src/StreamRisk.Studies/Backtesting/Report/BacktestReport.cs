using StreamRisk.MarketData;
using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Backtesting.Output;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Studies.Backtesting.Results;
using StreamRisk.Studies.Reports;
using static StreamRisk.Studies.Reports.Blocks;

namespace StreamRisk.Studies.Backtesting.Report;

/// <summary>Writes <c>report.html</c> and the two charts beside it.</summary>
internal sealed class BacktestReport(BacktestResult result, Manifest manifest, IReadOnlyList<string> warnings)
{
    private const int MostBooksInDetail = 12, MostPanels = 10, PanelHeight = 320;

    // The books that did worst are those that a reader will look for.
    private readonly List<BookResult> detailed = result.Judged.Count <= MostBooksInDetail
        ? [.. result.Judged]
        : [result.Judged[0], .. result.Judged.Skip(1).OrderByDescending(book => book.Entries[0].Verdict.Grade).Take(MostBooksInDetail - 1)];

    public void Write(OutputFolder folder)
    {
        var charts = detailed.ConvertAll(book => new BookCharts(book));
        File.WriteAllBytes(folder[ResultFiles.VarChart],
            Chart.Stack([.. charts.SelectMany(book => book.VarAgainstPnl()).Take(MostPanels)], heightOfEach: PanelHeight));
        File.WriteAllBytes(folder[ResultFiles.BreachChart],
            Chart.Stack([.. charts.SelectMany(book => new[] { book.BreachesOverTime(), book.BreachTimes() }).Take(MostPanels)]));
        File.WriteAllText(folder[ResultFiles.Report], Page().ToString());
    }

    private ReportPage Page()
    {
        var page = new ReportPage($"Backtest of {manifest.Input.Name}", Scope())
            .Section("Verdict", [.. AdviceBlocks.Overall(result), .. Verdicts()])
            .Section("VaR against P&L", ByBook(
                book => [Image(Chart.Stack([.. new BookCharts(book).VarAgainstPnl()], heightOfEach: PanelHeight), $"VaR against P&L of {book.Name}")]))
            .Section("Breaches", [.. ByBook(Breaches), Note(Guide.Breaches)])
            .Section("Tests", [.. ByBook(book => new BookTables(book).Tests()), Note(Guide.Tests)]);
        if (result.Summaries.Count > 1)
        {
            page.Section("Models compared", [Paragraph(Guide.Comparisons), .. ByBook(book => [new BookTables(book).Comparisons()])]);
        }

        if (result.Universes.Any(universe => universe.Plan.ScoresSteps))
        {
            page.Section("Within the day", [Paragraph(IntradayBlocks.Explanation), .. ByBook(book => new IntradayBlocks(book).All())]);
        }

        var vines = result.Universes.SelectMany(universe => universe.Shown.Where(model => model.Card is not null).Select(model =>
            (Name: model.Contender.Label + (result.Universes.Count > 1 ? $" of {universe.Plan.Settings.Name}" : ""), Card: model.Card!))).ToList();
        if (vines.Count > 0)
        {
            page.Section("The vine's first tree", FirstOpen(vines, vine => vine.Name, vine => ModelBlocks.FirstTree(vine.Name, vine.Card)));
        }

        return page
            .Section("Attribution", [Paragraph(Guide.Attribution), .. ByBook(Attribution)])
            .Section("The run", [.. FirstOpen(result.Universes, universe => universe.Plan.Settings.Name, Run), Note(Guide.Run)]);
    }

    private string Scope()
    {
        var (book, symbols) = (result.Judged[0], result.Universes.SelectMany(universe => universe.Plan.Settings.Symbols).Distinct().Count());
        var (times, tables) = (book.Entries.MaxBy(entry => entry.Headline.Times.Count)!.Headline.Times, new BookTables(book));
        var span = book.Plan.File.HasTimes ? $", from {tables.When(times[0])} to {tables.When(times[^1])}" : "";
        return $"{Prose.Count(result.Summaries.Count, "model")}, {Prose.Count(result.Judged.Count, "book")} and {Prose.Count(symbols, "symbol")}. "
            + $"{Prose.Count(times.Count, "forecast")} of {book.Name} scored out of sample{span}.";
    }

    private IEnumerable<Html> Verdicts()
    {
        foreach (var summary in result.Summaries)
        {
            var more = summary.Reasons.Count() - TerminalSummary.MostReasons;
            string[] rest = more > 0 ? [$"And {more} more, in {ResultFiles.Metrics}."] : [];
            yield return Verdict(
                BookTables.ToneOf(summary.Grade), $"{summary.Model}: {summary.Words}", [.. summary.Reasons.Take(TerminalSummary.MostReasons), .. rest]);
        }

        if (warnings.Count > 0)
        {
            yield return Verdict(Tone.Neutral, "About the data", warnings);
        }

        yield return result.Judged.Count == 1 ? Standings(result.Judged[0]) : Grades();
        foreach (var block in AdviceBlocks.ByBook(result))
        {
            yield return block;
        }

        yield return Note(Guide.Verdicts(result.Family.Count)
            + (detailed.Count < result.Judged.Count ? $" Below are {detailed.Count} of the books: the first, and those that did worst." : ""));
    }

    private Html Grades()
    {
        var models = result.Summaries.Select(summary => summary.Model).ToList();
        Html Cell(BookResult book, string model) => book.Entries.FirstOrDefault(entry => entry.Label == model) is { } entry ? Graded(entry) : "";
        return Table(["Book", .. models], result.Judged.Select(book => (Html[])[book.Name, .. models.Select(model => Cell(book, model))]));
    }

    private static Html Graded(ModelRecord entry) => Badge(BookTables.ToneOf(entry.Verdict.Grade), BookTables.Label(entry.Verdict));

    private static Html Standings(BookResult book) => Table(
        [$"At {Fault.Percent(book.Confidence)}, lowest loss first", "Breaches", "Expected", "Pinball loss", "FZ loss",
            "Median VaR ÷ that of hs", "Verdict"],
        book.Entries.OrderBy(entry => entry.Headline.Statistics.Pinball ?? double.MaxValue).Select(entry => (Html[])
        [
            entry.Label, Numbers.Fixed(entry.Headline.Statistics.Breaches, 0), Numbers.Fixed(entry.Headline.Statistics.ExpectedBreaches, 1),
            Numbers.Significant(entry.Headline.Statistics.Pinball), Numbers.Fixed(entry.Headline.Statistics.FisslerZiegel, 4),
            Flagged(entry.FailedScale ? Tone.Bad : Tone.Neutral, Numbers.Fixed(entry.Scale?.Ratio, 2)), Graded(entry),
        ]));

    private static IEnumerable<Html> Breaches(BookResult book)
    {
        var (charts, tables) = (new BookCharts(book), new BookTables(book));
        Html?[] blocks =
        [
            charts.BreachesOverTime().Inline(), charts.BreachTimes().Inline(height: 90 + 28 * book.Entries.Count),
            tables.BreachesByPeriod(), tables.WorstBreaches(),
        ];
        return blocks.OfType<Html>();
    }

    private static IEnumerable<Html> Attribution(BookResult book) =>
        book.Entries.FirstOrDefault(entry => entry.Attribution is [.., { Contributions.Count: > 0 }]) is { } entry
            ? [new BookCharts(book).Attribution(entry).Inline(), new BookTables(book).Attribution(entry)]
            : [Note("The book holds nothing at the last bar.")];

    private IEnumerable<Html> Run(UniverseResult universe)
    {
        var (plan, settings) = (universe.Plan, universe.Plan.Settings);
        var rows = settings.Schedule is RowSchedule;
        var changes = plan.PositionTable is { } table ? $", with the positions of {Path.GetFileName(table.Request.Path)}" : "";
        return
        [
            .. ModelBlocks.Fits(universe),
            Facts(
            [
                ("Input", plan.File.Description.Replace(plan.File.Request.Path, manifest.Input.Name, StringComparison.Ordinal)),
                ("SHA-256 of the input", manifest.Input.Sha256),
                ("Books", rows ? "Equal weights of a value of 1, restored on each bar" : $"As configured for {settings.Name}, in {settings.Currency}{changes}"),
                ("Bars", rows ? "Each row of the file" : settings.Schedule.Length.ToString()),
                ("Training", plan.Training is { } training ? $"The first {Prose.Count(training.Returns, "return")}, which are not scored"
                    : plan.History is { } history
                        ? $"The history in {Path.GetFileName(history.Request.Path)}"
                        : "None: the models start cold, as the monitor would"),
                ("P&L", settings.Linear ? "Exposure × log return" : "Exposure × simple return"),
                ("Program", $"StreamRisk {manifest.Version}, seed {plan.Contenders[0].Spec.Seed}"),
            ]),
        ];
    }

    private IEnumerable<Html> ByBook(Func<BookResult, IEnumerable<Html>> blocks) => FirstOpen(detailed, book => book.Name, blocks);

    private static IEnumerable<Html> FirstOpen<T>(IReadOnlyList<T> items, Func<T, string> name, Func<T, IEnumerable<Html>> blocks) =>
    [
        .. items.Count > 1 ? [Subheading(name(items[0]))] : Array.Empty<Html>(),
        .. blocks(items[0]),
        .. items.Skip(1).Select(item => Folded(name(item), blocks(item))),
    ];
}

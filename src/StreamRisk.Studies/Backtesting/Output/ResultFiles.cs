using StreamRisk.Contracts;
using StreamRisk.MarketData.Files;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Specification;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Studies.Backtesting.Output;

/// <summary>The names of a backtest's files, and the writing of its CSV and JSON. None holds a clock time, so a seed gives the same bytes.</summary>
internal sealed class ResultFiles(BacktestResult result, OutputFolder folder)
{
    public const string Series = "var_es_timeseries.csv", Summary = "backtest_summary.csv", Metrics = "metrics.json";
    public const string Attribution = "tail_risk_attribution.csv", AttributionOverTime = "tail_risk_attribution_timeseries.csv";
    public const string Scale = "scale_sanity.json", StaticCard = "vine_model_card_static.json", GasCard = "vine_model_card_gas.json";
    public const string VarChart = "var_forecasts.png", BreachChart = "breaches.png", Report = "report.html", Forecasts = "forecasts.jsonl";

    public static IReadOnlyList<string> Always { get; } =
        [Series, Summary, Metrics, Attribution, AttributionOverTime, Scale, StaticCard, GasCard, VarChart, BreachChart, Report];

    private IEnumerable<Track> Tracks => result.Entries.SelectMany(item => item.Entry.Tracks);

    public void Write(IReadOnlyList<string> warnings)
    {
        var byFile = from item in result.Entries
                     from track in item.Entry.Tracks
                     group track by track.Horizon == item.Book.Horizon ? Series : $"var_es_timeseries_h{track.Horizon}.csv";
        foreach (var tracks in byFile)
        {
            WriteSeries(tracks.Key, "time", tracks);
        }

        if (result.Universes.Any(universe => universe.Plan.ScoresSteps))
        {
            WriteSeries(IntradayFile.Name, "asOf", result.Books.SelectMany(book => book.Steps).Select(steps => steps.All));
        }

        WriteSummary();
        WriteAttribution(Attribution, samples => samples.TakeLast(1));
        WriteAttribution(AttributionOverTime, samples => samples);
        WriteMetrics(warnings);
        WriteScale();
        WriteCard(StaticCard, ModelKind.Vine);
        WriteCard(GasCard, ModelKind.GasVine);
    }

    private void WriteSeries(string name, string timeColumn, IEnumerable<Track> tracks)
    {
        using var csv = new CsvWriter(folder[name], timeColumn, "book", "model", "confidence", "var", "es", "pnl", "breach");
        foreach (var track in tracks)
        {
            foreach (var (time, outcome) in track.Times.Zip(track.Outcomes))
            {
                csv.Row(time, track.Book, track.Model, track.Confidence.Level, outcome.Var, outcome.Es, outcome.Pnl, outcome.Breached);
            }
        }
    }

    private void WriteSummary()
    {
        using var csv = new CsvWriter(folder[Summary], SummaryColumns.All.Select(column => column.Name));
        foreach (var track in Tracks)
        {
            csv.Row([.. SummaryColumns.All.Select(column => column.Value(track))]);
        }
    }

    private void WriteAttribution(string name, Func<IReadOnlyList<Forecast>, IEnumerable<Forecast>> choose)
    {
        using var csv = new CsvWriter(
            folder[name], "time", "book", "model", "confidence", "symbol", "exposure", "component_var", "component_es", "es_share");
        var chosen = from item in result.Entries from forecast in choose(item.Entry.Attribution) select (item.Book, item.Entry, forecast);
        foreach (var (book, entry, forecast) in chosen)
        {
            var total = forecast.Contributions.Sum(part => part.Es);
            foreach (var part in forecast.Contributions.OrderBy(part => part.Symbol, StringComparer.Ordinal))
            {
                csv.Row(forecast.AsOf, book.Name, entry.Label, book.Confidence.Level, part.Symbol, part.Exposure, part.Var, part.Es, part.Es / total);
            }
        }
    }

    private void WriteMetrics(IReadOnlyList<string> warnings) => JsonFile.Write(folder[Metrics], new
    {
        Verdicts = result.Entries.Select(item => VerdictFields.Of(item.Book, item.Entry)),
        Tests = VerdictFields.Of(result.Family),
        Recommendation = VerdictFields.Of(result.Recommendation, book: null),
        BookRecommendations = result.ByBook.Select(item => VerdictFields.Of(item.Recommendation, item.Book.Name)),
        Statistics = Tracks.Select(SummaryColumns.Fields),
        DieboldMariano = result.Books.SelectMany(book => book.Comparisons).Select(test => new
        {
            test.Track.Book,
            Confidence = test.Track.Confidence.Level,
            test.Track.Horizon,
            test.Track.Model,
            Against = test.Against.Model,
            test.Pinball,
            test.FisslerZiegel,
        }),
        Intraday = result.Books.SelectMany(book => book.Steps.Select(steps => IntradayFile.Fields(book, steps))),
        Fits = from universe in result.Universes
               from model in universe.Shown
               let label = model.Contender.Label
               select new { Universe = universe.Plan.Settings.Name, Model = label, Adopted = model.FitsAdopted, Refused = model.FitsRefused.Count },
        Warnings = warnings,
    });

    private void WriteScale() => JsonFile.Write(folder[Scale], new
    {
        Passed = result.ScalePassed,
        ScaleCheck.Limit,
        Checks = result.Entries.Where(item => item.Entry.Model.Contender.Spec.Kind != ModelKind.Hs).Select(item => new
        {
            Book = item.Book.Name,
            Model = item.Entry.Label,
            Confidence = BookResult.ScaleLevel(item.Book.Plan).Level,
            item.Entry.Scale?.MedianVar,
            item.Entry.Scale?.MedianHsVar,
            item.Entry.Scale?.Ratio,
            Passed = item.Entry.Model.Contender.IsVine && item.Entry.Scale?.Ratio is not null ? !item.Entry.FailedScale : (bool?)null,
        }),
    });

    private void WriteCard(string name, ModelKind kind)
    {
        var runs = result.Universes.SelectMany(
            universe => universe.Shown.Where(model => model.Contender.Spec.Kind == kind).Select(model => (universe, model))).ToList();
        var cards = runs.Where(run => run.model.Card is not null).Select(run => new
        {
            Universe = run.universe.Plan.Settings.Name,
            Model = run.model.Contender.Label,
            Vine = run.model.Card,
            Marginals = run.model.Marginals.Values.Select(
                fit => new { fit.Symbol, fit.Model, fit.Time, fit.Observations, fit.Parameters, fit.Diagnostics }),
        }).ToList();
        var note = cards.Count > 0
            ? "As the model stood at the last bar."
            : runs.Count > 0 ? "No vine was adopted." : $"No {Names.Of(kind)} was run. Name it in --models.";
        JsonFile.Write(folder[name], new { Name = Names.Of(kind), Note = note, Cards = cards });
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Studies.Backtesting.Plans;

namespace StreamRisk.Studies.Backtesting.Output;

/// <summary>All that decides a backtest's results, for its manifest. A configuration may hold secrets, so it stands as a hash.</summary>
internal static class RunSettings
{
    public static JsonObject Of(BacktestRequest request, IReadOnlyList<UniversePlan> plans)
    {
        var settings = Common(request, plans);
        if (request.File.Missing.Words.Count > 0)
        {
            settings["reading"]!["missing"] = JsonSerializer.SerializeToNode(request.File.Missing.Words, JsonFile.Options);
        }

        foreach (var (index, plan) in plans.Index().Where(each => each.Item.ScoresSteps))
        {
            settings["universes"]![index]!["intraday"] = plan.Settings.Intraday!.Steps.Length.ToString();
        }

        foreach (var (index, plan) in plans.Index())
        {
            AddTerms(settings["universes"]![index]!, plan);
        }

        if (plans[0].PositionTable is { } positions)
        {
            settings["positions"] = JsonSerializer.SerializeToNode(SourceFile.Of(positions), JsonFile.Options);
        }

        return settings;
    }

    /// <summary>Those of the options and bonds that are ever held, and of the curves.</summary>
    private static void AddTerms(JsonNode universe, UniversePlan plan)
    {
        var names = new InstrumentNames(plan.Settings);
        var held = plan.Held.Select(held => names.KeyOf(held.Symbol)).Distinct().Where(name => names.TermsOf(name) is not null);
        var terms = new SortedDictionary<string, DerivedTerms?>(held.ToDictionary(name => name, names.TermsOf), StringComparer.Ordinal);
        if (terms.Count > 0)
        {
            universe["instruments"] = JsonSerializer.SerializeToNode(terms, JsonFile.Options);
        }

        if (plan.Settings.Curves.Count > 0)
        {
            var curves = plan.Settings.Curves.ToDictionary(
                curve => curve.Key, curve => new { curve.Value.Quotes, Tenors = curve.Value.Tenors.ToDictionary(point => point.Tenor.ToString(), point => point.Symbol) });
            universe["curves"] = JsonSerializer.SerializeToNode(curves, JsonFile.Options);
        }
    }

    private static JsonObject Common(BacktestRequest request, IReadOnlyList<UniversePlan> plans) => JsonSerializer.SerializeToNode(new
    {
        Config = request.Config is null ? null : SourceFile.Of(request.Config),
        Reading = Reading(request.File),
        Universes = plans.Select(plan => new
        {
            plan.Settings.Name,
            plan.Settings.Symbols,
            Bar = plan.Settings.Schedule.Length.ToString(),
            Train = plan.Training?.Returns ?? 0,
            History = plan.History is null ? null : SourceFile.Of(plan.History),
            plan.Settings.Linear,
            Confidence = plan.Settings.Confidences.Select(confidence => confidence.Level),
            plan.Settings.Horizons,
            Books = plan.Settings.Books.Select(book => new { book.Name, book.Rebalanced, book.Positions }),
            Models = plan.Contenders.Where(contender => contender.Shown).Select(contender => new { contender.Label, contender.Spec }),
        }),
    }, JsonFile.Options)!.AsObject();

    private static object Reading(FileRequest file) => new
    {
        file.Columns,
        file.Last,
        file.Returns,
        file.DateOrder,
        file.Decimal,
        TimeZone = file.Zone?.Id,
        file.Encoding,
        file.Separator,
        file.Sheet,
        file.TimeColumn,
        file.SymbolColumn,
        file.PriceColumn,
        file.Symbol,
    };
}

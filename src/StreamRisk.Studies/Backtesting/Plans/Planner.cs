using StreamRisk.Configuration;
using StreamRisk.Configuration.Coverage;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Positions;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Models.Baselines;
using StreamRisk.Models.Specification;

namespace StreamRisk.Studies.Backtesting.Plans;

/// <summary>Reads and checks all the input, before anything is run or written.</summary>
internal sealed class Planner(BacktestRequest request, TextWriter log)
{
    private const string Portfolio = "portfolio";
    private const double LeastSplit = 1.85;
    private const int MostSplitWarnings = 5, FewestReturns = 2 * EwmaCovariance.MinimumReturns;

    /// <summary>What is doubtful but no error. Each has been logged.</summary>
    public List<string> Warnings { get; } = [];

    public IReadOnlyList<UniversePlan> Plan() => request switch
    {
        { Config: { } path } => Configured(path),
        { Positions: null } => [EqualWeights()],
        _ => throw new InputException("--positions needs --config, which gives the symbols and the length of a bar. Its books may be {}."),
    };

    private UniversePlan EqualWeights()
    {
        var contenders = request.Contenders(new ModelSpec(), []);
        var file = Open(request.File);
        var rows = Distinct(file.Ticks().Select(tick => tick.Time));
        var training = Train(file, rows, request.Train ?? DefaultTraining(file, rows, contenders));
        if (RowSchedule.AreTicks(rows))
        {
            throw file.Request.Error("the rows are ticks, not bars. Add --config, which gives the length of a bar and the books.");
        }

        WarnOfSplits(file);
        var settings = new UniverseSettings
        {
            Name = Portfolio,
            Symbols = file.Symbols,
            Schedule = new RowSchedule(rows),
            Books = [new(Portfolio, file.Symbols.ToDictionary(symbol => symbol, _ => 1.0 / file.Symbols.Count)) { Rebalanced = true }],
            Lateness = TimeSpan.Zero,
            FilterBadPrints = false,
            WatchSplits = false,
        };
        return new(Overridden(settings), contenders, file, training, History: null);
    }

    /// <summary>Without a configuration every move counts as it stands, so the user must hear of one that may be no loss.</summary>
    private void WarnOfSplits(PriceFile file)
    {
        var (prices, found) = (new double[file.Symbols.Count], 0);
        foreach (var (symbol, time, price) in file.Ticks())
        {
            var ratio = prices[symbol] > 0 ? price / prices[symbol] : 1;
            prices[symbol] = price;
            if (Math.Max(ratio, 1 / ratio) > LeastSplit && found++ < MostSplitWarnings)
            {
                var move = FormattableString.Invariant($"{Prose.Clip(file.Symbols[symbol])} moves by {ratio - 1:+0%;-0%}");
                var when = file.HasTimes ? FormattableString.Invariant($"on {time:yyyy-MM-dd}") : "in one row";
                Warn($"{move} {when}, and this is taken as it stands. If it is a split, use adjusted prices, or declare it in a --config.");
            }
        }
    }

    private List<UniversePlan> Configured(string config)
    {
        var table = request.Positions is { } path ? new PositionTable(new(path) { DateOrder = request.File.DateOrder, Decimal = request.File.Decimal }) : null;
        var monitor = ConfigurationFile.Load(config, table);
        monitor.Warnings.ToList().ForEach(Warn);
        List<UniversePlan> plans = [];
        List<string> refusals = [];
        var dated = table is null ? null : new PositionHistory(table, [.. monitor.Universes.Select(universe => universe.Settings)]);
        dated?.Warnings.ForEach(Warn);
        var options = new OptionNaming([.. monitor.Universes.Select(universe => universe.Settings)]);
        foreach (var universe in monitor.Universes)
        {
            var settings = Overridden(dated?.WithBooks(universe.Settings) ?? universe.Settings);
            var contenders = request.Contenders(universe.Settings.Model, universe.Settings.Challengers);
            var file = Open(universe.Apply(request.File with { Options = options }));
            var use = new FileUse(settings, file, DateTime.MaxValue);
            if (use.Fault is { } fault)
            {
                refusals.Add(file.Request.Sentence(fault));
                continue;
            }

            var plan = new UniversePlan(settings, contenders, file, Training: null, History: null)
            {
                Positions = dated?.In(settings, file) ?? [],
                PositionTable = table,
            };
            var absent = settings.Symbols.Except(file.Symbols).ToList();
            var lack = file.Request.Sentence(
                $"there are no prices of {Prose.List(absent)}, of the universe {Prose.Clip(settings.Name)}. There are: {Prose.List(file.Symbols)}.");
            var needs = new FactorNeeds(settings, absent);
            if (absent.Count > 0 && plan.Held.GroupBy(held => held.Book, held => held.Symbol).All(names => names.Any(needs.LacksFactor)))
            {
                refusals.Add(lack);
                continue;
            }

            if (absent.Count > 0)
            {
                Warn(lack);
            }

            UnitCheck.Enforce(settings, file, log);
            WarnOfMisfit(use, plan);
            WarnOfNoQuotes(needs, plan);
            plans.Add(Trained(WithoutLatePositions(plan), request.Train is null ? universe.OpenHistory(log)?.File : null));
        }

        if (plans.Count == 0)
        {
            throw new InputException(string.Join('\n', refusals));
        }

        refusals.ForEach(refusal => Warn($"{refusal} That universe is left out."));
        return plans;
    }

    private UniversePlan WithoutLatePositions(UniversePlan plan)
    {
        var end = plan.Settings.Schedule.After(plan.File.Last.AddTicks(-1)).End;
        var late = plan.Positions.Count(position => position.Time > end);
        if (late > 0)
        {
            Warn(plan.PositionTable!.Request.Sentence($"passed over, for coming after the last bar of the prices: {Prose.Count(late, "row")}."));
        }

        return plan with { Positions = [.. plan.Positions.SkipLast(late)] };
    }

    private void WarnOfMisfit(FileUse use, UniversePlan plan)
    {
        var settings = plan.Settings;
        var file = plan.File;
        var name = Prose.Clip(settings.Name);
        var inUnits = settings.Books.Where(book => !book.Rebalanced).Select(book => book.Name).ToHashSet();
        if (file.Request.Returns is not null && plan.Held.Any(held => inUnits.Contains(held.Book)))
        {
            Warn(file.Request.Sentence(
                $"it holds returns, so the quantities of {name} are valued at an index that starts at 100, and not at real prices. "
                + "Give prices, or give amounts of money and set rebalanced: true."));
        }

        foreach (var doubt in use.Doubts)
        {
            Warn(file.Request.Sentence(doubt));
        }

        if (use.Symbols.Sum(symbol => symbol.OutOfSession) is > 0 and var outside)
        {
            log.WriteLine(file.Request.Sentence($"outside the sessions of {name}, and so in no bar: {Prose.Count(outside, "price")}."));
        }
    }

    private void WarnOfNoQuotes(FactorNeeds needs, UniversePlan plan)
    {
        if (plan.File.QuoteCount == 0 && plan.Held.Select(held => held.Symbol).Distinct().Where(needs.NeedsQuotes).ToList() is [_, ..] unquoted)
        {
            Warn(plan.File.Request.Sentence(
                $"it has no quotes of options, from which {Prose.List(unquoted, 3)} would take their volatility. Add quotes, or give them a volatility under instruments."));
        }
    }

    private UniversePlan Trained(UniversePlan plan, PriceFile? history)
    {
        var (settings, contenders, file, _, _) = plan;
        var coversFile = history?.Last >= file.Last;
        if (!coversFile && request.Train is null or 0)
        {
            return plan with { History = history };
        }

        var bars = Distinct(file.TicksOf(settings.Symbols)
            .Select(tick => settings.Schedule.TryLocate(tick.Time, out var bar) ? bar.End : (DateTime?)null).OfType<DateTime>());
        var training = Train(file, bars, request.Train ?? DefaultTraining(file, bars, contenders));
        if (coversFile)
        {
            Warn($"The history of {Prose.Clip(settings.Name)} reaches the end of the file, so it is not used: "
                + $"the file's first {Prose.Count(training!.Value.Returns, "return")} train the models.");
        }

        return plan with { Training = training };
    }

    /// <summary>A whole window, unless that would leave less than half of the file to score.</summary>
    private static int DefaultTraining(PriceFile file, DateTime[] bars, IReadOnlyList<Contender> contenders) => bars.Length > FewestReturns
        ? Math.Min(contenders[0].Spec.Window, (bars.Length - 1) / 2)
        : throw TooShort(file, bars, $"a backtest needs {FewestReturns} at the very least.");

    private static Training? Train(PriceFile file, DateTime[] bars, int returns) => returns < bars.Length - 1
        ? returns == 0 ? null : new(returns, bars[returns])
        : throw TooShort(file, bars, $"--train {returns} leaves none to score. Lower --train, or give a longer history.");

    private static InputException TooShort(PriceFile file, DateTime[] bars, string why) =>
        file.Request.Error($"there are only {Prose.Count(Math.Max(bars.Length - 1, 0), "return")}, and {why}");

    private static DateTime[] Distinct(IEnumerable<DateTime> times) => [.. times.Distinct()];

    private UniverseSettings Overridden(UniverseSettings settings) =>
        settings with
        {
            Linear = settings.Linear || request.Linear,
            Horizons = request.Horizons.Count > 0 ? request.Horizons : settings.Horizons,
            Challengers = [],
        };

    private PriceFile Open(FileRequest wanted)
    {
        var file = PriceFile.Open(wanted);
        file.Announce(log);
        Warnings.AddRange(file.Warnings);
        return file;
    }

    private void Warn(string warning)
    {
        log.WriteLine($"Warning: {warning}");
        Warnings.Add(warning);
    }
}

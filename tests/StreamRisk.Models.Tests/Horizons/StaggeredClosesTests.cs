using MathNet.Numerics.Statistics;
using StreamRisk.Models.Horizons;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Rolling;
using StreamRisk.Numerics.Sampling;
using static System.FormattableString;

namespace StreamRisk.Models.Tests.Horizons;

public class StaggeredClosesTests(ITestOutputHelper log)
{
    private const int Window = 1000;
    private static readonly bool IsLong = Environment.GetEnvironmentVariable("STREAMRISK_LONG") is { Length: > 0 };
    private static readonly WorldMarket TokyoAndNewYork = new(new(6, 1), new(21, 1));

    // Tokyo, Frankfurt and New York, and a currency that is fixed at noon and falls when they rise.
    private static readonly WorldMarket ThreeZones = new(new(6, 0.9), new(16, 0.9), new(21, 0.95), new(12, -0.6));

    public static TheoryData<string> Kinds => ["gas-vine", "vine", "dcc", "fhs", "ewma", "hs"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void One_asset_in_two_cities_has_its_true_risk_long_and_hedged(string kind) =>
        AssertTrueOnAverage(kind, TokyoAndNewYork, holidayRate: 0, [1, 1], [1, -1]);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void So_have_three_zones_and_a_currency_with_holidays(string kind) =>
        AssertTrueOnAverage(kind, ThreeZones, holidayRate: 0.04, [1, 1, 1, 0], [1, 0, -1, 0], [0, 1, -1, 0], [1, 0, 0, 1]);

    [Fact]
    public void So_have_two_markets_of_more_shares_than_there_are_portfolios()
    {
        var market = new WorldMarket([.. Enumerable.Repeat(new Quoted(6, 0.7), 30), .. Enumerable.Repeat(new Quoted(21, 0.7), 30)]);
        double[] Book(double tokyo, double newYork) => [.. Enumerable.Repeat(tokyo, 30), .. Enumerable.Repeat(newYork, 30)];
        AssertTrueOnAverage("hs", market, holidayRate: 0, Book(1, 1), Book(1, -1), Book(1, 0));
    }

    [Fact]
    public void Each_symbol_keeps_its_own_scenarios()
    {
        var paired = Paired(ThreeZones.Days(Window, seed: 1), horizon: 10);
        var plain = Independent(4);
        Assert.NotEqual(plain.Rows[0], paired.Rows[0]);
        Assert.All(plain.Rows.Zip(paired.Rows), row => Assert.Equal(row.First.Order(), row.Second.Order()));
    }

    [Fact]
    public void One_bar_is_left_as_it_is() => Assert.Equal(Independent(4).Rows, Paired(ThreeZones.Days(Window, seed: 1), horizon: 1).Rows);

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 0.1)]
    [InlineData(200, 0.02)]
    public void A_market_that_closes_at_one_hour_is_left_as_it_is(int symbols, double holidayRate)
    {
        var market = new WorldMarket([.. Enumerable.Repeat(new Quoted(21, 0.95), symbols)]);
        Assert.Equal(Independent(symbols).Rows, Paired(market.Days(Window, seed: 2, holidayRate), horizon: 10).Rows);
    }

    [Fact]
    public void A_twin_a_constant_and_a_symbol_without_returns_do_no_harm()
    {
        var days = TokyoAndNewYork.Days(Window, seed: 3);
        var without = Var(Trained("hs", days).Simulate(new BarSlot[10])!, [1, -1]);
        var scenarios = Trained("hs", [.. days.Select(day => new[] { day[0], day[1], day[1], 0, double.NaN })]).Simulate(new BarSlot[10])!;
        Assert.Equal(1, Var(scenarios, [1, -1, 0, 1, 1]) / without, 0.02);
        Assert.Equal(0, Var(scenarios, [0, 1, -1, 0, 0]), 1e-5);
    }

    [Fact]
    public void A_restored_model_gives_the_same_scenarios_as_one_that_forecast_on_every_bar()
    {
        var days = ThreeZones.Days(Window + 5, seed: 4, holidayRate: 0.04);
        var model = Trained("ewma", days[..Window]);
        foreach (var day in days[Window..])
        {
            model.Simulate(new BarSlot[5]);
            model.Close(day);
        }

        model.Simulate(new BarSlot[5]);
        model.Amend(symbol: 0, barsAgo: 30, move: 0.05, Feed.OneDay);
        var restored = new RollingModel(Spec("ewma"), ["S0", "S1", "S2", "S3"], model.Save());
        Assert.Equal(model.Simulate(new BarSlot[5])!.Rows, restored.Simulate(new BarSlot[5])!.Rows);
    }

    [Fact]
    public void A_return_after_a_closed_day_is_the_whole_move_and_one_after_a_missed_day_is_not()
    {
        var random = new Rng(5);
        float[] daily = [.. Enumerable.Range(0, 400).Select(_ => (float)random.NextNormal())];
        float[] EveryOtherDay(float scale) => [.. daily.Select((move, day) => day % 2 == 0 ? float.NaN : scale * (daily[day - 1] + move))];
        var whole = GappedSeries.OfSums(daily, bars: 4, holesAreMissed: true);
        float[] Spliced(float scale) => [.. daily[..200], .. EveryOtherDay(scale)[200..]];

        Assert.Equal(1, GappedSeries.OfSums(Spliced(1), bars: 4, holesAreMissed: false).Correlation(whole)!.Value, 1e-5);
        Assert.Equal(1, GappedSeries.OfSums(Spliced(MathF.Sqrt(0.5f)), bars: 4, holesAreMissed: true).Correlation(whole)!.Value, 1e-5);
    }

    [Fact]
    public void Matching_by_bins_agrees_with_a_plain_sort()
    {
        var rows = Independent(2).Rows;
        var expected = new float[rows[0].Length];
        foreach (var (value, place) in rows[0].Order().Zip(rows[1].Index().OrderBy(item => item.Item).Select(item => item.Index)))
        {
            expected[place] = value;
        }

        new RankMatcher(expected.Length).Match(rows[0], rows[1]);
        Assert.All(expected.Zip(rows[0]), pair => Assert.Equal(pair.First, pair.Second, 0.02f));
    }

    private static ModelSpec Spec(string kind) => IsLong ? Feed.Spec(kind) : Feed.Spec(kind) with { Estimation = Estimation.Mle, Scenarios = 4096 };

    private static RollingModel Trained(string kind, double[][] days)
    {
        var model = new RollingModel(Spec(kind), [.. days[0].Select((_, symbol) => $"S{symbol}")]);
        var spans = new TradingSpan[days[0].Length];
        foreach (var day in days)
        {
            spans = Array.ConvertAll(spans, span => span.Then(default(BarSlot)));
            model.Observe(day, spans);
            spans = [.. spans.Select((span, symbol) => double.IsNaN(day[symbol]) ? span : default)];
        }

        model.ScheduleFit(immediate: true);
        model.AdoptIfDue();
        return model;
    }

    private static double Var(ScenarioMatrix scenarios, double[] amounts) =>
        Enumerable.Range(0, scenarios.Count).Select(scenario => -amounts.Index().Sum(held => held.Item * scenarios.Rows[held.Index][scenario])).Quantile(0.99);

    private static ScenarioMatrix Independent(int symbols)
    {
        var random = new Rng(7);
        var scenarios = new ScenarioMatrix(symbols, 1024);
        foreach (var row in scenarios.Rows)
        {
            Enumerable.Range(0, row.Length).Select(_ => (float)random.NextNormal()).ToArray().CopyTo(row, 0);
        }

        return scenarios;
    }

    private static ScenarioMatrix Paired(double[][] days, int horizon)
    {
        var scenarios = Independent(days[0].Length);
        var window = new ReturnWindow([.. days.SelectMany(day => day)], scenarios.Symbols);
        new StaggeredCloses(window, [.. days[0].Select(_ => true)]).Apply(horizon, scenarios);
        return scenarios;
    }

    // One window's volatilities are off by several percent, so the mean over seeds is held to the truth.
    // The two models that learn from few bars need more seeds.
    private void AssertTrueOnAverage(string kind, WorldMarket market, double holidayRate, params double[][] books)
    {
        int[] horizons = [2, 5, 10, 20];
        var ratios = (
            from seed in Enumerable.Range(1, IsLong || kind is "ewma" or "hs" ? 20 : 6)
            let model = Trained(kind, market.Days(Window, (ulong)seed, holidayRate))
            from horizon in horizons
            let scenarios = model.Simulate(new BarSlot[horizon])!
            from book in books.Index()
            select (Key: (Book: book.Index, Horizon: horizon), Ratio: Var(scenarios, book.Item) / market.Var(book.Item, horizon)))
            .ToLookup(item => item.Key, item => item.Ratio);
        foreach (var book in ratios.GroupBy(seeds => seeds.Key.Book))
        {
            var cells = book.Select(seeds => Invariant($"{seeds.Key.Horizon} days {seeds.Mean():0.00} ± {seeds.StandardDeviation():0.00}"));
            log.WriteLine($"{kind}, book {book.Key} of {books[0].Length} symbols, VaR over the truth: {string.Join(", ", cells)}");
        }

        Assert.All(ratios, seeds => Assert.InRange(seeds.Mean(), 0.85, 1.15));
    }
}

using StreamRisk.Models.Rolling;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Seasonality;

/// <summary>Hourly bars of a stock that trades 7 hours a day, with a night of 9 hours' variance, and of a coin that trades all 24.</summary>
public class CalendarSeasonsTests
{
    private const int Stock = 0, Coin = 1, Session = 7, Day = 24;

    private static readonly ModelSpec Spec = new() { Scenarios = 4096 };
    private static readonly string[] Symbols = ["stock", "coin"];
    private static readonly string?[] Calendars = ["XNYS", null];
    private static readonly TradingSpan Night = TradingSpan.Of(StockSlot(0));

    [Fact]
    public void Each_calendar_learns_its_own_day()
    {
        var model = After(300 * Day);
        Assert.Equal(9, model.Variance(Stock, Night), 2.0);
        Assert.Equal(1, model.Variance(Coin, TradingSpan.Of(CoinSlot(0))), 0.2);
    }

    [Fact]
    public void Each_symbol_is_forecast_over_its_own_next_bar()
    {
        var model = After(300 * Day);
        var atOpen = model.Simulate([[StockSlot(0)], [CoinSlot(3)]])!.Volatility(Stock);
        Assert.Equal(3, atOpen / model.Simulate([[StockSlot(3)], [CoinSlot(3)]])!.Volatility(Stock), 0.4);
    }

    [Fact]
    public void Three_missed_hours_before_a_night_add_three_hours()
    {
        var model = After(300 * Day);
        var span = TradingSpan.Of(StockSlot(4)).Then(StockSlot(5)).Then(StockSlot(6)).Then(StockSlot(0));
        Assert.Equal(3, model.Variance(Stock, span) - model.Variance(Stock, Night), 0.3);
    }

    [Fact]
    public void The_variance_of_a_run_is_the_sum_over_its_bars()
    {
        var model = After(30 * Day);
        BarSlot[] slots = [StockSlot(5), StockSlot(6), StockSlot(0), StockSlot(1), StockSlot(2)];
        var run = slots.Aggregate(default(TradingSpan), (span, slot) => span.Then(slot));
        Assert.Equal(slots.Sum(slot => model.Variance(Stock, TradingSpan.Of(slot))), model.Variance(Stock, run), 1e-12);
        Assert.Equal(0, model.Variance(Stock, default));
    }

    [Fact]
    public void Without_seasons_a_run_has_the_variance_of_its_bars() =>
        Assert.Equal(2, new RollingModel(Spec with { Seasonality = false }, Symbols).Variance(Stock, Night.Then(StockSlot(1))));

    [Theory]
    [InlineData(1)]
    [InlineData(Day + 2)]
    public void An_amended_move_of_today_or_yesterday_leaves_no_trace_in_the_pattern(int barsAgo)
    {
        const int Wild = 10 * Day;
        var amended = After(Wild + 1 + barsAgo, hour => hour == Wild ? 0.5 : null);
        amended = new(Spec, Symbols, amended.Save(), Calendars);
        amended.Amend(Stock, barsAgo, 0.02, Night);
        var clean = After(Wild + 1 + barsAgo, hour => hour == Wild ? 0.02 : null);

        Observe(amended, Wild + 1 + barsAgo, 12 * Day);
        Observe(clean, Wild + 1 + barsAgo, 12 * Day);
        Assert.Equal(clean.Variance(Stock, Night), amended.Variance(Stock, Night), 1e-9);
    }

    [Fact]
    public void A_symbol_that_changes_its_calendar_keeps_its_returns_and_the_others_their_pattern()
    {
        var before = After(30 * Day);
        var after = new RollingModel(Spec, Symbols, before.Save(), ["XLON", null]);
        Assert.Equal(before.Save().Window, after.Save().Window);
        Assert.Equal(before.Variance(Coin, TradingSpan.Of(CoinSlot(5))), after.Variance(Coin, TradingSpan.Of(CoinSlot(5))));
        Assert.Equal(1, after.Variance(Stock, Night));
    }

    private static BarSlot StockSlot(int hour) => new(hour, Session, hour == 0 ? Gap.Overnight : Gap.None);

    private static BarSlot CoinSlot(int hour) => new(hour, Day, Gap.None);

    private static RollingModel After(int hours, Func<int, double?>? stockMove = null)
    {
        var model = new RollingModel(Spec, Symbols, calendars: Calendars);
        Observe(model, 0, hours, stockMove);
        return model;
    }

    private static void Observe(RollingModel model, int from, int until, Func<int, double?>? stockMove = null)
    {
        for (var bar = from; bar < until; bar++)
        {
            var random = new Rng(Rng.Derive(1, bar));
            var hour = bar % Day;
            var usual = (hour == 0 ? 0.03 : 0.01) * random.NextNormal();
            var isOpen = hour < Session;
            model.Observe(
                [isOpen ? stockMove?.Invoke(bar) ?? usual : double.NaN, 0.01 * random.NextNormal()],
                [isOpen ? TradingSpan.Of(StockSlot(hour)) : default, TradingSpan.Of(CoinSlot(hour))]);
        }
    }
}

using StreamRisk.Models.Seasonality;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Seasonality;

public class SeasonalFactorsTests
{
    private const int Minutes = 390;

    [Fact]
    public void Daily_bars_are_left_as_they_are()
    {
        double[] returns = [0.01];
        Close(new SeasonalFactors(1, null), 1, returns, default);
        Assert.Equal(0.01, returns[0]);
    }

    [Fact]
    public void The_first_night_is_expected_to_be_many_minutes_worth() =>
        Assert.InRange(Learned(1, Minutes, (_, _) => 1).Factor(0, new(0, Minutes, Gap.Overnight)), 10, 20);

    [Fact]
    public void A_pattern_and_a_gap_are_learned()
    {
        static double Volatility(int minute) => minute == 0 ? 8 : minute < 30 ? 2 : 1;
        var factors = Learned(60, Minutes, (_, minute) => Volatility(minute));
        foreach (var minute in (int[])[0, 10, 20, 380])
        {
            Assert.Equal(1, factors.Factor(0, Slot(minute, Minutes)) / factors.Factor(0, Slot(200, Minutes)) / Volatility(minute), 0.15);
        }
    }

    [Fact]
    public void A_symbol_with_a_pattern_of_its_own_keeps_it()
    {
        var factors = Learned(300, 7, (symbol, hour) => symbol == 0 && hour == 0 ? 4 : 1);
        Assert.Equal(4, factors.Factor(0, Slot(0, 7)), 0.5);
        Assert.Equal(1, factors.Factor(1, Slot(0, 7)), 0.15);
    }

    [Theory]
    [InlineData(7, 40)]
    [InlineData(Minutes, 3)]
    [InlineData(86_400, 2)]
    public void A_market_with_no_pattern_gets_factors_near_one(int bars, int days)
    {
        var factors = Learned(days, bars, (_, _) => 1);
        Assert.All(Enumerable.Range(1, bars - 1), index => Assert.Equal(1, factors.Factor(0, Slot(index, bars)), 0.1));
    }

    [Fact]
    public void The_prior_of_a_gap_fades_on_a_market_that_has_none() => Assert.Equal(1, Learned(40, Minutes, (_, _) => 1).Factor(0, Slot(0, Minutes)), 0.2);

    [Fact]
    public void One_crash_is_no_pattern()
    {
        var factors = Learned(20, Minutes, (_, _) => 1);
        for (var minute = 0; minute < Minutes; minute++)
        {
            Close(factors, 20 * Minutes + minute, [.. Enumerable.Repeat(minute == 200 ? -0.1 : 1e-3, 3)], Slot(minute, Minutes));
        }

        Assert.InRange(factors.Factor(0, Slot(200, Minutes)), 0.9, 1.4);
    }

    [Fact]
    public void A_return_that_spans_a_silent_night_is_adjusted_for_that_night()
    {
        var factors = Learned(1, Minutes, (_, _) => 1);
        var (night, minute) = (factors.Factor(0, Slot(0, Minutes)), factors.Factor(0, Slot(1, Minutes)));
        var oneMinute = TradingSpan.Of(Slot(1, Minutes));
        double[] returns = [Math.Sqrt(night * night + minute * minute), 0, 0];
        factors.Adjust(Minutes + 1, returns, [TradingSpan.Of(Slot(0, Minutes)).Then(Slot(1, Minutes)), oneMinute, oneMinute]);
        Assert.Equal(1, returns[0], 1e-12);
    }

    private static void Close(SeasonalFactors factors, long bar, double[] moves, BarSlot slot) =>
        factors.Adjust(bar, moves, Array.ConvertAll(moves, _ => TradingSpan.Of(slot)));

    private static BarSlot Slot(int index, int bars) => new(index, bars, index == 0 ? Gap.Overnight : Gap.None);

    private static SeasonalFactors Learned(int days, int bars, Func<int, int, double> volatility)
    {
        var (factors, random) = (new SeasonalFactors(3, null), new Rng(1));
        for (var bar = 1; bar < days * bars; bar++)
        {
            Close(factors, bar, [.. Enumerable.Range(0, 3).Select(symbol => 1e-3 * volatility(symbol, bar % bars) * random.NextNormal())], Slot(bar % bars, bars));
        }

        return factors;
    }
}

using StreamRisk.Pricing.Options;
using StreamRisk.Tests.Support;
using static StreamRisk.Engine.Tests.Pricing.Options.OptionTrial;

namespace StreamRisk.Engine.Tests.Pricing.Options;

/// <summary>VaR and ES from the kernels lie within 0.5% of those from an exact price in each scenario.</summary>
public class OptionRiskTests
{
    private const int Scenarios = 1000;
    private const double Bound = 0.005;

    /// <summary>A figure below 1e-10 of the strike is nothing.</summary>
    private const double Nothing = 1e-10 * AnyOption.Strike;

    public static TheoryData<string, double, double> Terms => new()
    {
        { "a minute of a year", 1, Minute },
        { "a minute of the last hour", 60 * Minute, Minute },
        { "an hour of the last day", 390 * Minute, 60 * Minute },
        { "a day that takes in the expiry", 390 * Minute, Day },
        { "all but the last hour", Day + 60 * Minute, Day },
        { "a day of a month", 30 * Day, Day },
        { "a day of two years", 2, Day },
        { "ten days of half a year", 0.5, 10 * Day },
    };

    [Theory]
    [MemberData(nameof(Terms))]
    public void Puts_and_calls_from_deep_in_to_far_out_of_the_money(string _, double expiry, double horizon)
    {
        var trial = Drawn(new(100, expiry, 0.3, 0.05, 0.04), horizon, Scenarios);
        Assert.All(Enum.GetValues<OptionRight>(), right => Assert.All([-4, -1.5, 0, 1.5, 4], score =>
        {
            var contract = AnyOption.American(right) with { Strike = 100 * Math.Exp(score * 0.3 * Math.Sqrt(expiry)) };
            AssertRisk(trial.Exactly(contract), trial.ByKernel(contract));
        }));
    }

    [Theory]
    [MemberData(nameof(Terms))]
    public void Spreads_straddles_and_butterflies(string _, double expiry, double horizon)
    {
        var trial = Drawn(new(100, expiry, 0.3, 0.05, 0.02), horizon, Scenarios);
        var put = AnyOption.American(OptionRight.Put);
        var gap = 10 * Math.Sqrt(expiry);
        OptionContract[] legs = [put with { Strike = 100 - gap }, put, put with { Strike = 100 + gap }, put with { Right = OptionRight.Call }];
        var exact = Array.ConvertAll(legs, trial.Exactly);
        var actual = Array.ConvertAll(legs, trial.ByKernel);
        double[][] books = [[1, -1, 0, 0], [0, 1, -1, 0], [0, 1, 0, 1], [1, -2, 1, 0], [0, -1, 0, 1]];
        Assert.All(books, book => AssertRisk(Combined(book, exact), Combined(book, actual)));
    }

    /// <summary>The P&amp;L is then a millionth of the price of the share, which is a few units in a float's last place.</summary>
    [Theory]
    [InlineData(nameof(ExerciseStyle.European))]
    [InlineData(nameof(ExerciseStyle.American))]
    public void A_minute_of_a_delta_hedged_put_at_a_fixed_volatility(string style)
    {
        var trial = Drawn(new(100, 1, 0.2, 0.05, 0.02), Minute, Scenarios, volatilityOfVolatility: 0);
        var put = AnyOption.American(OptionRight.Put) with { Style = Enum.Parse<ExerciseStyle>(style) };
        double[] book = [1, -put.GreeksAt(trial.Now).Delta];
        var share = Array.ConvertAll(trial.Moves, move => 100 * (Math.Exp(move) - 1));
        AssertRisk(Combined(book, [trial.Exactly(put), share]), Combined(book, [trial.ByKernel(put), share]));
    }

    [Theory]
    [InlineData(90, 0.1, -0.004, -0.012)]
    [InlineData(100, 0.1, -0.004, -0.012)]
    [InlineData(42, 0.02, 0.05, 0.15)]
    [InlineData(100, 0.02, 0.15, 0.02)]
    public void Two_boundaries_and_steep_drifts(double underlying, double volatility, double rate, double yield)
    {
        var trial = Drawn(new(underlying, 2, volatility, rate, yield), Day, Scenarios);
        var put = AnyOption.American(OptionRight.Put, OptionModel.GarmanKohlhagen);
        AssertRisk(trial.Exactly(put), trial.ByKernel(put));
    }

    [Fact]
    public void Any_American_option_over_a_day() => AnyOption.Of(ExerciseStyle.American).ForAll((contract, inputs) =>
    {
        var trial = Drawn(inputs, Day, count: 400);
        AssertRisk(trial.Exactly(contract), trial.ByKernel(contract));
    });

    private static double[] Combined(double[] quantities, double[][] legs) =>
        [.. Enumerable.Range(0, Scenarios).Select(scenario => quantities.Zip(legs, (quantity, leg) => quantity * leg[scenario]).Sum())];

    private static void AssertRisk(double[] exact, double[] actual) =>
        Assert.All(HeavyTails.Risk(exact).Zip(HeavyTails.Risk(actual)), pair => Assert.Equal(pair.First, pair.Second, Bound * Math.Abs(pair.First) + Nothing));
}

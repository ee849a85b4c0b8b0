using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Backtests;

public class HealthTests
{
    private const int Window = 500;
    private static readonly Confidence C99 = Confidence.Of(0.99);
    private static readonly Outcome Calm = new(1, 1.2, 0.1), Breach = new(1, 1.2, -1.2);

    [Fact]
    public void A_correct_model_rarely_turns_unhealthy()
    {
        var verdicts = Follow(Pareto(1_000_000, breachRate: _ => 0.01));
        var openings = Changes(verdicts).Count(bar => verdicts[bar].Status == HealthStatus.Unhealthy);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{openings} openings, {verdicts.Count(v => v.Status == HealthStatus.Unhealthy)} unhealthy bars");
        Assert.InRange(openings, 1, 1_000_000 / 5_000);
    }

    [Fact]
    public void A_model_on_the_edge_does_not_flap()
    {
        var changes = Changes(Follow(Pareto(200_000, breachRate: _ => 0.023)));
        var openings = changes.Where((_, i) => i % 2 == 0).ToArray();
        Assert.InRange(openings.Length, 10, 200_000 / (2 * Window));
        Assert.All(openings.Zip(openings.Skip(1)), pair => Assert.True(pair.Second - pair.First > Health.RecoveryBars));
    }

    [Fact]
    public void A_spell_of_understated_risk_opens_once_and_clears_once()
    {
        var changes = Changes(Follow(Pareto(2_000, breachRate: bar => bar is >= 600 and < 900 ? 0.08 : 0.01)));
        Assert.Collection(changes, opened => Assert.InRange(opened, 600, 800), cleared => Assert.InRange(cleared, 1_200, 1_600));
    }

    [Fact]
    public void A_breach_on_the_first_bar_is_too_little_to_tell() => Assert.Equal(HealthStatus.TooFewBars, new Health().Next([Breach], C99).Status);

    [Fact]
    public void A_flat_book_is_never_unhealthy() => Assert.Equal(HealthStatus.TooFewBars, new Health().Next(new Outcome[Window], C99).Status);

    [Fact]
    public void No_breach_in_the_whole_window_is_unhealthy() => Assert.StartsWith("Too few", new Health().Next(Series(_ => Calm), C99).Fault?.Reason);

    [Fact]
    public void The_right_number_of_breaches_in_a_cluster_is_unhealthy() =>
        Assert.Equal("christoffersen", new Health().Next(Series(bar => bar is >= 100 and < 105 ? Breach : Calm), C99).Fault?.Check);

    [Fact]
    public void Losses_of_twice_the_es_are_unhealthy() =>
        Assert.Equal("es-ratio", new Health().Next(Series(bar => bar % 100 == 0 ? Breach with { Pnl = -2.4 } : Calm), C99).Fault?.Check);

    [Fact]
    public void One_crash_does_not_condemn_the_es() =>
        Assert.Equal(
            HealthStatus.Healthy, new Health().Next(Series(bar => bar == 0 ? Breach with { Pnl = -20 } : bar % 100 == 0 ? Breach : Calm), C99).Status);

    [Fact]
    public void A_var_far_above_historical_simulation_is_unhealthy_before_the_breaches_show_it() =>
        Assert.Equal("scale", new Health().Next(Series(_ => Calm with { Var = 2.5 }).AsSpan(0, 100), C99, Series(_ => Calm)).Fault?.Check);

    private static Outcome[] Series(Func<int, Outcome> outcome) => [.. Enumerable.Range(0, Window).Select(outcome)];

    /// <summary>Losses with a Pareto tail of index 4, whose ES is 4/3 of the VaR at every level.</summary>
    private static Outcome[] Pareto(int bars, Func<int, double> breachRate)
    {
        var rng = new Rng(7);
        return [.. Enumerable.Range(0, bars).Select(bar => new Outcome(1, 4.0 / 3, -Math.Pow(breachRate(bar) / rng.NextDouble(), 0.25)))];
    }

    private static Health[] Follow(Outcome[] outcomes)
    {
        var health = new Health();
        return [.. Enumerable.Range(1, outcomes.Length).Select(end => health = health.Next(outcomes.AsSpan(Math.Max(0, end - Window)..end), C99))];
    }

    private static int[] Changes(Health[] verdicts) =>
        [.. Enumerable.Range(1, verdicts.Length - 1)
            .Where(bar => verdicts[bar].Status == HealthStatus.Unhealthy != (verdicts[bar - 1].Status == HealthStatus.Unhealthy))];
}

using System.Numerics;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Tests.Backtests;

public class TrialTests
{
    private static readonly Confidence C99 = Confidence.Of(0.99);

    [Fact]
    public void No_breach_at_all_has_twice_the_chance_of_that() => Assert.Equal(2 * Math.Pow(0.99, 250), ExactTests.Coverage(0, 250, C99), 1e-12);

    [Fact]
    public void So_has_a_breach_on_every_bar() => Assert.Equal(2e-6, ExactTests.Coverage(3, 3, C99), 1e-15);

    [Theory]
    [InlineData(0b0000_0000_0011)]
    [InlineData(0b0110_0100_0111)]
    [InlineData(0b1111_0111_1101)]
    [InlineData(0b1111_1111_1111)]
    [InlineData(0b0101_0000_0001)]
    public void The_chance_of_clusters_is_that_found_by_trying_every_placing(uint breached)
    {
        static int Pairs(uint placing) => BitOperations.PopCount(placing & (placing >> 1));
        var placings = Enumerable.Range(0, 1 << 12).Select(placing => (uint)placing).Where(placing => uint.PopCount(placing) == uint.PopCount(breached));
        var counts = BreachCounts.Of([.. Enumerable.Range(0, 12).Select(bar => new Outcome(1, 2, -2.0 * ((breached >> bar) & 1)))]);
        Assert.Equal(placings.Average(placing => Pairs(placing) >= Pairs(breached) ? 1.0 : 0), ExactTests.Clusters(counts), 1e-10);
    }

    [Fact]
    public void Holms_p_values_step_down_and_never_fall()
    {
        var trials = Array.ConvertAll([0.04, 0.005, 0.03, 0.01], p => new Trial(Trial.Coverage, C99, 1, p, Lean.TooBold, ""));
        var family = new TrialFamily(trials);
        Assert.Equal([0.06, 0.02, 0.06, 0.03], trials.Select(trial => Math.Round(family.AdjustedPValue(trial), 12)));
        Assert.Equal([false, true, false, true], trials.Select(family.Rejects));
    }

    [Theory]
    [InlineData(1.25, 3.0, "TooBold")]
    [InlineData(3.0, 1.2, "TooCautious")]
    public void Many_losses_far_from_their_es_reject_it(double es, double loss, string lean)
    {
        var trial = BreachSize(es, loss, breaches: 30);
        Assert.Equal((true, lean), (new TrialFamily([trial]).Rejects(trial), trial.Lean.ToString()));
    }

    [Fact]
    public void Five_small_losses_do_not_although_their_ratio_is_striking()
    {
        var trial = BreachSize(es: 2, loss: 1.3, breaches: 5);
        Assert.Equal((true, false), (trial.IsStriking, new TrialFamily([trial]).Rejects(trial)));
    }

    [Fact]
    public void Nor_does_an_es_that_is_surely_but_slightly_low()
    {
        var trial = BreachSize(es: 1.15, loss: 1.35, breaches: 60);
        var family = new TrialFamily([trial]);
        Assert.Equal((true, false), (family.IsSignificant(trial), family.Rejects(trial)));
    }

    private static Trial BreachSize(double es, double loss, int breaches) =>
        Trials.Of([.. Enumerable.Range(0, 100 * breaches).Select(bar => new Outcome(1, es, bar % 100 == 0 ? -loss : 0))], C99, 1)
            .Single(trial => trial.Check == Trial.BreachSize);
}

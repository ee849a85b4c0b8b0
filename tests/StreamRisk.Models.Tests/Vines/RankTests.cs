using CsCheck;
using StreamRisk.Models.Vines;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Vines;

public class RankTests
{
    [Fact]
    public void Tau_is_the_balance_of_concordant_pairs_allowing_for_ties() => Gen.Select(Gen.Int[0, 12], Gen.Int[0, 5]).Array[1, 60].ForAll(
        points =>
        {
            var signs = points.SelectMany(a => points.Select(b => (X: Math.Sign(a.Item1 - b.Item1), Y: Math.Sign(a.Item2 - b.Item2)))).ToList();
            var expected = signs.Sum(s => s.X * s.Y) / Math.Max(1, Math.Sqrt(signs.Sum(s => s.X * s.X) * (double)signs.Sum(s => s.Y * s.Y)));
            Assert.Equal(expected, new Ranking([.. points.Select(p => (float)p.Item1)]).Tau(new Ranking([.. points.Select(p => (float)p.Item2)])), 1e-12);
        });

    [Fact]
    public void A_small_tie_takes_its_average_rank_and_a_gap_stays() =>
        Assert.Equal([0.84162f, 0, float.NaN, 0, -0.84162f], Scores.OfRanks(new[] { 9, 5, double.NaN, 5, 1 }).Select(z => MathF.Round(z, 5)));

    [Fact]
    public void A_large_tie_is_broken() =>
        Assert.Equal(100, Scores.OfRanks(Enumerable.Range(0, 100).Select(i => i < 40 ? 0.0 : i).ToArray()).Distinct().Count());
}

using System.Numerics;
using System.Numerics.Tensors;
using CsCheck;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Sampling;

public class SobolTests
{
    [Fact]
    public void Each_degree_has_its_known_number_of_primitive_polynomials() => Assert.Equal(
        [1, 1, 2, 2, 6, 6, 18, 16, 48, 60, 176, 144],
        PrimitivePolynomials.Ascending().TakeWhile(polynomial => polynomial < 1 << 13).CountBy(BitOperations.Log2).Select(degree => degree.Value));

    [Fact]
    public void Each_dimension_has_one_point_in_each_stratum() => Gen.Select(Gen.Int[1, 700], Gen.ULong).ForAll(
        (count, seed) => Assert.All(Sobol.NormalScores(30, count, seed), row =>
            Assert.Equal(Enumerable.Range(0, count), row.Select(z => Cell(z, count)).Order())),
        cases: 20);

    [Fact]
    public void The_first_two_dimensions_fill_each_square_once()
    {
        var points = Sobol.NormalScores(2, 1024, seed: 3);
        Assert.Equal(1024, points[0].Zip(points[1], (x, y) => (Cell(x, 32), Cell(y, 32))).Distinct().Count());
    }

    [Theory]
    [InlineData(32, 16_384, 0.003)]
    [InlineData(502, 16_384, 0.06)]
    [InlineData(2000, 1024, 0.2)]
    public void No_two_dimensions_are_much_correlated(int dimensions, int count, double bound)
    {
        var rows = Sobol.NormalScores(dimensions, count, seed: 1);
        Assert.InRange(rows.SelectMany((row, i) => rows.Take(i).Select(other => Math.Abs(TensorPrimitives.Dot(row, other)) / count)).Max(), 0, bound);
    }

    [Fact]
    public void Sets_of_different_seeds_are_independent_point_by_point() => Assert.All(
        Sobol.NormalScores(8, 16_384, seed: 1).Zip(Sobol.NormalScores(8, 16_384, seed: 2)),
        pair => Assert.InRange(TensorPrimitives.CosineSimilarity(pair.First, pair.Second), -0.03, 0.03));

    [Fact]
    public void More_dimensions_leave_the_earlier_ones_alone() =>
        Assert.Equal(Sobol.NormalScores(3, 256, seed: 5), Sobol.NormalScores(20, 256, seed: 5)[..3]);

    private static int Cell(float score, int cells) => (int)(Normal.Cdf(score) * cells);
}

using System.Globalization;
using StreamRisk.Models.Copulas;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Copulas;

/// <summary>Against vinecopulib, whose h1 and hinv1 are given the first variable.</summary>
public class PairReferenceTests
{
    private delegate void Function(Side side, ReadOnlySpan<float> x, ReadOnlySpan<float> given, Span<float> into);

    [Fact]
    public void Tau_matches() => Assert.All(Rows(), row => Assert.Equal(row.Tau, row.Spec.Create().Tau, 1e-9));

    [Fact]
    public void Densities_match() => Assert.All(Rows(), row =>
    {
        var log = new float[1];
        row.Spec.Create().LogDensity([Score(row.U1)], [Score(row.U2)], log);
        Assert.Equal(Math.Log(row.Density), log[0], 1e-5 * Math.Max(3, Math.Abs(log[0])));
    });

    [Fact]
    public void H_functions_match() => Assert.All(Rows(), row =>
    {
        Matches(row.H1, row.Spec.Create().H, Side.Second, row.U2, row.U1);
        Matches(row.H2, row.Spec.Create().H, Side.First, row.U1, row.U2);
    });

    [Fact]
    public void Inverse_h_functions_match() => Assert.All(Rows(), row =>
    {
        Matches(row.Inverse1, row.Spec.Create().HInverse, Side.Second, row.U2, row.U1);
        Matches(row.Inverse2, row.Spec.Create().HInverse, Side.First, row.U1, row.U2);
    });

    [Fact]
    public void The_scalar_twin_matches() => Assert.All(Rows(), row =>
    {
        var exact = new ExactPair(row.Spec);
        Assert.Equal(row.H1, exact.H(Side.Second, row.U2, row.U1), 1e-9);
        Assert.Equal(row.H2, exact.H(Side.First, row.U1, row.U2), 1e-9);
        Assert.Equal(row.Inverse1, exact.HInverse(Side.Second, row.U2, row.U1), 1e-8);
        Assert.Equal(row.Inverse2, exact.HInverse(Side.First, row.U1, row.U2), 1e-8);
    });

    private static float Score(double u) => (float)Normal.Quantile(u);

    /// <summary>To one part in 10,000 of the nearer tail, or to where scores saturate.</summary>
    private static void Matches(double expected, Function function, Side side, double u, double given)
    {
        var score = new float[1];
        function(side, [Score(u)], [Score(given)], score);
        Assert.Equal(expected, Normal.Cdf(score[0]), 1e-4 * Math.Min(expected, 1 - expected) + 1.01 * Normal.Cdf(-NormalKernel.Limit));
    }

    private static List<Row> Rows() =>
    [
        .. from line in File.ReadLines(Repository.Shared("reference/pair-copulas.csv")).Skip(1)
           let cells = line.Split(',')
           let n = cells[1..].Select(cell => cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
           select new Row(new PairSpec(cells[0], (int)n[0], [.. n[1..3].Where(double.IsFinite)]), n[3], n[4], n[5], n[6], n[7], n[8], n[9], n[10]),
    ];

    private sealed record Row(PairSpec Spec, double Tau, double U1, double U2, double Density, double H1, double H2, double Inverse1, double Inverse2);
}

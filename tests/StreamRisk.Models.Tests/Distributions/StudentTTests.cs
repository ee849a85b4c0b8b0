using System.Globalization;
using CsCheck;
using StreamRisk.Models.Innovations;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Distributions;

public class StudentTTests
{
    internal static List<(double Nu, double P, double Quantile, double Shortfall)> Reference() =>
        [.. File.ReadLines(Repository.Shared("reference/student-t.csv")).Skip(1)
            .Select(line => line.Split(',').Select(cell => cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
            .Select(cells => (cells[0], cells[1], cells[2], cells[3]))];

    [Fact]
    public void Quantiles_match_the_reference() =>
        Assert.All(Reference(), row => Assert.Equal(1, StudentT.Quantile(row.P, row.Nu) / row.Quantile, 1e-12));

    [Fact]
    public void The_cdf_matches_the_reference() => Assert.All(Reference(), row => Assert.Equal(1, StudentT.Cdf(row.Quantile, row.Nu) / row.P, 1e-11));

    [Fact]
    public void Expected_shortfall_matches_the_reference() =>
        Assert.All(Reference().Where(row => row.Nu > 1), row =>
            Assert.Equal(1, -new StudentDistribution(row.Nu).PartialMean(row.Quantile) / row.P / row.Shortfall, 1e-11));

    [Fact]
    public void The_density_of_one_degree_is_cauchys() => Assert.Equal(1 / (5 * Math.PI), Math.Exp(new StudentDistribution(1).LogPdf(2)), 1e-15);

    [Theory]
    [InlineData(0, double.NegativeInfinity)]
    [InlineData(0.5, 0)]
    [InlineData(1, double.PositiveInfinity)]
    [InlineData(double.NaN, double.NaN)]
    public void The_ends_and_the_middle_map_to_each_other(double p, double t) => Assert.Equal((t, p), (StudentT.Quantile(p, 4), StudentT.Cdf(t, 4)));

    [Fact]
    public void The_cdf_inverts_the_quantile() =>
        Gen.Select(Gen.Double[-40, -1e-6], Gen.Double[-1, 12]).ForAll(
            (logP, logNu) => Assert.Equal(logP, Math.Log(StudentT.Cdf(StudentT.Quantile(Math.Exp(logP), Math.Exp(logNu)), Math.Exp(logNu))), 1e-9),
            cases: 2000);
}

using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Tests.Risk;

public class TwinSumsTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(64)]
    [InlineData(203)]
    public void Both_sums_are_those_of_a_plain_loop(int length)
    {
        var random = new Random(length);
        float[] Row(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
        float[][] rows = [.. Enumerable.Range(0, 16).Select(_ => Row(length))], weights = [Row(16), Row(16)], sums = [Row(length), Row(length)];
        var expected = weights.Zip(sums, (by, sum) => sum.Select((start, i) => start + rows.Zip(by, (row, weight) => (double)weight * row[i]).Sum()).ToArray()).ToArray();

        TwinSums.Add(rows, weights[0], weights[1], sums[0], sums[1]);
        Assert.All(expected.SelectMany(sum => sum).Zip(sums.SelectMany(sum => sum)), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
    }
}

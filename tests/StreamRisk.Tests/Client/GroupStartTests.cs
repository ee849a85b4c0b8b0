using Confluent.Kafka;
using StreamRisk.Client;

namespace StreamRisk.Tests.Client;

public class GroupStartTests
{
    private const long None = -1001;

    [Theory]
    [InlineData(7, 5, 9, false, 7, null)]
    [InlineData(4, 5, 9, false, 5, "marker")]
    [InlineData(3, 5, 9, false, 3, null)]
    [InlineData(None, 0, 0, false, 0, null)]
    [InlineData(None, 0, 9, false, 9, "expired")]
    [InlineData(None, 0, 9, true, 0, null)]
    [InlineData(None, 5, 9, true, 5, "expired")]
    public void A_group_passes_over_nothing_without_saying_so(long committed, long low, long high, bool fromOldest, long expected, string? word)
    {
        var start = GroupStart.Of(committed, new WatermarkOffsets(low, high), fromOldest);
        Assert.Equal(expected, start.Offset);
        Assert.Equal(word is null, start.Doubt is null);
        Assert.Contains(word ?? "", start.Doubt ?? "", StringComparison.Ordinal);
    }
}

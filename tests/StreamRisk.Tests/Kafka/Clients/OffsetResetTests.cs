using StreamRisk.Kafka.Clients;

namespace StreamRisk.Tests.Kafka.Clients;

public class OffsetResetTests
{
    private const string OutOfRange = "fetch failed due to requested offset not available on the broker: Broker: Offset out of range (broker 1)";

    [Fact]
    public void After_retention_it_goes_on_with_the_oldest_record_that_is_kept() => Assert.Equal(500, OffsetReset.Of(100, 500, 900, OutOfRange, () => null).Offset);

    [Fact]
    public void After_an_unclean_election_it_goes_on_where_the_logs_part_and_not_at_the_start()
    {
        var reason = "Partition log truncation detected at offset 800 (leader epoch 3): broker end offset is 750 (offset leader epoch 2). Reset to INVALID.";
        var reset = OffsetReset.Of(800, 0, 900, reason, () => null);
        Assert.Equal(750, reset.Offset);
        Assert.Contains("cut back to 750", reset.Problem);
    }

    [Theory]
    [InlineData(0L, 0)]
    [InlineData(40L, 40)]
    [InlineData(null, 50)]
    public void Beyond_the_end_it_goes_on_with_the_first_record_that_is_newer_than_those_read(long? newer, long expected) =>
        Assert.Equal(expected, OffsetReset.Of(800, 0, 50, OutOfRange, () => newer).Offset);

    [Fact]
    public void An_offset_that_the_broker_has_after_all_is_no_loss() => Assert.Equal(new(800, null), OffsetReset.Of(800, 0, 900, OutOfRange, () => 850));
}

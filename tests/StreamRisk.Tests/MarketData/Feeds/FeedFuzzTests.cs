using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.Tests.MarketData.Feeds.Formats;
using static StreamRisk.Tests.MarketData.Feeds.Messages;

namespace StreamRisk.Tests.MarketData.Feeds;

public class FeedFuzzTests
{
    [Fact]
    public void No_message_throws_or_gives_an_unusable_tick() =>
        Assert.All(FormatsTests.Samples.GroupBy(sample => sample.Format, sample => sample.Message), samples =>
    {
        using var decoder = FeedDecoder.For(new("ticks", samples.Key), Symbols);
        Mutations.Check(Mutations.Of(samples, 4000), message =>
            Assert.All(decoder.Read(message).Ticks, tick =>
                Assert.True(double.IsFinite(tick.Price) && tick.Time.Kind == DateTimeKind.Utc)));
    });

    [Fact]
    public void The_quick_way_agrees_with_the_general_parser()
    {
        using var quick = FeedDecoder.For(new("ticks"), Symbols);
        using var general = FeedDecoder.For(new("ticks", FeedFormats.Json), Symbols);
        Mutations.Check(Mutations.Of(FormatsTests.Samples[..3].Select(sample => sample.Message), 30_000), message =>
        {
            var (left, right) = (quick.Read(message), general.Read(message));
            Assert.Equal(right.Ticks, left.Ticks);
            Assert.Equal(right.Faults, left.Faults);
            Assert.Equal(right.Unknown, left.Unknown);
        });
    }
}

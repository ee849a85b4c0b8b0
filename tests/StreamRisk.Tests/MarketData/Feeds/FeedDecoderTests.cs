using System.Globalization;
using System.Text;
using System.Text.Json;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.Tests.Support;
using static StreamRisk.Tests.MarketData.Feeds.Messages;

namespace StreamRisk.Tests.MarketData.Feeds;

public class FeedDecoderTests
{
    [Fact]
    public void Each_sample_message_gives_what_is_expected_of_it() =>
        Assert.All(File.ReadAllLines(Repository.Shared("inputs/messages.jsonl")), line =>
    {
        var sample = JsonElement.Parse(line);
        var seen = Read(sample.GetProperty("message").GetString()!, sample.GetProperty("format").GetString()!);
        var expect = sample.GetProperty("expect");
        var ticks = expect.ValueKind != JsonValueKind.Array ? [] : expect.EnumerateArray().Select(tick => (
            tick.GetProperty("symbol").GetString()!,
            tick.GetProperty("time").ValueKind == JsonValueKind.Null ? RecordTime : tick.GetProperty("time").GetDateTime(),
            tick.GetProperty("price").GetDouble()));

        // The samples are of symbols that move relatively, whose universe rejects a price of zero or below.
        var rejected = seen.Faults.Count + seen.Ticks.Count(tick => tick.Price <= 0);
        Assert.Equal(ticks, seen.Ticks.Where(tick => tick.Price > 0));
        Assert.Equal((expect.ToString() == "ignore", expect.ToString() == "reject" ? 1 : 0), (seen.Ignored, rejected));
    });

    [Theory]
    [InlineData("""{"price":101.5,"size":100,"time":"2024-03-05T14:30:00.25Z","symbol":"ABC"}""")]
    [InlineData("""{"symbol": "ABC", "time": "2024-03-05 15:30:00.250+0100", "price": 1.015e2}""")]
    [InlineData("\uFEFF {\"symbol\":\"\\u0041BC\",\"timestamp\":1709649000250,\"price\":101.5,\"venue\":{\"price\":1}}\r\n")]
    [InlineData("""[{"symbol":"ABC","time":1.70964900025e9,"price":null,"bid":"101","ask":102}]""")]
    public void A_tick_may_be_spelled_in_any_way_that_JSON_allows(string message) => Assert.Equal([("ABC", TickTime, 101.5)], Read(message).Ticks);

    [Theory]
    [InlineData("", FeedFault.Unreadable)]
    [InlineData("101.5", FeedFault.Unreadable)]
    [InlineData("null", FeedFault.Unreadable)]
    [InlineData("[1,2]", FeedFault.Unreadable)]
    [InlineData("""{"symbol":"ABC","time":1709649000,"price":101.5}x""", FeedFault.Unreadable)]
    [InlineData("""{"symbol":"ABC","time":1709649000,"price":0101.5}""", FeedFault.Unreadable)]
    [InlineData("""{"symbol":"\ud800","price":1}""", FeedFault.Unreadable)]
    [InlineData("""{"symbol":"","price":1}""", FeedFault.NoSymbol)]
    [InlineData("""{"symbol":"ABC"}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","price":1e999}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","price":"1,5"}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","time":1709649000,"price":2000000000000000000000000000000}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","price":1e-31}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","price":true}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","bid":101}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","time":1709649000,"bid":0,"ask":102}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","bid":-1,"ask":102}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","price":"","time":"soon"}""", FeedFault.BadPrice)]
    [InlineData("""{"symbol":"ABC","price":1,"time":0}""", FeedFault.BadTime)]
    [InlineData("""{"symbol":"ABC","price":1,"time":"2024-02-30T10:00:00Z"}""", FeedFault.BadTime)]
    [InlineData("""{"symbol":"ABC","price":1,"time":"01/03/2024 10:00Z"}""", FeedFault.BadTime)]
    [InlineData("""{"symbol":"ABC","price":1,"time":"2024-03-05T10:00:00"}""", FeedFault.BadTime)]
    public void An_unusable_message_is_rejected_with_its_reason(string message, string reason) =>
        Assert.Equal(reason, Assert.Single(Read(message).Faults).Reason);

    [Fact]
    public void An_unreadable_message_leaves_no_trace_in_the_next()
    {
        using var decoder = FeedDecoder.For(new("ticks"), Symbols);
        decoder.Read("""[{"symbol":"XYZ","price":1},{oops"""u8.ToArray());
        var seen = decoder.Read("""{"symbol":"ABC","price":2}"""u8.ToArray());
        Assert.Equal([("ABC", RecordTime, 2)], seen.Ticks);
        Assert.Empty(seen.Faults);
    }

    [Theory]
    [InlineData("\"price\":0", 0)]
    [InlineData("\"price\":0,\"bid\":1,\"ask\":2", 0)]
    [InlineData("\"price\":-37.63", -37.63)]
    [InlineData("\"bid\":-38,\"ask\":-37", -37.5)]
    public void A_price_of_zero_or_below_is_left_for_the_universe_to_judge(string fields, double price) =>
        Assert.Equal([("ABC", TickTime, price)], Read($$"""{"symbol":"ABC","time":1709649000250,{{fields}}}""").Ticks);

    [Fact]
    public void The_key_stands_in_for_the_symbol() => Assert.Equal([("XYZ", RecordTime, 2)], Read("""{"price":2}""", key: "XYZ").Ticks);

    [Theory]
    [InlineData("7203", "7203")]
    [InlineData("\"Zürich\"", "Zürich")]
    [InlineData("\"Z\\u00fcrich\"", "Zürich")]
    public void A_symbol_may_be_a_number_or_any_Unicode(string json, string symbol) =>
        Assert.Equal(symbol, Read($$"""{"symbol":{{json}},"price":2}""").Ticks[0].Symbol);

    [Fact]
    public void A_symbol_that_nobody_uses_is_counted_and_not_checked()
    {
        var seen = Read("""[{"symbol":"OTHER","price":0},{"symbol":"abc","price":2}]""");
        Assert.Equal((2, 0, 0, false), (seen.Unknown, seen.Ticks.Count, seen.Faults.Count, seen.Ignored));
    }

    [Fact]
    public void One_bad_tick_does_not_take_its_neighbours_with_it()
    {
        var seen = Read("""[{"symbol":"ABC","price":"n/a"},{"symbol":"XYZ","price":2}]""");
        Assert.Equal((1, 1), (seen.Ticks.Count, seen.Faults.Count));
    }

    [Fact]
    public void An_alias_gives_the_universes_name() => Assert.Equal(
        [("BTC/USD", TickTime, 2)],
        new FeedSettings("ticks") { Aliases = new Dictionary<string, string> { ["XBT"] = "BTC/USD" } }.Read(
            """{"symbol":"XBT","time":1709649000250,"price":2}""").Ticks);

    [Fact]
    public void A_feeds_zone_places_times_without_an_offset() => Assert.Equal(
        TickTime, new FeedSettings("ticks") { Zone = Zones.Find("America/New_York") }.Read(
            """{"symbol":"ABC","time":"2024-03-05 09:30:00.25","price":2}""").Ticks[0].Time);

    [Theory]
    [InlineData("\"2024-03-05T14:30:00.000000001Z\"")]
    [InlineData("1709649000000000001")]
    public void A_nanosecond_after_the_minute_is_after_the_minute(string time) =>
        Assert.True(Read($$"""{"symbol":"ABC","time":{{time}},"price":2}""").Ticks[0].Time > new DateTime(2024, 3, 5, 14, 30, 0));

    [Fact]
    public void A_message_beyond_the_size_limit_is_refused() =>
        Assert.Equal(FeedFault.TooLarge,
            Read($$"""{"symbol":"ABC","price":2,"pad":"{{new string('x', FeedDecoder.LargestMessage)}}"}""").Faults[0].Reason);

    [Theory]
    [InlineData(31, 0)]
    [InlineData(32, 1)]
    [InlineData(100_000, 1)]
    public void Nesting_is_limited(int depth, int faults) =>
        Assert.Equal(faults, Read($$"""{"symbol":"ABC","price":2,"x":{{new string('[', depth)}}{{new string(']', depth)}}}""").Faults.Count);

    [Fact]
    public void One_message_gives_a_bounded_number_of_faults() =>
        Assert.Equal(TickBatch.MostFaults, Read($"[{string.Join(',', Enumerable.Repeat("{}", 5000))}]").Faults.Count);

    [Fact]
    public void A_framed_message_names_the_format_that_would_read_it() => Assert.Contains("avro", Read("\0\0\0\0\u0001abc").Faults[0].Detail);

    [Theory]
    [InlineData("streamrisk", """{"symbol":"ABC","time":"2024-03-05T14:30:00.250Z","price":101.5}""")]
    [InlineData("streamrisk", """{"time":"2024-03-05T09:30:00.250-05:00","bid":101,"ask":102}""")]
    [InlineData("streamrisk", """{"symbol":"ABC","time":1709649000.25,"price":"101.5"}""")]
    [InlineData("polygon", """[{"ev":"T","sym":"ABC","p":101.5,"t":1709649000250},{"ev":"T","sym":"OTHER","p":1,"t":1709649000250}]""")]
    [InlineData("alpaca", """[{"T":"t","S":"ABC","i":7,"x":"D","p":101.5,"c":["@","F"]},{"T":"t","S":"ABC","p":1,"c":[" ","B"],"z":"A"},{"T":"x","S":"ABC","i":3}]""")]
    [InlineData("binance", """{"e":"kline","E":1709649000250,"s":"ABC","k":{"T":1709648999999,"c":"101.5"}}""")]
    public void A_good_tick_allocates_nothing(string format, string message)
    {
        using var decoder = FeedDecoder.For(new("ticks", format), Symbols);
        var bytes = Encoding.UTF8.GetBytes(message);
        decoder.Decode("ABC"u8, bytes, RecordTime);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var ticks = decoder.Decode("ABC"u8, bytes, RecordTime).Ticks.Count;
        Assert.Equal((0, 1), (GC.GetAllocatedBytesForCurrentThread() - before, ticks));
    }

    [Fact]
    public void A_price_is_read_to_the_last_bit() =>
        CsCheck.Gen.Select(CsCheck.Gen.Double[1e-3, 1e9], CsCheck.Gen.Int[3, 18], (price, decimals) =>
            price.ToString($"F{decimals}", CultureInfo.InvariantCulture)).ForAll(
            text => Assert.Equal(
                double.Parse(text, CultureInfo.InvariantCulture), Read($$"""{"symbol":"ABC","time":1709649000,"price":{{text}}}""").Ticks[0].Price),
            cases: 2000);
}

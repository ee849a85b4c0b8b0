using CsCheck;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.Tests.Configuration;
using StreamRisk.Tests.Support;
using static StreamRisk.Tests.MarketData.Feeds.Messages;

namespace StreamRisk.Tests.MarketData.Feeds.Formats;

/// <summary>What sets a price, in which order and in which bar.</summary>
public class VendorRulesTests
{
    private static readonly DateTime HalfPast = new(2024, 3, 5, 14, 30, 0, DateTimeKind.Utc);

    /// <summary>Vendors that have no format here.</summary>
    private static readonly string[] Strangers =
    [
        """{"id":7,"symbol":"ABC","time":1709649000250,"price":101.5}""",
        """{"topic":"publicTrade.ABC","type":"snapshot","ts":1709649000250,"data":[{"T":1709649000250,"s":"ABC","S":"Buy","p":"101.5"}]}""",
        """{"arg":{"channel":"trades","instId":"ABC"},"data":[{"instId":"ABC","px":"101.5","ts":"1709649000250"}]}""",
        """{"event":"trade","channel":"live_trades_abc","data":{"id":7,"price":101.5,"timestamp":"1709649000"}}""",
        """{"jsonrpc":"2.0","method":"subscription","params":{"channel":"trades.ABC.raw","data":[{"price":101.5}]}}""",
        """{"type":"update","eventId":7,"events":[{"type":"trade","price":"101.5"}]}""",
        """[17470,[1,2],"te",3]""",
        "null",
    ];

    [Theory]
    [InlineData("A", "\" \"|\" \",\"F\"|\"O\"|\"5\"|\"6\"|\"X\"|\"L\"|\"9\"|\"6\",\"I\"", true)]
    [InlineData("C", "\"@\"|\"@\",\"B\"|\"@\",\"6\",\"X\"|\"A\"|\"D\"|\"S\"", true)]
    [InlineData("A", "\" \",\"B\"|\"C\"|\"H\"|\"I\"|\"M\"|\"N\"|\"P\"|\"Q\"|\"R\"|\"U\"|\"V\"|\"Z\"|\"4\"|\"7\"", false)]
    [InlineData("C", "\"@\",\"W\"|\"G\"|\"@\",\"F\",\"I\"|\"@\",\"T\",\"I\"|\"@\",\"M\"", false)]
    public void Alpacas_conditions_follow_the_rules_of_their_tape(string tape, string lists, bool setsPrice) =>
        AssertEach(lists, setsPrice, "alpaca", codes => $$"""[{"T":"t","S":"ABC","p":1,"c":[{{codes}}],"z":"{{tape}}"}]""");

    [Theory]
    [InlineData("T", "|0|14,41|8|19|9|17|38|8,37|209|233", true)]
    [InlineData("T", "2|5|7|10|13|15|16|20|21|22|29|32|33|14,37|52|53|202|203", false)]
    [InlineData("XT", "1|2", true)]
    public void Polygons_conditions_bear_on_shares_and_options_alone(string kind, string lists, bool setsPrice) =>
        AssertEach(lists, setsPrice, "polygon", codes => $$"""[{"ev":"{{kind}}","sym":"ABC","p":1,"c":[{{codes}}]}]""");

    [Theory]
    [InlineData("|\"1\"|\"1\",\"8\"|\"36\",\"12\"", true)]
    [InlineData("\"1\",\"12\"|\"3\"|\"16\"|\"21\"|\"30\"", false)]
    public void Finnhubs_conditions_are_numbers_in_quotes(string lists, bool setsPrice) =>
        AssertEach(lists, setsPrice, "finnhub", codes => $$"""{"type":"trade","data":[{"s":"ABC","p":1,"c":[{{codes}}]}]}""");

    [Theory]
    [InlineData("MARKET|RPI", true)]
    [InlineData("ADL|INSURANCE_FUND|NA", false)]
    public void Binances_trades_count_if_they_were_in_the_book(string origins, bool setsPrice) =>
        AssertEach(origins, setsPrice, "binance", origin => $$"""{"e":"trade","s":"ABC","p":"1","X":"{{origin}}"}""");

    [Fact]
    public void The_cancel_of_an_options_trade_names_it_by_venue_and_price()
    {
        using var decoder = FeedDecoder.For(new("ticks", "polygon"), Symbols);
        var decoded = decoder.Decode([], """[{"ev":"T","sym":"ABC","x":3,"p":1.5,"c":[209]},{"ev":"T","sym":"ABC","x":3,"p":1.6},{"ev":"T","sym":"ABC","x":3,"p":1.5,"c":[203]}]"""u8, RecordTime);
        Assert.Equal([true, false], decoded.Ticks.Select(tick => tick.Id == Assert.Single(decoded.Cancels).Id));
    }

    [Theory]
    [InlineData("binance", """{"e":"kline","E":1709649000006,"s":"ABC","k":{"t":1709648940000,"T":1709648999999,"c":"1","x":true}}""", -1)]
    [InlineData("alpaca", """[{"T":"u","S":"ABC","c":1,"t":"2024-03-05T14:29:00Z"}]""", 0)]
    [InlineData("polygon", """[{"ev":"CA","pair":"ABC","c":1,"s":1709648940000}]""", 0)]
    [InlineData("kraken", """{"channel":"ohlc","timestamp":"2024-03-05T14:30:01Z","data":[{"symbol":"ABC","close":1,"interval_begin":"2024-03-05T14:25:00Z","interval":5}]}""", 0)]
    [InlineData("kraken", """{"channel":"ohlc","timestamp":"2024-03-05T14:29:58Z","data":[{"symbol":"ABC","close":1,"timestamp":"2024-03-05T14:30:00Z"}]}""", -2000)]
    [InlineData("kraken", """[42,["1709648998.000","1709649000.000","9","9","1","1","5","2",3],"ohlc-5","ABC"]""", -2000)]
    [InlineData("coinbase", """{"channel":"candles","timestamp":"2024-03-05T14:29:58Z","events":[{"candles":[{"product_id":"ABC","start":"1709648700","close":"1"}]}]}""", -2000)]
    [InlineData("coinbase", """{"channel":"candles","timestamp":"2024-03-05T14:30:02Z","events":[{"candles":[{"product_id":"ABC","start":"1709648700","close":"1"}]}]}""", 0)]
    public void A_bars_close_is_at_its_end_or_while_it_forms_when_it_was_sent(string format, string message, int milliseconds) =>
        Assert.Equal([("ABC", HalfPast.AddMilliseconds(milliseconds), 1)], Read(message, format).Ticks);

    [Theory]
    [InlineData("1m", "2024-03-05T14:29:00Z", "2024-03-05T14:30:00")]
    [InlineData("1h", "2024-03-05T14:30:00Z", "2024-03-05T15:00:00")]
    [InlineData("1d", "2024-03-04T00:00:00-05:00", "2024-03-04T00:00:00")]
    [InlineData("1d", "2024-03-04T00:00:00+09:00", "2024-03-04T00:00:00")]
    public void A_mapped_bar_that_is_stamped_with_its_start_lands_in_its_own(string length, string start, string time) =>
        Assert.Equal(time, $"{Mapped($"barLength: {length}", $$"""{"symbol":"ABC","time":"{{start}}","price":1}""").Ticks[0].Time:s}");

    [Theory]
    [InlineData("13,12,11", 13)]
    [InlineData("11,12,13", 13)]
    public void Coinbases_trades_of_one_time_go_by_their_ids(string ids, double last)
    {
        var trades = ids.Split(',').Select(id => $$"""{"trade_id":"{{id}}","product_id":"ABC","price":"{{id}}","time":"2024-03-05T14:30:00Z"}""");
        Assert.Equal(last, Read($$"""{"channel":"market_trades","events":[{"trades":[{{string.Join(',', trades)}}]}]}""", "coinbase").Ticks[^1].Price);
    }

    [Fact]
    public void A_list_gives_the_same_ticks_from_either_end() => Gen.Int[0, 2].Array[0, 30].ForAll(gaps =>
    {
        var second = 1709649000;
        var ticks = gaps.Prepend(0).Append(1).Select((gap, index) => $$"""{"symbol":"ABC","time":{{second += gap}},"price":{{index + 1}}}""").ToList();
        var prices = Enumerable.Range(1, ticks.Count).Select(price => (double)price);
        Assert.Equal(prices, Read($"[{string.Join(',', ticks)}]").Ticks.Select(tick => tick.Price));
        Assert.Equal(prices, Read($"[{string.Join(',', Enumerable.Reverse(ticks))}]").Ticks.Select(tick => tick.Price));
    });

    [Fact]
    public void Where_times_cannot_tell_the_mapping_does() =>
        Assert.Equal(2, Mapped("newestFirst: true", """[{"symbol":"ABC","price":2},{"symbol":"ABC","price":1}]""").Ticks[^1].Price);

    [Theory]
    [InlineData("9223372036854775807")]
    [InlineData("\"-9223372036854775808\"")]
    [InlineData("18446744073709551615")]
    [InlineData("2147483647")]
    [InlineData("9223372036.854775807")]
    public void The_limit_of_an_integer_is_never_a_price(string price) =>
        Assert.Contains("undefined", Assert.Single(Read($$"""{"symbol":"ABC","time":1709649000,"price":{{price}}}""").Faults).Detail);

    [Theory]
    [InlineData("\"price\":\"101500000003\"", 101.500000003)]
    [InlineData("\"price\":-1,\"bid\":101000000000,\"ask\":102000000000", 101.5)]
    [InlineData("\"price\":\"N/A\"", null)]
    [InlineData("\"bid\":101000000000,\"ask\":-1.0", null)]
    public void A_price_is_scaled_and_an_undefined_one_is_passed_over(string fields, double? price)
    {
        var seen = Mapped("scale: 1e-9, undefined: [-1, N/A]", $$"""{"symbol":"ABC",{{fields}}}""");
        Assert.Equal(price is null ? [] : [price.Value], seen.Ticks.Select(tick => tick.Price));
        Assert.Empty(seen.Faults);
    }

    [Fact]
    public void An_update_that_leaves_out_an_unchanged_price_is_ignored()
    {
        const string Fields = "ticks: data, time: ts, price: lastPrice, when: { lastPrice: \"*\" }";
        Assert.True(Mapped(Fields, """{"type":"delta","data":{"symbol":"ABC","ask1Price":"102"},"ts":1709649000250}""").Ignored);
        Assert.Equal([("ABC", TickTime, 101.5)], Mapped(Fields, """{"type":"delta","data":{"symbol":"ABC","lastPrice":"101.5"},"ts":1709649000250}""").Ticks);
    }

    [Fact]
    public void A_message_in_any_other_vendors_format_is_rejected_whatever_its_key()
    {
        var messages = FormatsTests.Samples.Concat(Strangers.Select(message => (Format: "streamrisk", Message: message))).ToList();
        Assert.All(FeedFormats.Names.Where(format => !FeedFormats.TakesMapping(format)), format =>
            Assert.All(messages.Where(sample => sample.Format != format), sample => Assert.NotEmpty(Read(sample.Message, format, key: "vendor").Faults)));
    }

    [Fact]
    public void A_keyed_message_without_symbol_or_price_is_no_tick_of_an_unused_symbol() =>
        Assert.Contains("format", Assert.Single(Read("""{"e":"trade","s":"ABC","p":"1"}""", key: "abc@trade").Faults).Detail);

    private static Seen Mapped(string fields, string message) => Configs.Load($"{Configs.Minimal}feeds: {{ topic: ticks, fields: {{ {fields} }} }}").Feeds[0].Read(message);

    private static void AssertEach(string lists, bool setsPrice, string format, Func<string, string> message) => Assert.All(lists.Split('|'), codes =>
    {
        var seen = Read(message(codes), format);
        Assert.Equal((setsPrice ? 1 : 0, 0, false), (seen.Ticks.Count, seen.Faults.Count, seen.Ignored));
    });
}

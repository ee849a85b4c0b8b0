using StreamRisk.MarketData.Feeds.Formats;
using static StreamRisk.Tests.MarketData.Feeds.Messages;

namespace StreamRisk.Tests.MarketData.Feeds.Formats;

public class FormatsTests
{
    /// <summary>Each holds ABC at 101.5, at <see cref="TickTime"/>.</summary>
    public static (string Format, string Message)[] Samples { get; } =
    [
        ("streamrisk", """{"symbol":"ABC","time":"2024-03-05T14:30:00.250Z","price":101.5,"size":10}"""),
        ("streamrisk", """{"symbol": "ABC", "venue": "X", "time": 1709649000250, "price": 101.50000000000000001}"""),
        ("streamrisk", """{"symbol":"ABC","time":"2024-03-05T14:30:00.250000+00:00","bid":101,"ask":102.0}"""),
        ("binance", """{"e":"aggTrade","E":1709649000999,"s":"ABC","a":7,"p":"101.5","q":"3","T":1709649000250}"""),
        ("binance", """{"e":"markPriceUpdate","E":1709649000250,"s":"ABC","p":"101.5","P":"99","T":1709654400000}"""),
        ("binance", """{"e":"kline","E":1709649000250,"s":"ABC","k":{"t":1709649000000,"T":1709649059999,"o":"99","c":"101.5"}}"""),
        ("binance", """{"e":"bookTicker","u":4,"E":1709649000999,"T":1709649000250,"s":"ABC","b":"101","B":"7","a":"102","A":"9"}"""),
        ("binance", """{"stream":"!miniTicker@arr","data":[{"e":"24hrMiniTicker","E":1709649000250,"s":"ABC","c":"101.5","o":"99"}]}"""),
        ("coinbase", """{"type":"match","product_id":"ABC","size":"5","price":"101.5","time":"2024-03-05T14:30:00.250000Z"}"""),
        ("coinbase", """{"channel":"market_trades","timestamp":"2024-03-05T14:30:01Z","events":[{"trades":[{"product_id":"ABC","price":"101.5","time":"2024-03-05T14:30:00.25Z"}]}]}"""),
        ("polygon", """[{"ev":"XT","pair":"ABC","p":101.5,"t":1709649000250,"r":1709649000999}]"""),
        ("polygon", """[{"ev":"C","p":"ABC","a":102,"b":101,"t":1709649000250}]"""),
        ("polygon", """{"ev":"AM","sym":"ABC","o":99,"c":101.5,"a":100,"s":1709648940250,"e":1709649000250}"""),
        ("polygon", """[{"ev":"V","T":"ABC","val":101.5,"t":1709649000250}]"""),
        ("alpaca", """[{"T":"b","S":"ABC","o":99,"c":101.5,"t":"2024-03-05T14:29:00.25Z"}]"""),
        ("alpaca", """[{"T":"t","S":"ABC","p":101.5,"c":["@","F"],"t":"2024-03-05T14:30:00.25Z"},{"T":"x","S":"ABC","p":5}]"""),
        ("finnhub", """{"data":[{"c":null,"p":101.5,"s":"ABC","t":1709649000250,"v":1}],"type":"trade"}"""),
        ("kraken", """{"channel":"ticker","type":"update","data":[{"symbol":"ABC","bid":100,"ask":101,"last":101.5,"timestamp":"2024-03-05T14:30:00.25Z"}]}"""),
        ("kraken", """[42,[["101.5","0.2","1709649000.250000","s","l",""]],"trade","ABC"]"""),
        ("kraken", """[42,["101.0","102.0","1709649000.25","1","2"],"spread","ABC"]"""),
    ];

    [Fact]
    public void Each_kind_of_message_gives_its_price_and_time() =>
        Assert.All(Samples, sample => Assert.Equal([("ABC", TickTime, 101.5)], Read(sample.Message, sample.Format).Ticks));

    [Theory]
    [InlineData("binance", """{"e":"depthUpdate","E":1709649000250,"s":"ABC","u":3,"b":[["1","2"]],"a":[]}""")]
    [InlineData("coinbase", """{"type":"open","product_id":"ABC","price":"5"}""")]
    [InlineData("coinbase", """{"channel":"heartbeats","events":[{"heartbeat_counter":42}]}""")]
    [InlineData("alpaca", """[{"T":"success","msg":"authenticated"}]""")]
    [InlineData("kraken", """{"method":"subscribe","success":true,"result":{"channel":"trade"}}""")]
    public void Orders_and_status_messages_are_ignored(string format, string message) => Assert.True(Read(message, format).Ignored);

    [Fact]
    public void A_feed_with_the_wrong_format_is_not_silent() =>
        Assert.All(FeedFormats.Names.Where(format => !FeedFormats.TakesMapping(format)), format =>
        Assert.Contains(format, Assert.Single(Read(Samples[0].Message, format).Faults).Detail));

    [Fact]
    public void A_mapping_reaches_into_lists_and_back_to_the_message()
    {
        var fields = new FieldMapping { Ticks = "body.rows", Symbol = "id.ric", Time = "$.sent", Price = "px[1]" };
        var seen = Map(
            fields, """{"sent":1709649000250,"body":{"rows":[{"id":{"ric":"ABC"},"sent":5,"px":[1,101.5]},{"id":{"ric":"XYZ"},"px":[1,2]}]}}""");
        Assert.Equal([("ABC", TickTime, 101.5), ("XYZ", TickTime, 2)], seen.Ticks);
    }

    [Theory]
    [InlineData("""["ABC",1709649000250,101.5]""")]
    [InlineData("""[["ABC",1709649000250,101.5]]""")]
    public void A_mapping_may_go_by_position(string message) =>
        Assert.Equal([("ABC", TickTime, 101.5)], Map(new() { Symbol = "0", Time = "1", Price = "2" }, message).Ticks);

    [Fact]
    public void What_a_condition_does_not_match_is_ignored()
    {
        var fields = new FieldMapping { Ticks = "data", When = new Dictionary<string, string> { ["type"] = "trade" } };
        Assert.True(Map(fields, """{"type":"ping"}""").Ignored);
        Assert.Single(Map(fields, """{"type":"trade","data":[{"symbol":"ABC","price":1}]}""").Ticks);
    }

    [Fact]
    public void A_mapped_time_that_is_absent_is_not_replaced_by_the_records() =>
        Assert.Equal("The tick has no at.", Map(new() { Time = "at" }, """{"symbol":"ABC","price":1}""").Faults[0].Detail);

    private static Seen Map(FieldMapping fields, string message) => new FeedSettings("ticks", "json") { Fields = fields }.Read(message);
}

using System.Text;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.Tests.Configuration;

namespace StreamRisk.Tests.MarketData.Feeds;

public class FeedQuoteTests
{
    private static readonly UniverseSettings Universe = Desk.Universe(
        $"HEDGE: {{ type: option, {Desk.Put} }}\n  SPX-2030: {{ type: bond, {Desk.Note}, coupon: 0.04 }}");

    [Theory]
    [InlineData(Desk.Call, Desk.Call, "GOOG")]
    [InlineData("O:GOOG110618C00500000", Desk.Call, "GOOG")]
    [InlineData("SPXW180131P02500000", "SPXW  180131P02500000", "SPX")]
    [InlineData("HEDGE", "HEDGE", "SPX")]
    [InlineData("SPX-P4000", "SPX-P4000", "SPX")]
    [InlineData("ES Z4 C5000", "ES Z4 C5000", "ES")]
    public void An_options_name_is_known_in_each_of_its_spellings(string written, string name, string underlying)
    {
        var option = Assert.Single(Decode($$"""{"symbol":"{{written}}","time":1709649000250,"price":2}""").Quotes).Options[0]!;
        Assert.Equal((name, underlying), (option.Name, Universe.Symbols[option.Underlying]));
    }

    [Theory]
    [InlineData("AAPL  110618C00500000")]
    [InlineData("SPX-2030")]
    [InlineData("SPX-PUT")]
    [InlineData("SPX4000")]
    [InlineData("VIX-C20")]
    public void Any_other_name_is_an_unknown_symbol(string name)
    {
        var decoded = Decode($$"""{"symbol":"{{name}}","time":1709649000250,"price":2}""");
        Assert.Equal((1, 0), (decoded.Unknown, decoded.Quotes.Count));
    }

    [Theory]
    [InlineData("\"price\":2.5", 2.5, 2.5)]
    [InlineData("\"price\":0", 0, 0)]
    [InlineData("\"bid\":3,\"ask\":1", 3, 1)]
    [InlineData("\"bid\":0,\"ask\":0.05", 0, 0.05)]
    [InlineData("\"ask\":0.05", 0, 0.05)]
    [InlineData("\"bid\":\"\",\"ask\":\"0.05\"", 0, 0.05)]
    [InlineData("\"bid\":null,\"ask\":null", 0, 0)]
    [InlineData("\"price\":9,\"bid\":1,\"ask\":2", 1, 2)]
    public void A_quote_travels_as_it_is(string fields, double bid, double ask)
    {
        var decoded = Decode($$"""{"symbol":"HEDGE","time":1709649000250,{{fields}}}""");
        var quote = Assert.Single(decoded.Quotes);
        Assert.Equal((Messages.TickTime, bid, ask), (quote.Time, quote.Bid, quote.Ask));
        Assert.Equal(0, decoded.Ticks.Count + decoded.Faults.Count + decoded.Unknown);
    }

    [Theory]
    [InlineData("polygon", """[{"ev":"Q","sym":"O:GOOG110618C00500000","bp":0,"ap":0.05,"t":1709649000250}]""", 0)]
    [InlineData("polygon", """[{"ev":"T","sym":"O:GOOG110618C00500000","p":0.05,"t":1709649000250}]""", 0.05)]
    [InlineData("alpaca", """[{"T":"q","S":"GOOG110618C00500000","bp":0.1,"ap":0.05,"t":"2024-03-05T14:30:00.25Z"}]""", 0.1)]
    [InlineData("alpaca", """[{"T":"b","S":"GOOG110618C00500000","c":0.05,"t":"2024-03-05T14:29:00.25Z"}]""", 0.05)]
    public void Vendors_give_quotes_too(string format, string message, double bid)
    {
        var quote = Assert.Single(Decode(message, format).Quotes);
        Assert.Equal((Desk.Call, Messages.TickTime, bid, 0.05), (quote.Name, quote.Time, quote.Bid, quote.Ask));
    }

    [Theory]
    [InlineData("""{"symbol":"HEDGE","bid":"cheap","ask":1}""", "bad-price")]
    [InlineData("""{"symbol":"HEDGE"}""", "bad-price")]
    [InlineData("""{"symbol":"HEDGE","time":"noon","price":1}""", "bad-time")]
    public void A_quote_that_cannot_be_read_is_rejected(string message, string reason)
    {
        var decoded = Decode(message);
        Assert.Equal(reason, Assert.Single(decoded.Faults).Reason);
        Assert.Equal(0, decoded.Quotes.Count + decoded.Unpriced.Count);
    }

    [Fact]
    public void The_options_of_other_underlyings_allocate_nothing()
    {
        var messages = Enumerable.Range(1, 2000).Select(strike => Encoding.UTF8.GetBytes($$"""{"symbol":"AAPL110618C{{strike:00000}}000","time":1709649000250,"price":2}""")).ToList();
        using var decoder = FeedDecoder.For(new("ticks"), new(Universe.Symbols), new([Universe]));
        decoder.Decode([], messages[0], default);
        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var message in messages)
        {
            decoder.Decode([], message, default);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, messages.Count * 8);
    }

    private static Decoded Decode(string message, string format = "streamrisk")
    {
        using var decoder = FeedDecoder.For(new("ticks", format), new(Universe.Symbols), new([Universe]));
        return decoder.Decode([], Encoding.UTF8.GetBytes(message), Messages.RecordTime);
    }
}

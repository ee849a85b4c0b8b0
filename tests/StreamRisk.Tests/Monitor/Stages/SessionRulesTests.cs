namespace StreamRisk.Tests.Monitor.Stages;

/// <summary>New York's bell is at 21:00 UTC. A regular trade at 50 comes a minute before it.</summary>
public class SessionRulesTests
{
    private const string FormT = """{"T":"t","S":"A","p":50.1,"c":["@","T"],"t":"2025-03-04T@Z"}""";
    private const string Extended = "calendar: { base: XNYS, sessions: [04:00-20:00] }";

    [Theory]
    [InlineData("calendar: XNYS", "20:59:30", 50)]
    [InlineData("calendar: XNYS", "21:00:00", 50)]
    [InlineData("calendar: XNYS", "21:00:00.3", 50)]
    [InlineData("instruments: { A: { calendar: XNYS } }", "21:00:00.3", 50)]
    [InlineData(Extended, "20:59:30", 50)]
    [InlineData(Extended, "21:00:00.3", 50.1)]
    [InlineData("", "21:00:00.3", 50.1)]
    public void A_trade_of_the_extended_hours_counts_only_for_whoever_watches_those(string calendar, string time, double last) =>
        Assert.Equal(last, LastClose(calendar, FormT.Replace("T@Z", $"T{time}Z", StringComparison.Ordinal)));

    [Theory]
    [InlineData("""{"T":"b","S":"A","c":50.1,"t":"2025-03-04T20:59:00Z"}""", 50.1)]
    [InlineData("""{"T":"b","S":"A","c":50.1,"t":"2025-03-04T21:00:00Z"}""", 50)]
    [InlineData("""{"T":"q","S":"A","bp":50,"ap":50.2,"t":"2025-03-04T21:00:00.3Z"}""", 50)]
    public void A_bar_or_a_quote_after_the_bell_is_not_the_close(string message, double last) => Assert.Equal(last, LastClose("calendar: XNYS", message));

    [Theory]
    [InlineData("", 50.1)]
    [InlineData(""",{"T":"x","S":"A","i":1}""", 50)]
    [InlineData(""",{"T":"c","S":"A","oi":1,"cp":50.05,"cc":["6"]}""", 50.05)]
    public void The_listing_venues_auction_is_the_close_unless_it_is_cancelled(string later, double last)
    {
        const string Prints = """
            {"T":"t","S":"A","i":1,"p":50.1,"s":80,"c":["6","I"],"t":"2025-03-04T21:00:01Z"},
            {"T":"t","S":"A","i":2,"p":50.2,"s":10,"c":["6","I"],"t":"2025-03-04T21:00:02Z"},
            {"T":"t","S":"A","i":3,"p":50.2,"s":900,"c":["@"],"t":"2025-03-04T21:00:03Z"},
            {"T":"t","S":"A","i":4,"p":50.2,"s":9000,"c":["M"],"t":"2025-03-04T21:00:04Z"},
            {"T":"t","S":"A","i":5,"p":50.2,"s":9000,"c":["T"],"t":"2025-03-04T21:00:05Z"}
            """;
        Assert.Equal(last, LastClose("calendar: XNYS", $"[{Prints}{later}]"));
    }

    [Theory]
    [InlineData("streamrisk")]
    [InlineData("json")]
    public void Without_conditions_the_sizes_pick_the_auction(string format)
    {
        using var monitor = new Pipeline($"feeds: [{{ topic: in, format: {format} }}]\nsymbols: [A]\nbar: 1m\ncalendar: XNYS\nbooks: {{ b: {{ positions: {{ A: 1 }} }} }}");
        monitor.Send("in", """{"symbol":"A","time":"2025-03-04T21:00:01Z","price":50.1,"size":90000}""");
        monitor.Send("in", """{"symbol":"A","time":"2025-03-04T21:00:02Z","price":50.2,"size":100}""");
        Assert.Equal([50.1], monitor.Wait().Closes("b"));
    }

    private static double? LastClose(string calendar, string message)
    {
        using var monitor = new Pipeline($"feeds: [{{ topic: in, format: alpaca }}]\nsymbols: [A]\nbar: 1m\nmodel: hs\nbooks: {{ b: {{ positions: {{ A: 1 }} }} }}\n{calendar}");
        monitor.Send("in", """{"T":"t","S":"A","p":50,"c":["@"],"t":"2025-03-04T20:59:01Z"}""").Send("in", message);
        return monitor.Wait().Closes("b")[^1];
    }
}

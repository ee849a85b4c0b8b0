using System.Globalization;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Stages;

namespace StreamRisk.Tests.Monitor.Stages;

public sealed class QuoteLaneTests
{
    private const string Minutes = "symbols: [A]\nbar: 1m\ncalendar: XNYS\nbooks: {}\n";

    private StageBench bench = new(Minutes);

    private List<PricesSeen> News => [.. bench.Journal("default").Cast<PricesSeen>()];

    private List<OptionQuote> Quotes => [.. News.SelectMany(news => news.Quotes ?? [])];

    [Fact]
    public void The_last_quote_of_each_option_in_each_second_is_journalled()
    {
        Play(Quote("15:00:59.2", 1), Quote("15:00:59.5", 7, "A-P2"), Quote("15:01:00", 2), Quote("15:00:59.9", 3), Quote("15:01:00.1", 4));
        Assert.Equal([new("A-C1", At("15:01:00"), 2, 1), new("A-P2", At("15:00:59.5"), 7, 1), new("A-C1", At("15:01:00.1"), 4, 1)], Quotes);
        Assert.Empty(News.SelectMany(news => news.Prices.Symbols));
        Assert.Equal(new TickCounts(Read: 5, 0, 0, 0, 0), bench.Outbox.Notices.OfType<TickCounts>().Single());
    }

    [Fact]
    public void A_partition_of_quotes_alone_is_alive_and_has_a_watermark()
    {
        Play([.. Witnessed(Quote("15:00:10")), Quote("15:00:20")]);
        Assert.Equal((false, At("15:00:18")), (News[^1].Idle, News[^1].Watermark));
        Assert.Equal(bench.Now, News[^1].WrittenThrough);
    }

    [Fact]
    public void A_quote_is_journalled_no_later_than_the_watermark_that_passes_it()
    {
        Play([.. Enumerable.Range(0, 3000).Select(index => Quote($"15:{index / 60:00}:{index % 60:00}"))]);
        Assert.Equal(3000, Quotes.Count);
        Assert.True(News.Count > 2);
        Assert.All(News.Zip(News.Skip(1)), pair => Assert.True(pair.Second.Quotes!.All(quote => quote.Time >= pair.First.Watermark)));
        Assert.All(bench.Outbox.Records, record => Assert.InRange(record.Value!.Length, 0, 200_000));
    }

    [Fact]
    public void Quotes_keep_the_sessions_of_their_underlying_and_one_just_after_the_bell_is_of_the_close()
    {
        Play(Quote("20:59:58"), Quote("21:00:01", 2), Quote("21:30:00"), Quote("21:30:01"));
        Assert.Equal([At("20:59:58"), At("21:00:00")], Quotes.Select(quote => quote.Time));
        Assert.Equal(2, bench.Outbox.Notices.OfType<TickCounts>().Single().OutOfSession);
    }

    [Fact]
    public void An_underlying_with_a_calendar_of_its_own_lends_it_to_its_options()
    {
        bench = new("symbols: [A]\nbar: 1m\ninstruments: { A: { calendar: XLON } }\nbooks: {}\n");
        Play(Quote("16:29:58"), Quote("16:29:59"), Quote("17:30:00"), Quote("17:30:01"));
        Assert.Equal([At("16:29:58"), At("16:29:59")], Quotes.Select(quote => quote.Time));
    }

    [Fact]
    public void A_date_alone_is_that_days_close()
    {
        bench = new(Minutes.Replace("1m", "1d", StringComparison.Ordinal));
        Play(Witnessed("""{"symbol":"A-C1","time":"2024-03-04","price":1}"""));
        Assert.Equal(At("21:00:00"), Assert.Single(Quotes).Time);
    }

    [Fact]
    public void Late_and_future_quotes_are_rejected()
    {
        Play([.. Witnessed(Quote("15:05:00")), Quote("15:00:00"), """{"symbol":"A-C1","time":"2031-01-02T15:00:00Z","price":1}"""]);
        Assert.Equal(["late", "future"], bench.Rejects.Select(reject => reject.Reason));
        Assert.Equal(At("15:05:00"), Assert.Single(Quotes).Time);
    }

    [Fact]
    public void The_ticks_of_a_long_message_make_none_of_its_quotes_late()
    {
        static string Tick(string clock) => $$"""{"symbol":"A","time":"2024-03-04T{{clock}}Z","price":9}""";
        Play($"[{Tick("15:00:00")},{Tick("15:09:00")},{Tick("15:09:01")},{Quote("15:05:00")},{Quote("15:01:00")}]");
        Assert.Equal([At("15:01:00"), At("15:05:00")], Quotes.Select(quote => quote.Time));
    }

    [Fact]
    public void A_quote_that_waits_for_a_witness_outlives_a_restart_as_a_quote()
    {
        using var first = Open(saved: null);
        bench.Send(first, Quote("15:00:00", 3));
        using var second = Open(Stored.Read<TickTaskState>(first.Save()));
        Play(second, Witnessed(Quote("15:00:01")));
        Assert.Equal(new("A-C1", At("15:00:00"), 3, 1), Quotes[0]);
        Assert.Empty(News.SelectMany(news => news.Prices.Symbols));
    }

    private static DateTime At(string clock) => new DateTime(2024, 3, 4, 0, 0, 0, DateTimeKind.Utc) + TimeSpan.Parse(clock, CultureInfo.InvariantCulture);

    private static string Quote(string clock, int bid = 1, string name = "A-C1") => $$"""{"symbol":"{{name}}","time":"2024-03-04T{{clock}}Z","bid":{{bid}},"ask":1}""";

    /// <summary>A partition's first time is believed when three later messages bear it out.</summary>
    private static string[] Witnessed(string message) => [message, message, message, message];

    private TickTask Open(TickTaskState? saved)
    {
        var context = new LaneContext(bench.Outputs, TimeSpan.FromHours(1), () => new Dictionary<string, int> { ["in"] = 1 }, new());
        return TickTask.Open(new("in", 0), new("in"), [bench.Settings.Universes[0].Settings], context, bench, saved);
    }

    private void Play(params string[] messages)
    {
        using var task = Open(saved: null);
        Play(task, messages);
    }

    private void Play(TickTask task, params string[] messages)
    {
        foreach (var (offset, message) in messages.Index())
        {
            bench.Send(task, message, offset: offset);
        }

        task.Pulse(new(bench.Now, ReadThrough: null, bench.Now), bench.Outbox);
    }
}

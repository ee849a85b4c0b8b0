using System.Globalization;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Monitor.Stages;
using static StreamRisk.Tests.Monitor.Stages.StageBench;

namespace StreamRisk.Tests.Monitor.Stages;

public class RelayTaskTests
{
    private readonly StageBench bench = new("""
        universes:
          us: { symbols: [AIG, CL], bar: 1d, calendar: XNYS, instruments: { CL: { moves: absolute } }, books: { banks: {} } }
          coins: { symbols: [BTC], bar: 1m, books: {} }
        """);

    [Theory]
    [InlineData("us", "\"2024-03-04T10:00:00-05:00\"", "2024-03-04 15:00")]
    [InlineData("us", "1709564400", "2024-03-04 15:00")]
    [InlineData("us", "\"2024-03-04\"", "2024-03-04 21:00")]
    [InlineData("coins", "\"2024-03-04\"", "2024-03-05 00:00")]
    public void A_position_holds_from_its_time_and_a_date_alone_is_that_days_close(string universe, string time, string utc)
    {
        bench.Send(Positions(), $$"""{"book":"b","universe":"{{universe}}","symbol":"AIG","quantity":5,"time":{{time}},"price":70.5}""");
        var position = Only<PositionSet>(universe);
        Assert.Equal(DateTime.Parse(utc, CultureInfo.InvariantCulture), position.Time);
        Assert.Equal(70.5, position.Price);
    }

    [Fact]
    public void A_trade_may_be_below_zero_in_a_symbol_that_moves_absolutely()
    {
        bench.Send(Positions(), """{"book":"banks","symbol":"CL","quantity":5,"price":-37.63}""");
        Assert.Equal(-37.63, Only<PositionSet>("us").Price);
        Assert.Null(Only<PositionSet>("us").Time);
    }

    [Theory]
    [InlineData(-3, -3)]
    [InlineData(3, 0)]
    public void A_record_counts_as_written_at_its_timestamp_but_never_after_its_receipt(int stamped, int counted)
    {
        bench.Send(Positions(), """{"book":"banks","symbol":"AIG","quantity":5}""", written: Noon.AddHours(stamped));
        Assert.Equal(Noon.AddHours(counted), Only<PositionSet>("us").Origin.Time);
    }

    [Fact]
    public void A_topic_that_is_read_again_for_a_new_universe_gives_the_others_nothing_twice()
    {
        const string Message = """{"book":"new","symbol":"AIG","quantity":5}""";
        var before = new RelayTask(new PositionMessages(bench.Settings), bench.Outputs, ["us"], bench, saved: null);
        bench.Send(before, Message, written: Noon.AddYears(1));
        bench.Now = Noon.AddHours(1);

        var after = Positions(Stored.Read<RelayTaskState>(before.Save()));
        Assert.True(after.StartsOver);
        bench.Send(after, Message, written: Noon.AddYears(1));
        Assert.Equal(Noon, Only<PositionSet>("us").Origin.Time);
        Assert.Equal(bench.Now, Only<PositionSet>("coins").Origin.Time);
    }

    [Fact]
    public void A_topic_that_was_made_anew_is_heard_from_its_first_offset()
    {
        var task = Positions();
        bench.Send(task, """{"book":"banks","symbol":"AIG","quantity":5}""", written: Noon.AddHours(-1), offset: 9);
        bench.Send(task, """{"book":"banks","symbol":"AIG","quantity":6}""", offset: 0);
        Assert.Equal([5, 6], bench.Journal("us").Cast<PositionSet>().Select(position => position.Quantity));
    }

    [Theory]
    [InlineData("""{"book":"banks","symbol":"AIG","quantity":"many"}""", "unreadable", "AIG")]
    [InlineData("""{"book":"banks","symbol":"AIG","quantity":1,"time":"soon"}""", "bad-time", "AIG")]
    [InlineData("""{"book":"banks","symbol":"AIG","quantity":1,"time":"2024-03-04T10:00:00"}""", "bad-time", "AIG")]
    [InlineData("""{"book":"banks","symbol":"AIG","quantity":1,"time":"2024-03-12T12:00:01Z"}""", "future", "AIG")]
    [InlineData("""{"book":"banks","symbol":"AIG","quantity":1,"price":0}""", "bad-price", "AIG")]
    [InlineData("""{"book":"banks","symbol":"AIG","quantity":1,"universe":"mars"}""", "unknown-universe", "AIG")]
    [InlineData("""{"symbol":["AIG"],"quantity":1}""", "unreadable", null)]
    [InlineData("{oops", "unreadable", null)]
    public void A_rejected_position_puts_its_book_in_doubt(string message, string reason, string? symbol)
    {
        bench.Send(Positions(), message, key: "banks");
        Assert.Equal(reason, Assert.Single(bench.Rejects).Reason);
        var refused = Only<PositionRefused>("us");
        Assert.Equal(("banks", symbol, true), (refused.Book, refused.Symbol, refused.Claims));
        Assert.Empty(bench.Journal("coins"));
    }

    [Fact]
    public void A_rejected_position_of_a_new_book_claims_only_the_universe_of_its_symbol()
    {
        bench.Send(Positions(), """{"book":"new","symbol":"BTC"}""");
        Assert.True(Only<PositionRefused>("coins").Claims);
        Assert.False(Only<PositionRefused>("us").Claims);
    }

    [Fact]
    public void A_rejected_position_that_names_no_book_reaches_no_journal()
    {
        bench.Send(Positions(), """{"symbol":"AIG","quantity":1}""");
        Assert.Equal(bench.Settings.Kafka.Topics.Rejects, Assert.Single(bench.Outbox.Records).Topic);
    }

    [Fact]
    public void A_roll_is_dated_by_the_calendar()
    {
        bench.Send(Actions(), """{"symbol":"CL","date":"2024-03-06","roll":-0.69}""");
        var open = new DateTime(2024, 3, 6, 14, 30, 0);
        var midnight = new DateTime(2024, 3, 6, 5, 0, 0);
        Assert.Equal(new CorporateAction("CL", open.AddTicks(-1), Roll: -0.69) { Dawn = midnight.AddTicks(-1) }, Only<ActionDeclared>("us").Action);
    }

    [Theory]
    [InlineData("0.25")]
    [InlineData("\"1:4\"")]
    public void A_split_is_spelled_as_in_the_configuration(string split)
    {
        bench.Send(Actions(), $$"""{"symbol":"AIG","date":"2024-03-06","split":{{split}}}""");
        Assert.Equal(0.25, Only<ActionDeclared>("us").Action.Split);
    }

    [Fact]
    public void A_close_is_corrected_for_its_date()
    {
        bench.Send(Actions(), """{"symbol":"CL","date":"2024-03-04","close":-37.63}""");
        var open = new DateTime(2024, 3, 4, 14, 30, 0).AddTicks(-1);
        Assert.Equal(new CloseCorrection("CL", open, open.AddDays(1), -37.63), Only<CloseCorrected>("us").Correction);
    }

    [Theory]
    [InlineData("""{"symbol":"AIG","split":4}""")]
    [InlineData("""{"symbol":"AIG","date":"2024-03-04","close":0}""")]
    [InlineData("""{"symbol":"AIG","time":"2024-03-04T21:00:00Z","close":70}""")]
    [InlineData("""{"symbol":"AIG","date":"2024-03-04","close":70,"split":2}""")]
    public void A_rejected_action_puts_its_symbol_in_doubt(string message)
    {
        bench.Send(Actions(), message);
        Assert.Single(bench.Rejects);
        Assert.Equal("AIG", Only<ActionRefused>("us").Symbol);
        Assert.Empty(bench.Journal("coins"));
    }

    private RelayTask Positions(RelayTaskState? saved = null) => new(new PositionMessages(bench.Settings), bench.Outputs, ["us", "coins"], bench, saved);

    private RelayTask Actions() => new(new ActionMessages(bench.Settings), bench.Outputs, ["us", "coins"], bench, saved: null);

    private T Only<T>(string universe) => Assert.IsType<T>(Assert.Single(bench.Journal(universe)));
}

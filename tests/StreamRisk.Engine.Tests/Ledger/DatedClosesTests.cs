using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>Daily bars with no calendar. The closes so far are stamped with their dates, and the last is 100.</summary>
public class DatedClosesTests
{
    private static readonly DateTime Today = Start.AddDays(3);

    private readonly Desk desk = new Desk(Minutes("A") with { Schedule = new ContinuousSchedule(BarLength.Of(TimeSpan.FromDays(1))) }).Close(99).Close(100);
    private long offset;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_trade_with_a_time_of_day_comes_before_the_dated_close_of_its_day(bool restarted)
    {
        Send(100, Today.AddHours(15), price: 102);
        if (restarted)
        {
            desk.Restart();
        }

        Assert.Equal((10_400, 0, 200), Figures(Close(Today, 104)));
        Assert.Equal((10_600, 200, 200), Figures(Close(Today.AddDays(1), 106)));
    }

    [Fact]
    public void So_does_one_that_is_reported_after_that_close()
    {
        Close(Today, 104);
        Send(100, Today.AddHours(15), price: 102);
        Assert.Equal((10_600, 200, 200), Figures(Close(Today.AddDays(1), 106)));
    }

    [Fact]
    public void A_price_that_was_written_at_its_midnight_ends_the_day_before_and_the_trade_follows_it()
    {
        Tick(Today, 104);
        Send(100, Today.AddHours(15), price: 102);
        Assert.Equal((10_600, 0, 400), Figures(Tick(Today.AddDays(1), 106)));
    }

    [Fact]
    public void A_position_that_names_a_date_alone_earns_the_next_dated_move()
    {
        Send(100, Today.AddDays(1), endsDate: true);
        Assert.Equal((10_400, 0, 0), Figures(Close(Today, 104)));
        Assert.Equal((10_600, 200, 200), Figures(Close(Today.AddDays(1), 106)));
    }

    [Fact]
    public void Among_ticks_with_times_it_holds_from_the_end_of_its_day_in_that_days_shares()
    {
        desk.Declare(new("A", Today.AddDays(1).AddTicks(-1), Split: 2));
        Send(100, Today.AddDays(1), endsDate: true);
        Tick(Today.AddHours(20), 104);
        Tick(Today.AddHours(44), 53);
        Assert.Equal((10_400, 0, 0), Figures(desk));
        Tick(Today.AddHours(68), 53);
        Assert.Equal((10_600, 200, 200), Figures(desk));
    }

    private static (double?, double?, double?) Figures(Desk desk) => (desk.Last("b").Value, desk.Last("b").Pnl, desk.Last("b").DayPnl);

    private void Send(double quantity, DateTime time, double? price = null, bool endsDate = false) =>
        desk.Universe.Apply(new PositionSet("b", "A", quantity, true, new("positions", 0, offset++, "b", "", time), time, price) { EndsDate = endsDate }, desk);

    /// <summary>It is written in the evening of its date.</summary>
    private Desk Close(DateTime date, double price) => Tick(date, price, written: date.AddHours(21));

    private Desk Tick(DateTime time, double price, DateTime? written = null)
    {
        var columns = new PriceColumns(["A"], [time.Ticks], [price], [100 + offset++], [1], [(written ?? time).Ticks]);
        desk.Universe.Apply(new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, columns, time.AddTicks(1), default, false), desk);
        desk.Settle();
        return desk;
    }
}

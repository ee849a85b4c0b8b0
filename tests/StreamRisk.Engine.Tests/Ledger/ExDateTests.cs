using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Timeline;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>A 4:1 split with its ex-date on a Thursday, and a roll, as a broker would state them.</summary>
public class ExDateTests
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);
    private static readonly DateTime ExDateClose = Utc("2024-05-09 21:00");
    private static readonly UniverseSettings Daily = Minutes("A", Book("b", ("A", 100))) with { Schedule = Exchange(Day) };
    private static readonly CorporateAction OnExDate = Daily.ActionOn("A", DateOnly.FromDateTime(ExDateClose));
    private static readonly CorporateAction Split = OnExDate with { Split = 4 };

    [Fact]
    public void A_start_of_day_load_in_the_new_shares_is_not_split_again()
    {
        var timeline = Until(ExDateClose - Day, Daily with { Actions = [Split] }).Position(Utc("2024-05-09 11:00"), "b", "A", 400).Close(ExDateClose, 101);
        Assert.Equal(40_400, timeline.Last("b").Value!.Value, 1e-6);
        Assert.Equal(400, timeline.Last("b").DayPnl!.Value, 1e-6);
    }

    [Fact]
    public void A_position_that_is_sent_on_the_ex_date_during_an_outage_is_not_split_again()
    {
        var timeline = Until(ExDateClose - 2 * Day, Daily with { Actions = [Split] })
            .Tick(Utc("2024-05-08 20:00"), 400)
            .Restart(ExDateClose.AddHours(1))
            .Position(Utc("2024-05-09 16:00"), "b", "A", 400)
            .Close(ExDateClose - Day, 400)
            .Tick(Utc("2024-05-09 15:00"), 100)
            .Close(ExDateClose, 100);
        Assert.Equal(40_000, timeline.Last("b").Value!.Value, 1e-6);
        Assert.Equal(0, timeline.Last("b").DayPnl!.Value, 1e-6);
    }

    [Fact]
    public void A_split_within_the_history_that_comes_on_the_topic_changes_no_configured_position()
    {
        var end = ExDateClose + Day;
        var timeline = new Timeline(Daily).History(Through(end, 60, Day).Where(IsWeekday), left => [(left < 2 ? 1 : 4) * (100 + left % 2)]);
        Assert.Equal(10_000, timeline.Declare(Split).Refresh(end).Last("b").Value!.Value, 1e-6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_roll_is_no_gain_whenever_it_is_declared(bool inTime)
    {
        var roll = OnExDate with { Roll = 33 };
        var future = new Dictionary<string, SymbolSettings> { ["A"] = new(new Future(50)) };
        var timeline = Until(ExDateClose - Day, Daily with { Instruments = future, Actions = inTime ? [roll] : [] });

        // The new contract stood at 433, and falls by 1.25.
        timeline.Close(ExDateClose, 431.75).Declare(roll).Refresh(ExDateClose);
        Assert.Equal(100 * 50 * -1.25, timeline.Last("b").DayPnl!.Value, 1e-6);
    }

    private static Timeline Until(DateTime close, UniverseSettings settings) =>
        new Timeline(settings).History(Through(close, 60, Day).Where(IsWeekday), left => [400 + left % 2]);
}

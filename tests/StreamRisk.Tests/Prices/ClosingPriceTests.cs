using System.Globalization;
using System.IO.Compression;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.MarketData.Files;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Prices;

/// <summary>Which print closes a bar, under the exchanges' own calendars.</summary>
public class ClosingPriceTests(ITestOutputHelper output)
{
    private const string Trades = "data/us-trades-2013-10-07-to-11.csv.gz";
    private static readonly string[] Symbols = ["AIG", "BAC", "IBM", "SPY"];
    private static readonly Lazy<Tick[]> RealWeek = new(ReadWeek);

    [Theory]
    [InlineData("XLON", "16:29:58", "16:35:29", "17:15:00")]
    [InlineData("XETR", "16:29:58", "16:35:29", "17:00:00")]
    [InlineData("XNYS", "20:59:58", "21:01:26", "21:05:00")]
    [InlineData("XTKS", "06:24:58", "06:30:00.4", "07:00:00")]
    public void The_auction_is_the_close_of_the_day_and_of_its_last_bar_and_later_trades_are_not(string calendar, string last, string auction, string later)
    {
        Tick[] ticks = [At(last, 100), At(auction, 101), At(later, 101.2)];
        Assert.Equal(101, Closes(Universe(calendar, BarLength.Day), ticks).Bars[^1].Prices[0]);
        var minute = Closes(Universe(calendar, BarLength.Of(TimeSpan.FromMinutes(1))), ticks).Bars[^1];
        Assert.Equal((Universe(calendar, BarLength.Day).Schedule.CloseOf(new(2025, 2, 28)), 101), (minute.Bar.End, minute.Prices[0]));
    }

    [Fact]
    public void An_auction_counts_although_it_lies_further_from_the_last_trade_than_trades_do()
    {
        Tick[] ticks = [.. Enumerable.Range(10, 40).Select(second => At($"16:29:{second}", 100 + 0.01 * (second % 2))), At("16:35:12", 102)];
        Assert.Equal(102, Closes(Universe("XLON", BarLength.Day), ticks).Bars[^1].Prices[0]);
    }

    [Theory]
    [InlineData(95, 500_000, 95)]
    [InlineData(95, 200, 100.1)]
    [InlineData(1, 500_000, 100.1)]
    public void A_far_print_after_the_bell_needs_no_second_if_it_has_an_auctions_size_and_is_not_absurd(double price, double size, double close)
    {
        Tick[] ticks = [At("16:29:57", 100) with { Size = 100 }, At("16:29:58", 100) with { Size = 300 }, At("16:35:12", price) with { Size = size }, At("16:35:40", 100.1) with { Size = 10 }];
        Assert.Equal(close, Closes(Universe("XLON", BarLength.Day), ticks).Bars[^1].Prices[0]);
    }

    [Fact]
    public void A_symbol_has_the_auction_of_its_own_calendar()
    {
        var london = SymbolSettings.Plain with { Schedule = MarketCalendars.Find("XLON")!.Schedule(BarLength.Day) };
        var coin = SymbolSettings.Plain with { Schedule = MarketCalendars.Continuous.Schedule(BarLength.Day) };
        var settings = Universe("XNYS", BarLength.Day) with { Instruments = new Dictionary<string, SymbolSettings> { ["AIG"] = london, ["BAC"] = coin } };
        Tick[] ticks = [At("16:29:58", 100), At("16:35:12", 101), At("20:59:59", 50, symbol: 1), At("21:00:30", 50.1, symbol: 1), At("21:00:31", 101.1)];
        Assert.Equal([101, 50], Closes(settings, ticks).Bars[^1].Prices[..2]);
    }

    [Fact]
    public void The_last_bar_stays_open_until_the_auction_is_over()
    {
        var settings = Universe("XLON", BarLength.Day);
        var bars = new BarQueue(settings, saved: null, new([], Symbols));
        bars.Add(new(["AIG"], [At("16:29:58", 100).Time.Ticks], [100], [0], [1]), (_, _, _) => { });
        Assert.Equal(At("16:36:00", 0).Time, bars.ClosesAfter);
    }

    // The auction is told by its size: each is over 100,000 shares.
    [Fact]
    public void Each_close_of_a_real_week_is_that_of_the_auction_and_not_of_a_trade_after_hours()
    {
        var week = Week();
        var auctions = week.Where(tick => tick.Time.Hour == 20 && tick.Time.Minute < 5).GroupBy(tick => (tick.Time.Date, tick.Symbol)).OrderBy(day => day.Key);
        var closes = Closes(Universe("XNYS", BarLength.Day), PriceFile.Open(new(Repository.Shared(Trades))).TicksOf(Symbols)).Bars.SelectMany(bar => bar.Prices);
        Assert.Equal(auctions.Select(day => day.MaxBy(tick => tick.Size).Price), closes);
    }

    [Theory]
    [InlineData(15)]
    [InlineData(60)]
    public void A_spike_after_the_last_tick_of_each_bar_of_a_real_week_moves_no_close(int seconds)
    {
        var week = Week();
        var settings = Universe("XNYS", BarLength.Of(TimeSpan.FromSeconds(seconds)));
        var clean = Closes(settings, week);
        output.WriteLine($"{clean.Refused} of {week.Length} real ticks are rejected, in {clean.Bars.Count} bars.");
        Assert.InRange(clean.Refused, 1, week.Length / 1000);
        foreach (var factor in new[] { 0.96, 1.04, 0.01 })
        {
            var spiked = Closes(settings, WithSpikes(week, settings.Schedule, factor));
            Assert.InRange(spiked.Refused, 3 * clean.Bars.Count, int.MaxValue);
            Assert.Equal(clean.Bars.SelectMany(bar => bar.Prices), spiked.Bars.SelectMany(bar => bar.Prices));
        }
    }

    private static IEnumerable<Tick> WithSpikes(Tick[] week, IBarSchedule schedule, double factor)
    {
        var lasts = new Dictionary<(int Symbol, DateTime End), long>();
        foreach (var tick in week)
        {
            if (schedule.TryLocate(tick.Time, out var bar))
            {
                lasts[(tick.Symbol, bar.End)] = tick.Offset;
            }
        }

        var offsets = lasts.Values.ToHashSet();
        foreach (var tick in week)
        {
            yield return tick;
            if (offsets.Contains(tick.Offset))
            {
                yield return tick with { Price = factor * tick.Price, Offset = tick.Offset + 1 };
            }
        }
    }

    private static (List<OpenBar> Bars, int Refused) Closes(UniverseSettings settings, IEnumerable<Tick> ticks)
    {
        var refused = 0;
        var bars = HistoryBars.Of(ticks, settings, new(settings, saved: null, new([], Symbols)), (in Tick _, string _, string _) => refused++).ToList();
        return (bars, refused);
    }

    private static UniverseSettings Universe(string calendar, BarLength bar) => new() { Name = "u", Symbols = Symbols, Books = [], Schedule = MarketCalendars.Find(calendar)!.Schedule(bar) };

    private static Tick At(string clock, double price, int symbol = 0) => new(symbol, Utc($"2025-02-28T{clock}Z"), price);

    private static DateTime Utc(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);

    private static Tick[] Week()
    {
        Repository.Shared(Trades);
        return RealWeek.Value;
    }

    private static Tick[] ReadWeek()
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(Repository.Shared(Trades)), CompressionMode.Decompress));
        var ticks = new List<Tick>();
        reader.ReadLine();
        while (reader.ReadLine()?.Split(',') is [var time, var symbol, var price, var size])
        {
            ticks.Add(new(Array.IndexOf(Symbols, symbol), Utc(time), double.Parse(price, CultureInfo.InvariantCulture), 2L * ticks.Count) { Size = double.Parse(size, CultureInfo.InvariantCulture) });
        }

        return [.. ticks];
    }
}

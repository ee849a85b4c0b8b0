using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.Tests.MarketData.Files;

public class FileFuzzTests : Tables
{
    private static readonly string[] Samples =
    [
        "time,symbol,bid,ask\n2024-03-13T10:00:00.5Z,A,1,2\n2024-03-13 09:01-04:00,B,2,3\n",
        "Title\n\nDatum;A;B\n13.03.24;1.201,5;\"2\"\n12.03.24;;0,1\nTotal;1;2\n",
        "Price,Close,Close\nTicker,A,B\nDate,,\n\"Mar 13, 2024\",1.5,2\n\"Mar 14, 2024\",3,4\n",
        "<TICKER>,<DATE>,<TIME>,<CLOSE>\nA,20240313,93000,0.1\nA,20240313,100000,0.2\n",
        ",ts,A\n0,1710338400.5,0.1\n1,1710338401,0.01\n",
        "date A\n45364 0.1\n45365 0.02\n",
        "0.1\n0.02\n",
    ];

    [Fact]
    public void Any_text_gives_a_message_or_good_ticks_in_time_order()
    {
        var market = MarketCalendars.Find("XNYS")!;
        Mutations.Check(Mutations.Of(Samples, 1500), bytes => Read(bytes, request => (bytes.Length % 4) switch
        {
            0 => request,
            1 => Log(request) with { Last = 1 },
            2 => request with { Zone = market.Zone, Schedule = market.Schedule(BarLength.Day) },
            _ => Log(request) with { Schedule = market.Schedule(BarLength.Of(TimeSpan.FromHours(1))) },
        }));
    }

    [Fact]
    public void A_damaged_workbook_gives_a_message_or_good_ticks() =>
        Mutations.Check(Mutations.Of([SpellingTests.Workbook()], 300), bytes => Read(bytes, null));

    private void Read(byte[] bytes, Func<FileRequest, FileRequest>? options)
    {
        try
        {
            var file = Open(bytes, options);
            var ticks = file.Ticks().ToList();
            Assert.Equal(ticks.OrderBy(tick => tick.Time), ticks);
            Assert.All(ticks, tick => Assert.True(tick.Price > 0 && double.IsFinite(tick.Price) && tick.Time.Kind == DateTimeKind.Utc));
            Assert.DoesNotContain(file.ReadTable().LogReturns.SelectMany(returns => returns), double.IsInfinity);
        }
        catch (InputException error)
        {
            Assert.StartsWith(Folder["prices.csv"], error.Message);
        }
    }
}

using StreamRisk.MarketData.Files;

namespace StreamRisk.Tests.MarketData.Files.Layouts;

public class VendorLayoutTests : Tables
{
    private const string Trades = "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,depth,price,size,flags,ts_in_delta,sequence";
    private const string Bars = "ts_event,rtype,publisher_id,instrument_id,open,high,low,close,volume,symbol";

    [Theory]
    [InlineData("Date,A,Date,B\n2024-03-13,1,2024-03-14,5\n2024-03-14,2,2024-03-15,6\n2024-03-15,3,,")]
    [InlineData("Date,A,Date,B\n2024-03-13,1,2024-03-14,5\n2024-03-14,2,2024-03-15,6\n2024-03-15,3,,\nTotal,6,,11")]
    [InlineData("Date,A,Date.1,B\n2024-03-13,1,2024-03-14,5\n2024-03-14,2,2024-03-15,6\n2024-03-15,3")]
    [InlineData("Date,A,Date,B\n45364,1,45365,5\n45365,2,45366,6\n45366,3,#N/A N/A,#N/A Invalid Security")]
    [InlineData("Date,A,Date,B\n15/03/2024,3,15/03/2024,6\n14/03/2024,2,14/03/2024,5\n13/03/2024,1,,")]
    [InlineData("A,Date,B,Date\n1.0,2024-03-13,5,2024-03-14\n2,2024-03-14,6,2024-03-15\n3,2024-03-15,,")]
    [InlineData("A,,,B,\nDate,PX_LAST,,Date,PX_LAST\n2024-03-13,1,,2024-03-14,5\n2024-03-14,2,,2024-03-15,6\n2024-03-15,3,,,")]
    [InlineData(",A,,,B,\nDate,PX_LAST,PX_VOLUME,Date,PX_SETTLE,PX_VOLUME\n2024-03-13,1,9,2024-03-14,5,9\n2024-03-14,2,9,2024-03-15,6,9\n2024-03-15,3,9,,,")]
    [InlineData("A,PX_LAST,B,PX_LAST\n2024-03-13,1,2024-03-14,5\n2024-03-14,2,2024-03-15,6\n2024-03-15,3,,")]
    [InlineData("A,,B,\n2024-03-13,1,2024-03-14,5\n2024-03-14,2,2024-03-15,6\n2024-03-15,3,,")]
    [InlineData("Start Date,2024-03-13,\n,A,B\n,Last Price,Last Price\nDates,PX_LAST,PX_LAST\n2024-03-13,1,#N/A N/A\n2024-03-14,2,5\n2024-03-15,3,6")]
    [InlineData(",A,,B,\nDates,PX_BID,PX_ASK,PX_BID,PX_ASK\n2024-03-13,0.5,1.5,,\n2024-03-14,1,3,4,6\n2024-03-15,2,4,5,7")]
    [InlineData("Date,\"('Close', 'A')\",\"('Close', 'B')\",\"('Volume', 'A')\"\n2024-03-13,1,,9\n2024-03-14,2,5,9\n2024-03-15,3,6,9")]
    public void Each_symbol_has_its_own_name_and_dates(string text) => Assert.Equal("A 1 on 13, A 2 on 14, B 5 on 14, A 3 on 15, B 6 on 15", Dated(Open(text)));

    [Fact]
    public void A_symbol_that_is_asked_for_keeps_its_own_dates() => Assert.Equal(
        "B 5 on 14, B 6 on 15", Dated(Open("Date,A,Date,B\n2024-03-13,1,2024-03-14,5\n2024-03-14,2,2024-03-15,6", request => request with { Columns = ["B"] })));

    [Fact]
    public void A_price_beside_no_date_of_its_own_is_refused() =>
        Assert.Contains("line 3, column Date: the time is missing", Error("Date,A,Date,B\n2024-03-13,1,2024-03-14,5\n2024-03-14,2,,6"));

    [Fact]
    public void Units_under_the_header_are_no_symbols() =>
        Assert.Contains("two columns are called Close", Error("Date,Close,Close\n,USD,EUR\n2024-03-13,1,2\n2024-03-14,1,2"));

    [Theory]
    [InlineData("<DATE>\t<TIME>\t<BID>\t<ASK>\t<LAST>\t<FLAGS>", "\t\t2")]
    [InlineData("date\ttime\tbid\task", "")]
    public void A_side_that_has_not_changed_is_carried_forward_until_it_is_withdrawn(string header, string tail)
    {
        string[] quotes = ["10\t", "10\t12", "11\t", "\t13", "0\t", "\t14", "12\t"];
        var file = Open(header + string.Concat(quotes.Select((quote, second) => $"\n2024.03.13\t10:00:0{second}.250\t{quote}{tail}")));
        Assert.Equal([11, 11.5, 12, 13], file.Ticks().Select(tick => tick.Price));
        Assert.Equal(3, file.Missing);
    }

    [Fact]
    public void Each_symbol_carries_its_own_sides() => Assert.Equal(
        "A 2, B 20, A 2.5, B 30",
        Prices(Open("time,symbol,bid,ask\n2024-03-13 10:00,A,1,3\n2024-03-13 10:01,B,10,30\n2024-03-13 10:02,A,2,\n2024-03-13 10:03,B,,50")));

    [Fact]
    public void Yesterdays_side_is_not_carried_to_a_daily_quote() =>
        Assert.Equal(1, Open("date,bid,ask\n2024-03-13,1,3\n2024-03-14,2,\n2024-03-15,,4").Count);

    [Fact]
    public void One_sided_quotes_that_run_backwards_are_refused() =>
        Assert.Contains("oldest first", Error("time,bid,ask\n2024-03-13 10:02,,4\n2024-03-13 10:01,2,\n2024-03-13 10:00,1,3"));

    [Fact]
    public void A_last_price_that_is_always_zero_gives_way_to_the_quotes() =>
        Assert.Equal([2, 3], Open("time,bid,ask,last,flags\n1710338400,1,3,0.0,6\n1710338401,2,4,0.0,6").Ticks().Select(tick => tick.Price));

    [Theory]
    [InlineData("1710338400000000000", "5078250000000", "9223372036854775807")]
    [InlineData("2024-03-13T14:00:00.000000000Z", "5078.250000000", "")]
    public void Databentos_trades_are_read_in_units_or_as_decimals(string time, string price, string undefined)
    {
        var file = Open($"{Trades},symbol\n{time},{time},0,1,7,T,A,0,{price},1,0,9,1,ES\n{time},{time},0,1,7,T,A,0,{undefined},1,0,9,2,ES");
        Assert.Equal(new FileTick(0, new(2024, 3, 13, 14, 0, 0), 5078.25) { Size = 1 }, Assert.Single(file.Ticks()));
        Assert.Equal(1, file.Missing);
    }

    [Fact]
    public void Databentos_instruments_without_symbols_are_told_apart_by_number() => Assert.Equal(
        "7 5078.25, 8 18000",
        Prices(Open($"{Trades}\n1710338400000000000,1710338400000000000,0,1,7,T,A,0,5078250000000,1,0,9,1\n1710338401000000000,1710338401000000000,0,1,8,T,A,0,18000000000000,1,0,9,2")));

    [Fact]
    public void Databentos_bars_are_moved_to_their_ends() =>
        Assert.Equal(new DateTime(2024, 3, 13, 14, 1, 0), Open($"{Bars}\n2024-03-13T14:00:00.000000000Z,33,1,7,1.0,2.0,1.0,1.5,9,ES").First);

    [Fact]
    public void The_price_of_an_order_is_not_the_markets()
    {
        const string Order = "1710338400000000000,1710338400000000000,1,1,7,A,B,0,5000000000000,1,0,9,1";
        Assert.Equal(5078.125, Assert.Single(Open($"{Trades},bid_px_00,ask_px_00\n{Order},5078000000000,5078250000000").Ticks()).Price);
        Assert.Contains("its rows are orders", Error($"{Trades}\n{Order}"));
    }

    [Fact]
    public void Binances_bars_without_a_header_close_at_their_ends_in_either_unit() => Assert.Equal(
        [(new DateTime(2024, 12, 31, 23, 59, 59, 999), 11), (new DateTime(2025, 1, 1, 0, 59, 59, 999, 999), 12.5)],
        Open("1735686000000,10.0,12.0,9.0,11.0,7.0,1735689599999,70.0,5,3.0,30.0,0\n1735689600000000,11.0,13.0,10.0,12.5,7.0,1735693199999999,80.0,5,3.0,30.0,0")
            .Ticks().Select(tick => (tick.Time, tick.Price)));

    [Fact]
    public void CRSPs_minus_marks_a_quote_and_its_zero_nothing() =>
        Assert.Equal("A 10.5, A 10.625", Prices(Open("PERMNO,date,TICKER,PRC,VOL,RET\n1,20240313,A,10.5,9,C\n1,20240314,A,-10.625,0,0.0119\n1,20240315,A,0,0,-99")));

    private static string Dated(PriceFile file) =>
        string.Join(", ", file.Ticks().OrderBy(tick => (tick.Time, tick.Symbol)).Select(tick => $"{file.Symbols[tick.Symbol]} {tick.Price} on {tick.Time.Day}"));
}

using StreamRisk.Configuration;
using StreamRisk.MarketData;
using StreamRisk.Tests.Configuration;

namespace StreamRisk.Tests.MarketData.Files.Positions;

/// <summary>Tables whose column of quantities does not tell all. Each is of a book of 100 AAA, which is short of 50 BBB.</summary>
public class MisreadingTests
{
    private static readonly Dictionary<string, double> Held = new() { ["AAA"] = 100, ["BBB"] = -50 };

    [Theory]
    [InlineData("Long/Short Indicator", "L", "S")]
    [InlineData("LongShortInd", "", "S")]
    [InlineData("Direction", "1", "-1")]
    [InlineData("Sign", "+", "-")]
    [InlineData("is_short", "false", "true")]
    [InlineData("IsLong", "1", "0")]
    [InlineData("Short", "N", "Y")]
    [InlineData("Short Position", "N", "Y")]
    [InlineData("Side", "1", "2")]
    [InlineData("Pos Type", "LNG", "SHRT")]
    [InlineData("Kauf/Verkauf", "Kauf", "Verkauf")]
    [InlineData("Kind", "L", "S")]
    [InlineData("Market Value", "19000", "(20000)")]
    public void A_short_without_its_sign_is_refused_and_the_sign_settles_it(string column, string ofLong, string ofShort)
    {
        var table = $"Symbol,Quantity,{column}\nAAA,100,{ofLong}\nBBB,50,{ofShort}";
        Assert.Matches("line 3.*Write a short one with a minus sign", Error(table));
        Assert.Equal(Held, PositionsOf(Load(table.Replace("BBB,50", "BBB,-50"))));
    }

    [Theory]
    [InlineData("Symbol,Long Quantity,Short Quantity\nAAA,130,30\nBBB,0,50", "")]
    [InlineData("Symbol,Long,Short\nAAA,100,\nBBB,,-50", "")]
    [InlineData("Symbol,Long Quantity,Short Quantity\nAAA,100,0\nBBB,0,50", ", quantity-column: Long Quantity")]
    [InlineData("Symbol,Long Quantity,Short Quantity\nAAA,100,0\nBBB,0,50", ", quantity-column: Short Quantity")]
    [InlineData("Symbol,Quantity,Short Quantity\nAAA,100,0\nBBB,0,50", "")]
    [InlineData("Symbol,Quantity,Short Quantity\nAAA,100,0\nBBB,-50,50", "")]
    [InlineData("Symbol,Long Qty,Short Qty,Net Qty\nAAA,130,30,100\nBBB,,50,-50", "")]
    [InlineData("Symbol,Quantity,Shares Short\nAAA,100,9000000\nBBB,-50,70000", "")]
    [InlineData("Symbol,Quantity,Term\nAAA,70,Long\nAAA,30,Short\nBBB,-50,Short", "")]
    [InlineData("Symbol,Quantity,Holding Period\nAAA,70,L\nAAA,30,S\nBBB,-50,S", "")]
    [InlineData("Symbol,Quantity,Unrealized P&L,Market Value Chg\nAAA,100,-700,-20\nBBB,-50,30,5", "")]
    [InlineData("Symbol,Asset Class,Quantity,Price,Market Value\nAAA,Futures,100,5000,-700\nBBB,Stock,-50,400,-20000", "")]
    [InlineData("Symbol,Quantity,Price,Market Value\nAAA,100,-37,-3700\nBBB,-50,400,-20000", "")]
    [InlineData("acq_dt,Symbol,Quantity\n20230105,AAA,70\n20230607,AAA,30\n20240102,BBB,-50", "")]
    public void What_is_sure_is_read_without_a_word(string table, string keys)
    {
        var settings = Load(table, keys);
        Assert.Equal(Held, PositionsOf(settings));
        Assert.Empty(settings.Warnings);
    }

    [Theory]
    [InlineData("Symbol,Side,Quantity\nBBB,V,50", "line 2, column Side: \"V\" is not understood as a side")]
    [InlineData("Symbol,IsShort,Quantity\nBBB,oui,50", "line 2, column IsShort: \"oui\" is not understood as a side")]
    [InlineData("Symbol,Quantity,Price,Market Value\nBBB,50,400,(20000)", "line 2, column Market Value: the market value is negative")]
    [InlineData("Symbol,Quantity,Short Quantity\nBBB,50,50", "line 2, column Short Quantity: \"50\" is held short")]
    [InlineData("Symbol,Quantity,Long Qty,Short Qty\nBBB,50,0,50", "line 2, column Short Qty: \"50\" is held short")]
    [InlineData("Symbol,Long Qty,Short Qty\nBBB,10,#N/A", "column Short Qty: \"#N/A\" is not a number")]
    [InlineData("Symbol,Long Qty,Short Qty\nBBB,many,50", "column Long Qty: \"many\" is not a number")]
    [InlineData("Symbol,Long Qty,Short Qty\nAAA,100,\nZZZ,,50", "ignore: ZZZ")]
    [InlineData("Symbol,Quantity (000s)\nAAA,1.2", "line 1, column Quantity (000s): its name says that the quantities are not in units")]
    [InlineData("Symbol,Shares [mm]\nAAA,1.2", "not in units")]
    [InlineData("Symbol,Quantity,Short Quantity\nAAA,,0", "column Quantity: an empty cell is not a number")]
    public void What_is_in_doubt_is_refused_with_its_place(string table, string error) => Assert.Contains(error, Error(table));

    [Fact]
    public void A_negative_value_that_may_be_a_profit_is_a_warning() =>
        Assert.Contains("AAA is taken as long", Assert.Single(Load("Symbol,Quantity,Price,Market Value\nAAA,100,5000,-700").Warnings));

    [Theory]
    [InlineData("bus_dt")]
    [InlineData("Stand")]
    public void Dates_written_as_numbers_get_the_question_that_other_dates_get(string column)
    {
        var table = $"{column},Symbol,Quantity\n20240312,AAA,90\n20240313,AAA,100\n20240313,BBB,-50";
        Assert.Contains("positions.rows: snapshots", Error(table));
        Assert.Equal(Held, PositionsOf(Load(table, ", rows: snapshots")));
    }

    [Fact]
    public void Snapshots_without_a_date_are_refused() =>
        Assert.Contains("no column dates them", Error("Run,Symbol,Quantity\n1,AAA,90\n2,AAA,100", ", rows: snapshots"));

    private static MonitorSettings Load(string table, string keys = "") =>
        Configs.Load($"symbols: [AAA, BBB]\nbar: 1d\nbooks: {{ b: {{ positions: {{ path: p.csv{keys} }} }} }}\n", ("p.csv", table));

    private static string Error(string table, string keys = "") => Assert.Throws<InputException>(() => Load(table, keys)).Message;

    private static IReadOnlyDictionary<string, double> PositionsOf(MonitorSettings settings) => settings.Universes[0].Settings.Books[0].Positions;
}

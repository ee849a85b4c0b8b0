using StreamRisk.Configuration;
using StreamRisk.MarketData;
using StreamRisk.Tests.Configuration;

namespace StreamRisk.Tests.MarketData.Files.Positions;

/// <summary>Each statement is that of a book of 1,200 AAA, which is short of 50.5 BBB.</summary>
public class StatementTests
{
    private const string ActivityStatement = """
        Statement,Header,Field Name,Field Value
        Statement,Data,Period,"March 1, 2024 - March 28, 2024"
        Mark-to-Market Performance Summary,Header,Asset Category,Symbol,Prior Quantity,Current Quantity
        Mark-to-Market Performance Summary,Data,Stocks,AAA,900,1200
        Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Open,Quantity,Mult,Close Price
        Open Positions,Data,Summary,Stocks,USD,AAA,-,"1,200",1,17.25
        Open Positions,Data,Lot,Stocks,USD,AAA,"2024-01-05, 10:00:00",900,,17.25
        Open Positions,Data,Lot,Stocks,USD,AAA,"2024-03-05, 11:30:00",300,,17.25
        Open Positions,Data,Summary,Stocks,USD,BBB,-,-50.5,1,8
        Open Positions,Total,,Stocks,USD,,,,,
        Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Quantity,T. Price
        Trades,Data,Order,Stocks,USD,AAA,"2024-03-05, 11:30:00",300,16
        Change in Dividend Accruals,Header,Asset Category,Currency,Symbol,Date,Quantity
        Change in Dividend Accruals,Data,Stocks,USD,AAA,2024-03-20,1200
        """;

    private const string HoldingsThenTransactions = """
        Account Number,Investment Name,Symbol,Shares,Share Price,Total Value,
        11,A CORP,AAA,1000,17.25,17250,
        11,CASH,null,25.00,1,25.00,
        22,A CORP,AAA,200,17.25,3450,
        22,B CORP,BBB,-50.5,8,-404,


        Account Number,Trade Date,Settlement Date,Transaction Type,Investment Name,Symbol,Shares,Share Price,
        22,2024-03-05,2024-03-07,Buy,A CORP,AAA,200,16,
        """;

    private const string TwoAccounts = """
        "Positions for All-Accounts as of 09:15 AM ET, 03/28/2024"

        "Individual ...111"
        "Symbol","Description","Qty (Quantity)","Price","Mkt Val (Market Value)",
        "AAA","A CORP","1,000","$17.25","$17,250.00",
        "Cash & Cash Investments","--","--","--","$40.00",
        "Account Total","--","--","--","$17,290.00",

        "Roth IRA ...222"
        "Symbol","Description","Qty (Quantity)","Price","Mkt Val (Market Value)",
        "AAA","A CORP","200","$17.25","$3,450.00",
        "BBB","B CORP","-50.5","$8.00","-$404.00",
        "Positions Total","--","--","--","$3,046.00",
        """;

    private const string FundHoldings = """
        A Made-Up Fund
        Fund Holdings as of,"Mar 28, 2024"
        Shares Outstanding,"900,000.00"

        Ticker,Name,Asset Class,Market Value,Quantity,Currency,Market Currency
        AAA,A CORP,Equity,"20,700.00","1,200.00",EUR,USD
        BBB,B CORP,Equity,-404.00,-50.50,EUR,USD
        XMMF,A LIQUIDITY FUND,Money Market,75.00,75.00,EUR,USD
        "Holdings may change, and are no advice."
        """;

    private static readonly Dictionary<string, double> Held = new() { ["AAA"] = 1200, ["BBB"] = -50.5 };

    [Theory]
    [InlineData("Desk holdings,\n# saved on Monday\nsymbol,quantity\nAAA,\"1,200\"\nBBB,(50.5)\nTotal,1149.5\nSource: the desk")]
    [InlineData("sep=;\nTicker;Qty\nAAA;1.200\nBBB;-50,5")]
    [InlineData("Holdings of 28 March\nRun 7 of 9\nPage 1 of 1\nDesk 4\nsymbol\tshares\nAAA\t1_200\nBBB\t50.5-")]
    [InlineData("Desk holdings\nAAA,1200\nBBB,-50.5\n")]
    [InlineData("symbol,quantity\nAAA,1200\nBBB,-50.5\n,1149.5")]
    [InlineData("symbol,quantity\nAAA,700\nAAA,500\nAAA Total,1200\nBBB,-50.5\nGrand Total,1149.5")]
    [InlineData("symbol,quantity\nAAA,1200\nsymbol,quantity\nBBB,-50.5")]
    [InlineData("symbol,quantity,level\nAAA,700,Lot\nAAA,500,Lot\nAAA,1200,Total\nBBB,-50.5,Lot")]
    [InlineData("symbol,quantity,acquired\nAAA,700,2023-01-05\nAAA,500,2023-06-07\nBBB,-50.5,2024-01-02")]
    [InlineData("account,symbol,quantity\nx,AAA,700\ny,AAA,500\nAll,AAA,1200\nx,BBB,-50.5")]
    [InlineData("date,symbol,quantity\n2024-03-28,AAA,1200\n2024-03-28,BBB,-50.5")]
    [InlineData("Summary\nsymbol,quantity\nAAA,1200\nBBB,-50.5\n\nTax lots\nsymbol,quantity\nAAA,700\nAAA,500\nBBB,-50.5")]
    [InlineData("symbol,quantity\nAAA,1200\nBBB,-50.5\n\nDividends\nsymbol,amount\nAAA,96")]
    [InlineData("symbol,quantity\nShort positions\nbbb,-50.5\nLong positions\naaa,1200")]
    [InlineData(ActivityStatement)]
    public void Titles_totals_lots_and_other_tables_change_nothing(string statement)
    {
        var settings = Load(statement);
        Assert.Equal(Held, PositionsOf(settings));
        Assert.Empty(settings.Warnings);
    }

    [Theory]
    [InlineData(HoldingsThenTransactions, "CASH (line 3)")]
    [InlineData(HoldingsThenTransactions, "line 8: this table is taken for one of trades")]
    [InlineData("symbol,quantity\nAAA,1200\nBBB,-50.5\n\nToday's trades\nsymbol,quantity\nCCC,5", "line 6: this table is taken for one of trades")]
    [InlineData(TwoAccounts, "Cash & Cash Investments (line 6)")]
    [InlineData(FundHoldings, "XMMF (line 8)")]
    [InlineData("Product,Symbool/ISIN,Aantal,Slotkoers\nCASH & CASH FUND (EUR),,,\"3,50\"\nA,AAA,1.200,\"17,25\"\nB,BBB,\"-50,5\",8", "CASH & CASH FUND")]
    [InlineData("symbol,quantity\nAAA,1200\nBBB,-50.5\nSUM,30", "SUM (line 4)")]
    [InlineData("symbol,quantity\nAAA,1200\n01/05/2023,700\n06/07/2023,500\nBBB,-50.5", "a row without a symbol (line 3)")]
    [InlineData("symbol,quantity,opened\nAAA,1200,\nAAA,700,2023-01-05\nAAA,500,2023-06-07\nBBB,-50.5,2024-01-02", "line 2: this row is taken as the whole position")]
    [InlineData("symbol,quantity\nAAA,600\nAAA,400\nAAA,200\nBBB,-50.5", "If it is their summary, remove it")]
    [InlineData("symbol,quantity,kind\nAAA,1200,Summary\nAAA,700,Lot\nBBB,-50.5,Summary", "its lots add up to 700")]
    [InlineData("ReportDate,Symbol,Quantity\n20240328,AAA,1200\n20240328,BBB,-50.5\n20240327,AAA,900\n20240327,CCC,5", "of 20240328, which has no CCC")]
    public void What_is_left_out_or_in_doubt_is_named(string statement, string warning)
    {
        var settings = Load(statement);
        Assert.Equal(Held, PositionsOf(settings));
        Assert.Contains(settings.Warnings, said => said.Contains(warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("date,symbol,quantity\n2024-03-27,AAA,900\n2024-03-28,AAA,1200\n2024-03-28,BBB,-50.5", "rows: snapshots")]
    [InlineData("date,symbol,quantity\n2024-03-27,AAA,900\n2024-03-28,AAA,300\n2024-03-28,BBB,-50.5", "rows: lots")]
    [InlineData("symbol,quantity\nAAA,900\nsymbol,quantity\nAAA,300\nBBB,-50.5", "rows: lots")]
    [InlineData("symbol;quantity\nAAA;1.200\nBBB;-50.500", "decimal: point", 1.2)]
    [InlineData("symbol,quantity,type\nAAA,1200,Cash\nVMFXX,30,Cash\nBBB,-50.5,Margin", "ignore: VMFXX")]
    public void The_advice_on_an_ambiguous_table_settles_it(string statement, string key, double first = 1200)
    {
        Assert.Contains($"positions.{key}", Error(statement));
        Assert.Equal(new Dictionary<string, double>(Held) { ["AAA"] = first }, PositionsOf(Load(statement, $"{{ path: p.csv, {key} }}")));
    }

    [Fact]
    public void The_other_numbers_settle_a_quantitys_mark_only_if_they_agree()
    {
        Assert.Equal(1200, PositionsOf(Load("Symbool/ISIN,Aantal,Slotkoers,Lokale waarde\nAAA,1.200,\"17,25\",EUR 20700.00"))["AAA"]);
        Assert.Contains("positions.decimal: point or positions.decimal: comma", Error("symbol,quantity,price,value\nAAA,1.200,\"17,25\",20700.00"));
    }

    [Fact]
    public void Columns_of_unknown_names_can_be_named()
    {
        const string Statement = "Papier;Zahl\nAAA;1200\nBBB;-50,5";
        Assert.Contains("positions.symbol-column: NAME and positions.quantity-column: NAME", Error(Statement));
        Assert.Equal(Held, PositionsOf(Load(Statement, "{ path: p.csv, symbol-column: Papier, quantity-column: Zahl }")));
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("\n# nothing yet\n", "the file is empty")]
    [InlineData("symbol,quantity\nAAA,", "line 2, column quantity: an empty cell is not a number")]
    [InlineData("symbol,quantity,class\nAAA,many,stock", "line 2, column quantity: \"many\" is not a number")]
    [InlineData("symbol,quantity\nAAA,1,200", "line 2: the row has more cells than the header")]
    [InlineData("symbol,quantity\nAAA,12%", "is not a number")]
    [InlineData("symbol,quantity\nAAA,1200\n,7", "line 3, column symbol: an empty cell names nothing")]
    [InlineData("symbol,action,quantity\nAAA,Buy,1200\nAAA,Sell,200", "line 3: the position is marked as short")]
    [InlineData("symbol,quantity\nAAA,1200\nShort positions,\nBBB,50.5", "line 4: the position is marked as short")]
    [InlineData("Longs\nsymbol,quantity\nAAA,1200\n\nShorts\nsymbol,quantity\nBBB,50.5", "line 7: the position is marked as short")]
    [InlineData("symbol,asset class,quantity\nAAA,Stock,1200\nAAA,Option,-3", "line 3: AAA is Option here, but Stock on line 2")]
    [InlineData("As of 2024-03-27\nsymbol,quantity\nAAA,900\nAs of 2024-03-28\nsymbol,quantity\nAAA,1200", "line 5: this table is of 2024-03-28")]
    [InlineData("Mine\nsymbol,quantity\nAAA,9\nYours\nsymbol,quantity\nAAA,3\nOurs\nsymbol,quantity\nAAA,12", "may list the same holding")]
    [InlineData("symbol,quantity\nAAA,1200\nstock,long\nBBB,5", "line 4: this may be a position, or a row of another table")]
    [InlineData("Trades,Header,Symbol,Quantity\nTrades,Data,AAA,300", "none lists positions")]
    public void What_cannot_be_read_surely_is_refused_with_its_place(string statement, string error) => Assert.Contains(error, Error(statement));

    [Fact]
    public void A_header_alone_is_a_book_that_holds_nothing_and_a_warning()
    {
        var settings = Load("symbol,quantity\n");
        Assert.Empty(PositionsOf(settings));
        Assert.EndsWith("p.csv: it lists no positions.", Assert.Single(settings.Warnings));
    }

    [Fact]
    public void A_symbol_of_the_universe_is_a_position_whatever_it_looks_like() => Assert.Equal(
        new Dictionary<string, double> { ["CASH"] = 5, ["SUM"] = 5, ["#AAPL"] = 7 },
        PositionsOf(Load("symbol,quantity\nCASH,5\nSUM,5\n#AAPL,7", symbols: "CASH, SUM, '#AAPL'")));

    [Fact]
    public void One_line_says_what_was_understood() => Assert.EndsWith(
        "p.csv: 2 positions from 3 rows (AAA 1200, BBB -50.5); 1 other row passed over; utf-8, commas.",
        Assert.Single(Load("symbol,quantity\nAAA,700\nAAA,500\nBBB,-50.5\nTotal,1149.5").Universes[0].PositionFiles));

    [Fact]
    public void Any_text_gives_a_message_or_finite_positions() => Mutations.Check(Mutations.Of([ActivityStatement, HoldingsThenTransactions, TwoAccounts, FundHoldings], 400), bytes =>
    {
        try
        {
            Assert.All(PositionsOf(Load(System.Text.Encoding.UTF8.GetString(bytes))).Values, quantity => Assert.True(double.IsFinite(quantity)));
        }
        catch (InputException error)
        {
            Assert.Contains("p.csv", error.Message);
        }
    });

    private static MonitorSettings Load(string statement, string positions = "p.csv", string symbols = "AAA, BBB, CCC") =>
        Configs.Load($"symbols: [{symbols}]\nbar: 1d\nbooks: {{ b: {{ positions: {positions} }} }}\n", ("p.csv", statement));

    private static string Error(string statement) => Assert.Throws<InputException>(() => Load(statement)).Message;

    private static IReadOnlyDictionary<string, double> PositionsOf(MonitorSettings settings) => settings.Universes[0].Settings.Books[0].Positions;
}

using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Ledger;

public class RemovedSymbolTests
{
    [Fact]
    public void What_a_book_lost_today_in_a_symbol_that_is_then_removed_is_unknown_and_not_nothing()
    {
        var desk = new Desk(Minutes("A B", Book("b", ("A", 1)))).Close(100, 50).Position("b", "B", 1000).Close(100, 49).Position("b", "B", 0).Close(100, 49);
        Assert.Equal(-1000, desk.Last("b").DayPnl);
        desk.Restart(desk.Settings with { Symbols = ["A"] });
        Assert.Null(desk.Close(100).Last("b").DayPnl);
    }
}

using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Books;

/// <summary>Every price is 100, and the configuration gives the book p 1 of A.</summary>
public class TombstoneTests
{
    private readonly Desk desk = new Desk(Minutes("A B C", Book("p", ("A", 1)))).Walk(60).Close(100, 100, 100);

    [Fact]
    public void One_for_a_symbol_closes_that_position_even_if_it_was_configured()
    {
        desk.Position("p", "B", 20).Position("p", "C", 300);
        Assert.Equal(30_100, Close(new PositionName("p", "B")).Last("p").Value);
        Assert.Equal(30_000, Close(new PositionName("p", "A")).Last("p").Value);
    }

    [Fact]
    public void One_for_a_book_closes_what_the_topic_gave_it_and_not_its_children()
    {
        desk.Position("p", "B", 20).Position("p", "ZZZ", 5).Position("p/q", "C", 300);
        Assert.Equal(30_100, Close(new PositionName("p", null)).Last("p").Value);
    }

    [Fact]
    public void It_opens_no_book() => Assert.DoesNotContain(Close(new("x|A", null), new("x", "A")).Forecasts, forecast => forecast.Book != "p");

    [Fact]
    public void A_key_that_is_a_books_name_means_that_book()
    {
        desk.Position("p/A", "B", 20);
        Assert.Equal(100, Close(new("p/A", null), new("p", "A")).Last("p").Value);
    }

    [Fact]
    public void It_closes_a_position_that_was_dated_ahead()
    {
        desk.Trade(desk.Now.AddMinutes(2), "p", "B", 20);
        Assert.Equal(100, Close(new PositionName("p", "B")).Close(100, 100, 100).Close(100, 100, 100).Close(100, 100, 100).Last("p").Value);
    }

    [Fact]
    public void It_closes_a_position_that_belongs_to_another_universe()
    {
        desk.Position("x", "ELSEWHERE", 5, claims: false);
        Assert.False(Close(new PositionName("x", null)).Position("x", "A", 1).Last("x").Incomplete);
    }

    [Theory]
    [InlineData("012")]
    [InlineData("021")]
    [InlineData("102")]
    [InlineData("120")]
    [InlineData("201")]
    [InlineData("210")]
    public void A_book_that_is_sent_anew_with_other_keys_is_the_same_in_whatever_order_the_partitions_are_read(string order)
    {
        Origin Written(int second) => new("positions", Partition: second, Offset: 9 - second, null, "", desk.Now.AddSeconds(second));
        JournalEvent[] records =
        [
            new PositionSet("x", "B", 20, Claims: true, Written(1)) { AfterLoss = true },
            new PositionsClosed([new("x", null)], Written(2)),
            new PositionSet("x", "C", 300, Claims: true, Written(3)),
        ];
        foreach (var index in order)
        {
            desk.Apply(records[index - '0']).Restart();
        }

        var forecast = desk.Refresh().Last("x");
        Assert.Equal((30_000, false), (forecast.Value, forecast.Incomplete));
    }

    [Fact]
    public void A_book_that_may_have_lost_positions_is_incomplete_until_a_tombstone_for_all_of_it()
    {
        desk.Apply(new PositionSet("p", "B", 20, Claims: true, desk.Record("positions")) { AfterLoss = true }).Restart();
        Assert.Equal(["*"], desk.Position("p", "B", 30).Position("p", "C", 1).Last("p").MissingSymbols);
        Assert.True(Close(new PositionName("p", "B")).Last("p").Incomplete);
        Assert.False(Close(new PositionName("p", null)).Last("p").Incomplete);
    }

    private Desk Close(params PositionName[] readings) => desk.Apply(new PositionsClosed(readings, desk.Record("positions"))).Refresh();
}

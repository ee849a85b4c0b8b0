using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Stages;

namespace StreamRisk.Tests.Monitor.Stages;

/// <summary>What the keys of positions mean, for tombstones and under compaction.</summary>
public class PositionKeyTests
{
    private const string Position = """{"book":"eq/banks","symbol":"AIG","quantity":5}""";

    private readonly StageBench bench = new("symbols: [AIG, BAC]\nbar: 1m\nbooks: { a|b: {} }");

    public static TheoryData<string> FullKeys =>
    [
        "eq/banks|AIG",
        "\"eq/banks|AIG\"",
        """{"book":"eq/banks","symbol":"AIG"}""",
        """{"SYMBOL":"AIG","BOOK":"eq/banks"}""",
        """{"schema":{"type":"struct"},"payload":{"book":"eq/banks","symbol":"AIG"}}""",
        "Struct{book=eq/banks,symbol=AIG}",
    ];

    private string Universe => bench.Settings.Universes[0].Settings.Name;

    private List<JournalEvent> Journal => bench.Journal(Universe);

    [Theory]
    [MemberData(nameof(FullKeys))]
    public void A_key_stands_in_for_the_book_and_the_symbol(string key)
    {
        bench.Send(Task(), """{"quantity":5}""", key);
        Assert.True(Assert.Single(Journal) is PositionSet { Book: "eq/banks", Symbol: "AIG", Quantity: 5 });
    }

    [Theory]
    [InlineData("eq/banks", "eq/banks")]
    [InlineData("\"eq/banks\"", "eq/banks")]
    [InlineData("eq/AIG", "eq/AIG")]
    [InlineData("x|y", "x|y")]
    [InlineData("a|b", "a|b")]
    public void A_key_may_be_the_book_alone(string key, string book)
    {
        bench.Send(Task(), """{"symbol":"AIG","quantity":5}""", key);
        Assert.Equal(book, Assert.IsType<PositionSet>(Assert.Single(Journal)).Book);
    }

    [Theory]
    [MemberData(nameof(FullKeys))]
    [InlineData("eq/banks:AIG")]
    [InlineData("eq/banks/AIG")]
    public void A_full_key_is_safe_from_compaction_and_its_tombstone_names_the_position(string key)
    {
        var task = Task();
        bench.Send(task, Position, key, offset: 7);
        bench.Send(task, null, key, offset: 9);
        Assert.False(Assert.IsType<PositionSet>(Journal[0]).AfterLoss);
        Assert.Contains(new("eq/banks", "AIG"), Assert.IsType<PositionsClosed>(Journal[1]).Readings);
        Assert.Empty(bench.Outbox.Notices);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("""{"id":7}""")]
    [InlineData("""{"book":"eq/banks","ticker":"AIG"}""")]
    [InlineData("""{"book":"\ud800"}""")]
    public void A_tombstone_whose_key_names_no_book_or_position_is_rejected(string? key)
    {
        bench.Send(Task(), null, key);
        Assert.Contains("tombstone", Assert.Single(bench.Rejects).Detail, StringComparison.Ordinal);
        Assert.DoesNotContain(Journal, entry => entry is PositionsClosed);
    }

    [Theory]
    [InlineData(true, "eq/banks", 2, true)]
    [InlineData(true, "AIG", 2, true)]
    [InlineData(true, "eq/banks", 0, false)]
    [InlineData(false, "eq/banks", 2, false)]
    public void A_book_is_in_doubt_if_compaction_has_left_a_gap_before_a_key_without_its_symbol(bool compacted, string key, long offset, bool doubted)
    {
        bench.Send(Task(compacted), Position, key, offset: offset);
        Assert.Equal(doubted, Assert.IsType<PositionSet>(Assert.Single(Journal)).AfterLoss);
        Assert.Equal(compacted ? [doubted] : [], bench.Outbox.Notices.OfType<LossyKey>().Select(notice => notice.AfterLoss));
    }

    [Fact]
    public void A_gap_counts_through_a_restart_and_until_the_partition_has_been_read_to_its_end()
    {
        var task = Task();
        bench.Send(task, Position, "eq/banks", offset: 2);
        task = Task(saved: Stored.Read<RelayTaskState>(task.Save()));
        bench.Send(task, Position, "eq/banks", offset: 3);
        bench.Now = bench.Now.AddSeconds(1);
        task.Pulse(new(bench.Now, ReadThrough: bench.Now, default), bench.Outbox);
        bench.Send(task, Position, "eq/banks", offset: 4);
        Assert.Equal([true, true, false], Journal.Cast<PositionSet>().Select(position => position.AfterLoss));
    }

    [Fact]
    public void The_marker_of_a_transaction_is_no_gap_to_a_monitor_that_keeps_up()
    {
        var task = Task();
        bench.Send(task, Position, "eq/banks", offset: 0);
        task.Pulse(new(bench.Now, ReadThrough: bench.Now, default), bench.Outbox);
        bench.Send(task, Position, "eq/banks", offset: 2);
        Assert.DoesNotContain(Journal.Cast<PositionSet>(), position => position.AfterLoss);
    }

    private RelayTask Task(bool compacted = true, RelayTaskState? saved = null) => new(new PositionMessages(bench.Settings), bench.Outputs, [Universe], bench, saved, compacted);
}

using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Models.Specification;
using StreamRisk.Tests.Support;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Snapshots;

public class SnapshotTests
{
    private static readonly UniverseSettings Rich = Minutes("A B C", Book("p/b", ("A", 100), ("B", -40)) with { Limits = new(Var: 1, Loss: 15) }, Book("p/c", ("C", 100))) with
    {
        Model = new() { Kind = ModelKind.GasVine, Scenarios = 1024, RefitEvery = 40 },
        Challengers = [new() { Kind = ModelKind.Dcc, Scenarios = 1024 }, new() { Kind = ModelKind.Ewma, Scenarios = 1024 }],
        Horizons = [1, 3],
        Actions = [new("C", Start.AddDays(1), Split: 2)],
    };

    [Fact]
    public void A_universe_restored_at_any_point_says_exactly_what_an_unbroken_one_says()
    {
        var (whole, broken) = (new Desk(Rich), new Desk(Rich));
        for (var step = 0UL; step < 40; step++)
        {
            whole.Walk(7, step).Position("topic", "A", step);

            // With fits that never finish, some restarts fall between a bar's close and its forecasts.
            broken.FitIsDone = _ => false;
            broken.Walk(7, step).Restart();
            broken.FitIsDone = _ => true;
            broken.Settle();
            broken.Position("topic", "A", step).Restart();
        }

        string Said(Desk desk) => Json(desk.Forecasts.Where(forecast => forecast.Kind == ForecastKinds.Bar)) + Json(desk.Fits) + Json(desk.Breaches.Select(breach => breach.Id));
        Assert.True(whole.Last("p").Model.Version >= 2);
        Assert.Equal(Said(whole), Said(broken));
        Assert.Equal(whole.Scores, broken.Scores);
    }

    [Fact]
    public void In_a_fast_replay_a_restart_opens_no_breach_at_the_prices_of_an_open_bar()
    {
        var desk = new Desk(Minutes("A", Book("b", ("A", 100)))).Walk(40);
        var limited = desk.Settings with { Books = [Book("b", ("A", 100)) with { Limits = new(Var: 1.3 * desk.Last("b").Risk[^1].Var) }] };
        desk.Mark(150).Breaches.Clear();
        desk.Restart(limited);
        desk.Universe.Refresh(desk.Now, watchPrices: false, desk);
        Assert.Equal(("breached", 0), (desk.Last("b").Limits![0].State, desk.Breaches.Count));
    }

    [Fact]
    public void Adding_a_symbol_and_a_book_keeps_the_fitted_model_and_says_so()
    {
        var desk = new Desk(Rich).Walk(230).Position("topic", "A", 7);
        var before = desk.Last("p/c");
        desk.Restart(Rich with { Symbols = ["NEW", "C", "B", "A"], Books = [.. Rich.Books, Book("added", ("NEW", 1))] });
        Assert.Contains("Symbols added, with no returns yet: NEW.", desk.Universe.Rebuilt);
        Assert.Contains("Books added: added.", desk.Universe.Rebuilt);
        var after = desk.Refresh().Last("p/c");
        Assert.Equal((before.Value, 7 * desk.Prices[0], true), (after.Value, desk.Last("topic").Value, desk.Last("added").Incomplete));
        Assert.NotEqual(ModelStatuses.Warming, after.Model.Status);
        Assert.Equal(1, after.Risk[^1].Var / before.Risk[^1].Var, 0.05);
    }

    [Fact]
    public void Removing_a_limit_clears_its_breach_and_removing_a_book_ends_its_forecasts()
    {
        var desk = new Desk(Rich).Walk(40);
        desk.Restart(Rich with { Books = [Book("p/b", ("A", 100), ("B", -40))] });
        desk.Forecasts.Clear();
        desk.Walk(1);
        Assert.Equal(BreachStates.Cleared, desk.Of(BreachKinds.Limit).Last(breach => breach.Measure == "var").State);
        Assert.Equal(["p/b", "p"], desk.Forecasts.Select(forecast => forecast.Book));
    }

    [Fact]
    public void A_position_from_the_topic_stands_until_the_configuration_changes_that_position()
    {
        var desk = new Desk(Rich).Close(1, 1, 1).Position("p/b", "A", 7).Position("p/b", "B", 9);
        desk.Restart(Rich with { Books = [Book("p/b", ("A", 100), ("B", 1000))] });
        Assert.Equal(7 + 1000, desk.Refresh().Last("p/b").Value);
    }

    [Fact]
    public void A_removed_symbol_leaves_a_book_from_the_topic_incomplete()
    {
        var desk = new Desk(Rich).Walk(40).Position("topic", "C", 7);
        desk.Restart(Rich with { Symbols = ["A", "B"], Books = [], Actions = [] });
        Assert.Equal(["C"], desk.Close(100, 100).Last("topic").MissingSymbols);
    }

    [Fact]
    public void Another_bar_length_keeps_the_positions_and_nothing_that_was_measured_in_bars()
    {
        var desk = new Desk(Rich).Walk(40).Position("topic", "C", 7);
        desk.Restart(Rich with { Schedule = new ContinuousSchedule(BarLength.Of(TimeSpan.FromHours(1))) });
        var first = desk.Close(1, 1, 2).Last("topic");
        Assert.Equal((14, null, 0), (first.Value, first.Pnl, first.Risk.Count));
    }

    [Fact]
    public void Data_of_a_later_version_is_refused() =>
        Assert.Throws<NotSupportedException>(() => Stored.Read<JournalEvent>("""{"version":2,"content":{}}"""u8));

    [Fact]
    public void A_stored_snapshot_of_version_1_opens_whole()
    {
        using var file = new GZipStream(File.OpenRead(Repository.File("tests/StreamRisk.Engine.Tests/Snapshots/Fixtures/universe-v1.json.gz")), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        var desk = new Desk(Rich);
        desk.Restore(bytes.ToArray());
        var (stored, again) = (JsonNode.Parse(bytes.ToArray()), JsonNode.Parse(Stored.Write(desk.Universe.Parts.Save())));
        AssertHolds(stored, again);

        // The fixture has a fit under way, an open bar, an open breach and a book from the topic.
        (desk.Now, desk.Prices) = (desk.Universe.Parts.Last!.Value.End, [.. desk.Universe.Parts.Market.Quotes.Select(quote => quote.Price)]);
        Assert.Equal(new ModelInfo("gas-vine", 2, ModelStatuses.Ok), desk.Walk(10).Last("topic").Model);
    }

    [Fact]
    public void Stored_journal_entries_of_version_1_open_whole()
    {
        var lines = File.ReadAllLines(Repository.File("tests/StreamRisk.Engine.Tests/Snapshots/Fixtures/journal-v1.jsonl")).Select(Encoding.UTF8.GetBytes).ToList();
        Assert.Equal([typeof(PricesSeen), typeof(PositionSet), typeof(ActionDeclared)], lines.Select(line => Stored.Read<JournalEvent>(line).GetType()));
        Assert.All(lines, line => AssertHolds(JsonNode.Parse(line), JsonNode.Parse(Stored.Write(Stored.Read<JournalEvent>(line)))));
    }

    [Fact]
    public void The_current_version_has_fixtures()
    {
        var folder = Repository.File("tests/StreamRisk.Engine.Tests/Snapshots/Fixtures");
        if (!File.Exists(Path.Combine(folder, $"universe-v{Stored.Version}.json.gz")))
        {
            WriteFixtures(folder);
            Assert.Fail("They have now been written. Commit them, and never change them once released.");
        }
    }

    private static void WriteFixtures(string folder)
    {
        var desk = new Desk(Rich).Walk(245).Position("topic", "A", 7).Mark(100, 100, double.NaN);
        using (var file = new GZipStream(File.Create(Path.Combine(folder, $"universe-v{Stored.Version}.json.gz")), CompressionLevel.SmallestSize))
        {
            file.Write(Stored.Write(desk.Universe.Parts.Save()));
        }

        var origin = new Origin("positions", 1, 42, "key", "{}", Start);
        JournalEvent[] entries =
        [
            new PricesSeen("ticks", 1, new Dictionary<string, int> { ["ticks"] = 4 }, new(["A"], [Start.Ticks], [101.5], [7], [3]), Start, Start, true),
            new PositionSet("b", "A", 5, true, origin),
            new ActionDeclared(new("A", Start, 4, 0.5), origin),
        ];
        File.WriteAllLines(Path.Combine(folder, $"journal-v{Stored.Version}.jsonl"), entries.Select(entry => Encoding.UTF8.GetString(Stored.Write(entry))));
    }

    /// <summary>Every stored value comes back. A later release may write more.</summary>
    private static void AssertHolds(JsonNode? stored, JsonNode? again)
    {
        switch (stored)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertHolds(field.Value, again?[field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, again?.AsArray().Count);
                Assert.All(items.Index(), item => AssertHolds(item.Item, again![item.Index]));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(stored, again), stored?.GetPath());
                break;
        }
    }
}

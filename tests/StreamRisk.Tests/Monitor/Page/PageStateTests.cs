using StreamRisk.Engine.Breaches;
using static Microsoft.Playwright.Assertions;

namespace StreamRisk.Tests.Monitor.Page;

/// <summary>What the page says of whether its figures can be trusted.</summary>
public sealed class PageStateTests(Chromium chromium) : PageBench(chromium)
{
    [Theory]
    [InlineData(1, true, false, "Live")]
    [InlineData(1, true, true, "Old prices")]
    [InlineData(600, true, true, "Stale")]
    [InlineData(1, false, false, "Market closed")]
    [InlineData(600, false, false, "Market closed")]
    [InlineData(600, false, true, "Old prices")]
    public async Task Only_fresh_prices_of_an_open_market_are_live(double quiet, bool open, bool old, string state)
    {
        Universe = Universe with { QuietSeconds = quiet, MarketOpen = open, Prices = new(Noon, 3 * 86_400, old) };
        var shown = await OpenAsync();
        await Expect(shown.Locator("#state")).ToHaveTextAsync(state);
        await Expect(shown.Locator("#age")).ToHaveTextAsync("Prices 3 days old");
        await Expect(shown.Locator("#alerts .notice")).ToHaveCountAsync(old ? 1 : 0);
    }

    [Fact]
    public async Task Prices_of_unknown_age_are_not_live()
    {
        Universe = Universe with { Prices = null };
        var shown = await OpenAsync();
        await Expect(shown.Locator("#age")).ToHaveTextAsync("Prices of unknown age");
        await Expect(shown.Locator("#state")).ToHaveTextAsync("Waiting for prices");
    }

    [Theory]
    [InlineData(false, 0, "Replay")]
    [InlineData(true, 600, "ReplayEnded")]
    public async Task A_replay_is_neither_live_nor_at_fault(bool done, double quiet, string state)
    {
        Status = Status with { Replay = new(100, done) };
        Universe = Universe with { QuietSeconds = quiet, Prices = new(Noon, 1500 * 86_400, Old: true) };
        var shown = await OpenAsync();
        await Expect(shown.Locator("#age")).ToHaveTextAsync("Prices 4 years old");
        await Expect(shown.Locator("#state")).ToHaveTextAsync(state);
        await Expect(shown.Locator("#alerts .notice")).ToHaveCountAsync(0);
    }

    [Theory]
    [InlineData("Its leader does not answer.", "Its leader does not answer.")]
    [InlineData(null, "It has no later tick, and is not known to be idle.")]
    public async Task A_held_bar_names_its_partition_and_the_cause(string? cause, string said)
    {
        Universe = Universe with { Held = new(Noon, [new("ticks", 2, cause)], 12, Stalled: false) };
        var shown = await OpenAsync();
        await Expect(shown.Locator("#alerts")).ToHaveTextAsync($"The bar of us that ends at 2024-03-04 12:00:00 UTC waits for partition 2 of ticks. {said} (12 s)");
        await Expect(shown.Locator("#state")).ToHaveTextAsync("Held back");
    }

    [Fact]
    public async Task A_monitor_that_is_not_ready_names_each_partition_that_it_cannot_read()
    {
        Status = Status with
        {
            Ready = false,
            Problem = "The bars stage has committed nothing.",
            Partitions = [new("bars", "positions", 0, 5, "A producer has an open transaction in it."), new("bars", "ticks", 0, 0, null)],
        };
        await Expect((await OpenAsync()).Locator("#alerts .notice")).ToHaveTextAsync(
            ["The monitor is not ready. The bars stage has committed nothing.", "Reading partition 0 of positions is held up. A producer has an open transaction in it."]);
    }

    [Fact]
    public async Task A_failed_universe_says_why_and_shows_no_figure()
    {
        var failure = Failures.OfUniverse("us", "Disk on fire.", Noon);
        Universe = Universe with { Failure = failure.Message };
        Breaches = [failure];
        Forecasts = [Failures.Unknown(Book("desk") with { Limits = [new("var", 500, 100, "ok")] }, "id", "Disk on fire.")];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#state")).ToHaveTextAsync("Failed");
        await Expect(shown.Locator("#alerts")).ToContainTextAsync("Disk on fire.");
        await Expect(shown.Locator("#summary dd")).ToHaveTextAsync(["–", "–", "–– today", "–"]);
        await Expect(shown.Locator("#summary .limits .toned")).ToHaveTextAsync("unknown");
        await Expect(shown.Locator("#breaches .badge.bad")).ToHaveTextAsync("Failure: open");
    }

    [Fact]
    public async Task A_failed_book_is_marked_alone_and_is_not_put_down_to_a_rejected_message()
    {
        Forecasts = [Failures.Unknown(Book("desk"), "id", "Overflow."), Book("sound")];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#summary .notice")).ToHaveTextAsync(["Failed. The figures could not be worked out: Overflow."]);
        await Expect(shown.Locator("#books .badge")).ToHaveTextAsync(["failed"]);
    }
}

using StreamRisk.Contracts;
using static Microsoft.Playwright.Assertions;

namespace StreamRisk.Tests.Monitor.Page;

/// <summary>One thing that happened is one row.</summary>
public sealed class BreachListTests(Chromium chromium) : PageBench(chromium)
{
    [Fact]
    public Task A_limit_and_its_warning_are_one_row() => AssertRowsAsync([Warning("opened", 0), Limit("opened", 0)], "VaR limit: open");

    [Fact]
    public async Task An_opening_and_its_clearing_are_one_row_with_both_times()
    {
        Breaches = [Warning("opened", 0), Limit("opened", 0), Limit("cleared", 2), Warning("cleared", 3)];
        await Expect((await OpenAsync()).Locator("#breaches li")).ToHaveTextAsync(["deskVaR limit: cleared2024-03-04 12:00:00 to 12:02:00 · 120 over 1 minute against 100"]);
    }

    [Fact]
    public Task A_warning_that_outlasts_its_limit_stays_open() =>
        AssertRowsAsync([Warning("opened", 0), Limit("opened", 0), Limit("cleared", 2)], "VaR limit: cleared, warning open");

    [Fact]
    public Task Two_breaches_under_one_long_warning_are_two_rows() => AssertRowsAsync(
        [Warning("opened", 0), Limit("opened", 1), Limit("cleared", 2), Limit("opened", 3)], "VaR limit: open", "VaR limit: cleared");

    [Fact]
    public Task A_clearing_whose_opening_is_no_longer_kept_is_one_row() => AssertRowsAsync([Warning("cleared", 0), Limit("cleared", 0)], "VaR limit: cleared");

    [Fact]
    public async Task The_exceptions_and_the_warning_of_one_period_are_one_row()
    {
        Breaches = [Overrun("var-warning", 0.99, 0), Overrun("var-exception", 0.95, 1), Overrun("var-exception", 0.975, 1), Overrun("var-exception", 0.99, 1)];
        await Expect((await OpenAsync()).Locator("#breaches li")).ToHaveTextAsync(
            ["desk99% exception2024-03-04 12:01:00 · loss of 120 against a VaR of 100 over 1 minute; passed the 99% VaR at 12:00:00"]);
    }

    [Fact]
    public Task Other_periods_have_their_own_rows_unless_they_passed_only_a_lower_confidence() => AssertRowsAsync(
        [Overrun("var-exception", 0.99, 1), Overrun("var-exception", 0.95, 2) with { ForecastId = "g" }, Overrun("var-warning", 0.99, 3) with { ForecastId = "h" }],
        "Loss beyond the 99% VaR",
        "99% exception");

    private static Breach Limit(string state, int minute) => new()
    {
        Id = $"{Guid.NewGuid()}",
        Kind = "limit",
        State = state,
        Universe = "us",
        Book = "desk",
        Measure = "var",
        Time = Noon.AddMinutes(minute),
        Observed = 120,
        Threshold = 100,
    };

    private static Breach Warning(string state, int minute) => Limit(state, minute) with { Kind = "limit-warning", Threshold = 80 };

    private static Breach Overrun(string kind, double confidence, int minute) =>
        Limit("occurred", minute) with { Kind = kind, Measure = null, Confidence = confidence, Horizon = 1, ForecastId = "f" };

    private async Task AssertRowsAsync(Breach[] breaches, params string[] titles)
    {
        Breaches = breaches;
        await Expect((await OpenAsync()).Locator("#breaches li .badge")).ToHaveTextAsync(titles);
    }
}

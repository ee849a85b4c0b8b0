using System.Text.RegularExpressions;
using StreamRisk.Contracts;
using StreamRisk.Tests.Monitor.Http;
using static Microsoft.Playwright.Assertions;

namespace StreamRisk.Tests.Monitor.Page;

public sealed class LivePageTests(Chromium chromium) : PageBench(chromium)
{
    [Fact]
    public async Task Children_follow_their_parent_and_a_click_shows_one()
    {
        Forecasts = [Book("desk-2"), Book("desk/b", 777), Book("desk"), Book("desk/a")];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#books a")).ToHaveTextAsync(["desk", "a", "b", "desk-2"]);
        await shown.Locator("#books a").Nth(2).ClickAsync();
        await Expect(shown.Locator("#summary dd").First).ToHaveTextAsync("777");
    }

    [Fact]
    public async Task A_books_name_stays_text()
    {
        const string Name = "<img src=x onerror=alert(1)>\"'&book=#=1+1";
        Forecasts = [Book("!first"), Book(Name)];
        var shown = await OpenAsync();
        await shown.Locator("#books a").Nth(1).ClickAsync();
        await Expect(shown.Locator("#summary h2")).ToHaveTextAsync(Name);
        await Expect(shown.Locator("main img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Unknown_risk_is_a_dash_and_an_incomplete_book_says_so()
    {
        Forecasts = [Book("desk") with { Risk = [], Incomplete = true, MissingSymbols = ["XYZ"] }];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#summary dd").First).ToHaveTextAsync("–");
        await Expect(shown.Locator("#summary")).ToContainTextAsync("Incomplete: these figures leave out XYZ.");
    }

    [Fact]
    public async Task An_unknown_limit_is_never_shown_as_unused_and_outranks_one_that_is_ok()
    {
        Forecasts = [Book("desk") with { Limits = [new("es", 400, 200, "ok"), new("var", 500, null, "unknown")] }];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#summary .limits .toned")).ToHaveTextAsync(["50% used", "unknown"]);
        await Expect(shown.Locator("#books .toned")).ToHaveTextAsync("VaR unknown");
        await Expect(shown.Locator("#summary")).ToContainTextAsync("– today");
    }

    [Fact]
    public async Task A_stress_test_says_what_it_leaves_out()
    {
        Forecasts = [Book("desk") with { Stresses = [new("crash", false, null) { Incomplete = true, MissingSymbols = ["XYZ"] }] }];
        await Expect((await OpenAsync()).Locator("#stresses td")).ToHaveTextAsync(["crash incompleteLeaves out XYZ.", "–", ""]);
    }

    [Fact]
    public async Task Greeks_have_their_signs_limits_and_notes_and_the_names_in_them_stay_text()
    {
        const string Name = "<img src=x>";
        Sensitivities greeks = new(Delta: 1500, Gamma: -200, Vega: -4000, Theta: 300, Dv01: 0);
        Forecasts =
        [
            Book("desk") with
            {
                Incomplete = true,
                MissingSymbols = [Name],
                Greeks = greeks,
                Underlyings = [new(Name, greeks) { Quantity = 15 }],
                Notes = [new(Name, NoteKinds.Unpriced, "It has no volatility.")],
                Limits = [new($"vega:{Name}", 5000, 4000, "warning")],
            },
        ];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#greeks td")).ToHaveTextAsync(
            ["Book, incomplete", "+1,500", "−200", "−4,000", "+300", "0", "", Name, "+1,500", "−200", "−4,000", "+300", "0", "+15"]);
        await Expect(shown.Locator("#summary")).ToContainTextAsync($"Cannot be priced. {Name}: It has no volatility.");
        await Expect(shown.Locator("#books .toned")).ToHaveTextAsync($"{Name} vega 80%");
        await Expect(shown.Locator("main img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_price_in_doubt_is_listed_with_its_symbol()
    {
        Breaches = [new() { Id = "p", Kind = "model", State = "opened", Universe = "us", Measure = "price", Symbol = "XYZ", Time = Noon }];
        await Expect((await OpenAsync()).Locator("#breaches .badge.bad")).ToHaveTextAsync("Price of XYZ: open");
    }

    [Fact]
    public async Task The_figures_are_marked_old_when_the_monitor_stops()
    {
        var shown = await OpenAsync();
        await Expect(shown.Locator("#state")).ToHaveTextAsync("Live");
        await StopAsync();
        await Expect(shown.Locator("#alerts")).ToContainTextAsync("The figures below are old.");
        await Expect(shown.Locator("#desk")).ToHaveClassAsync("old");
    }

    [Theory]
    [InlineData("http://127.0.0.1:8081/", 1)]
    [InlineData("javascript:alert(1)", 0)]
    public async Task A_universe_on_another_instance_is_linked_if_its_address_is_a_web_address(string address, int links)
    {
        Universe = Universe with { Served = false, ServedBy = address };
        Forecasts = [];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#books")).ToContainTextAsync($"Served by {address}: desk");
        await Expect(shown.Locator("#books a")).ToHaveCountAsync(links);
    }

    [Fact]
    public async Task A_breach_is_open_until_it_is_cleared()
    {
        Breach Limit(string measure, string state, int minute) =>
            new()
            {
                Id = $"{measure}{minute}",
                Kind = "limit",
                State = state,
                Universe = "us",
                Book = "desk",
                Measure = measure,
                Time = Noon.AddMinutes(minute)
            };
        Breaches = [Limit("es", "opened", 0), Limit("var", "opened", 1), Limit("var", "cleared", 1)];
        await Expect((await OpenAsync()).Locator("#breaches .badge.bad")).ToHaveTextAsync(["ES limit: open"]);
    }

    [Fact]
    public async Task A_401_asks_for_the_token_until_it_is_right()
    {
        Token = "right";
        var shown = await OpenAsync();
        await SubmitAsync(shown, "#token", "wrong");
        await Expect(shown.Locator("#sign-in-problem")).ToBeVisibleAsync();
        await SubmitAsync(shown, "#token", "right");
        await Expect(shown.Locator("#summary h2")).ToHaveTextAsync("desk");
    }

    [Fact]
    public async Task A_quantity_with_a_thousands_comma_is_refused_and_not_misread()
    {
        var shown = await OpenAsync();
        await SubmitAsync(shown, "#trades", "AIG 1,000");
        await Expect(shown.Locator("#what-if-answer")).ToContainTextAsync("\"000\" is not a symbol and a number");
    }

    [Fact]
    public async Task On_a_phone_the_demo_shows_its_risk_and_answers_each_form()
    {
        var page = await NewPageAsync(width: 390);
        using var demo = new MonitorProcess("demo", "--http", "127.0.0.1:0");
        await page.GotoAsync(demo.Ready().Url);
        await Expect(page.Locator("#state")).ToContainTextAsync("Simulated market");
        await Expect(page.Locator("#today .point").First).ToBeAttachedAsync();
        await Expect(page.Locator("#today")).ToContainTextAsync("The model has learned from prices through");
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await page.GotoAsync($"{demo.Url}#book=equities");
        await Expect(page.Locator("#today-card")).ToBeHiddenAsync();
        await Expect(page.Locator("#chart rect").First).ToBeVisibleAsync();
        await Expect(page.Locator("#health")).ToContainTextAsync("challenger");

        await SubmitAsync(page, "#trades", "BANK1 100000");
        await Expect(page.Locator("#what-if-answer tr").Nth(1)).ToContainTextAsync("+");
        await SubmitAsync(page, "#shocks", "BANK1 -5%");
        await Expect(page.Locator("#stress-answer td").Nth(1)).ToContainTextAsync("−");
        await SubmitAsync(page, "#trades", "NOPE 1");
        await Expect(page.Locator("#what-if-answer")).ToContainTextAsync("trades.NOPE");
        await Expect(page.Locator("#greeks-card")).ToBeHiddenAsync();
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await page.GotoAsync($"{demo.Url}#book=rates");
        await Expect(page.Locator("#greeks th")).ToContainTextAsync(["DV01 by tenor", "2Y", "5Y", "10Y"]);
        await SubmitAsync(page, "#shocks", "Y10 1");
        await Expect(page.Locator("#stress-answer")).ToContainTextAsync("Y10 100bp");
        await page.UncheckAsync("#conditional");
        await SubmitAsync(page, "#shocks", "govt 100bp");
        await Expect(page.Locator("#stress-answer td").Nth(1)).ToContainTextAsync("−");

        await page.GotoAsync($"{demo.Url}#book=options");
        await Expect(page.Locator("#contributors")).ToContainTextAsync("Implied volatilities");
        await SubmitAsync(page, "#trades", $"STOCKS{DateTime.UtcNow.AddDays(100):yyMMdd}P00450000 10");
        await Expect(page.Locator("#what-if-answer tr", new() { HasText = "Vega" }).First.Locator("td").Last).ToContainTextAsync("+");
        await page.FillAsync("#from", $"{DateTime.UtcNow.AddDays(-30):yyyy-MM-dd}");
        await SubmitAsync(page, "#to", $"{DateTime.UtcNow.AddDays(-10):yyyy-MM-dd}");
        await Expect(page.Locator("#replay-answer td").Nth(1)).ToHaveTextAsync(new Regex("^[+−]"));
        await page.ClickAsync("#positions button");
        await Expect(page.Locator("#positions-answer tbody tr")).ToHaveCountAsync(3);
        await page.ClickAsync("#grid button");
        await Expect(page.Locator("#grid-answer tbody tr").First.Locator("td").Last).ToHaveClassAsync(new Regex("^heat-[1-4] bad$"));
        await Expect(page.Locator("#chart")).ToContainTextAsync("There is no backtest of this book");
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [Fact]
    public async Task Each_VaR_and_ES_names_its_horizon()
    {
        Universe = Universe with { Horizons = [new(5, "5 minutes"), new(60, "1 hour")] };
        Forecasts =
        [
            Book("desk") with
            {
                Risk = [new(5, 0.99, 100, 200), new(60, 0.99, 300, 600)],
                Contributions = [new("AIG", 1000, 200)],
                Children = [new("desk/a", 100, 200)],
                Limits = [new("var", 500, 100, "ok"), new("loss", 50, 0, "ok")],
            },
        ];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#summary dt")).ToContainTextAsync(["VaR 99%, 5 minutes", "ES 99%, 5 minutes"]);
        await Expect(shown.Locator("#summary .limits .heading :first-child")).ToHaveTextAsync(["VaR limit 500 (99%, 5 minutes)", "Loss limit 50"]);
        await Expect(shown.Locator("#risk td:first-child")).ToHaveTextAsync(["99%, 5 minutes", "99%, 1 hour"]);
        await Expect(shown.Locator("#contributors th")).ToContainTextAsync(["ES, 5 minutes", "VaR, 5 minutes", "ES, 5 minutes"]);
        await Expect(shown.Locator("#books .universe")).ToContainTextAsync("VaR 99%, 5 minutes");
    }

    [Fact]
    public async Task A_daily_history_of_long_ago_is_not_live_has_a_marked_backtest_and_downloads_with_the_token()
    {
        var page = await NewPageAsync();
        using var daily = new DailyMonitor();
        await page.GotoAsync(daily.Process.Ready().Url);
        await SubmitAsync(page, "#token", DailyMonitor.Token);
        await Expect(page.Locator("#state")).ToHaveTextAsync("Old prices");
        await Expect(page.Locator("#age")).ToContainTextAsync("years old");
        await Expect(page.Locator("#alerts")).ToContainTextAsync("2021-02-03 00:00:00 UTC");
        await Expect(page.Locator("#chart svg")).ToContainTextAsync("Backtest of today's positions");
        await Expect(page.Locator("#chart .pnl.bad")).ToHaveCountAsync(1);
        await Expect(page.Locator("#breaches li")).ToHaveCountAsync(0);

        await SubmitAsync(page, "#trades", "A 1");
        await Expect(page.Locator("#what-if-answer td:first-child")).ToHaveTextAsync(["VaR 99%, 1 day", "ES 99%, 1 day"]);

        var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#download"));
        Assert.Equal("streamrisk-u-cmd-c-x-y.csv", download.SuggestedFilename);
        Assert.Equal(daily.Process.Text(DailyMonitor.Route("history.csv")), await File.ReadAllTextAsync(await download.PathAsync()));
    }
}

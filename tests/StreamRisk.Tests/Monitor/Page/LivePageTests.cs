using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Playwright;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Page;
using static Microsoft.Playwright.Assertions;

namespace StreamRisk.Tests.Monitor.Page;

/// <summary>The page over the demo, and over an API whose answers each test sets, for the states that a demo does not reach.</summary>
public sealed class LivePageTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private static readonly DateTime Noon = new(2024, 3, 4, 12, 0, 0, DateTimeKind.Utc);
    private readonly List<string> errors = [];
    private WebApplication? app;
    private IPage? page;
    private Forecast[] forecasts = [Book("desk")];
    private Breach[] breaches = [];
    private (bool Served, string? ServedBy, double Quiet, bool Open) universe = (true, null, 0, true);
    private string? token;

    public async ValueTask DisposeAsync()
    {
        await (page?.CloseAsync() ?? Task.CompletedTask);
        await (app?.DisposeAsync() ?? ValueTask.CompletedTask);
        Assert.Empty(errors);
    }

    [Fact]
    public async Task Children_follow_their_parent_and_a_click_shows_one()
    {
        forecasts = [Book("desk-2"), Book("desk/b", 777), Book("desk"), Book("desk/a")];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#books a")).ToHaveTextAsync(["desk", "a", "b", "desk-2"]);
        await shown.Locator("#books a").Nth(2).ClickAsync();
        await Expect(shown.Locator("#summary dd").First).ToHaveTextAsync("777");
    }

    [Fact]
    public async Task A_books_name_stays_text()
    {
        const string Name = "<img src=x onerror=alert(1)>\"'&book=#=1+1";
        forecasts = [Book("!first"), Book(Name)];
        var shown = await OpenAsync();
        await shown.Locator("#books a").Nth(1).ClickAsync();
        await Expect(shown.Locator("#summary h2")).ToHaveTextAsync(Name);
        await Expect(shown.Locator("main img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Unknown_risk_is_a_dash_and_an_incomplete_book_says_so()
    {
        forecasts = [Book("desk") with { Risk = [], Incomplete = true, MissingSymbols = ["XYZ"] }];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#summary dd").First).ToHaveTextAsync("–");
        await Expect(shown.Locator("#summary")).ToContainTextAsync("Incomplete: these figures leave out XYZ.");
    }

    [Fact]
    public async Task An_unknown_limit_is_never_shown_as_unused_and_outranks_one_that_is_ok()
    {
        forecasts = [Book("desk") with { Limits = [new("es", 400, 200, "ok"), new("var", 500, null, "unknown")] }];
        var shown = await OpenAsync();
        await Expect(shown.Locator("#summary .limits .toned")).ToHaveTextAsync(["50% used", "unknown"]);
        await Expect(shown.Locator("#books .toned")).ToHaveTextAsync("VaR unknown");
        await Expect(shown.Locator("#summary")).ToContainTextAsync("– today");
    }

    [Fact]
    public async Task A_stress_test_says_what_it_leaves_out()
    {
        forecasts = [Book("desk") with { Stresses = [new("crash", false, null) { Incomplete = true, MissingSymbols = ["XYZ"] }] }];
        await Expect((await OpenAsync()).Locator("#stresses td")).ToHaveTextAsync(["crash incompleteLeaves out XYZ.", "–", ""]);
    }

    [Fact]
    public async Task A_price_in_doubt_is_listed_with_its_symbol()
    {
        breaches = [new() { Id = "p", Kind = "model", State = "opened", Universe = "us", Measure = "price", Symbol = "XYZ", Time = Noon }];
        await Expect((await OpenAsync()).Locator("#breaches .badge.bad")).ToHaveTextAsync("Price of XYZ: open");
    }

    [Theory]
    [InlineData(1, true, "Live")]
    [InlineData(600, true, "Stale")]
    [InlineData(600, false, "Market closed")]
    public async Task A_quiet_universe_is_stale_while_its_market_is_open(double quiet, bool open, string state)
    {
        universe = (true, null, quiet, open);
        await Expect((await OpenAsync()).Locator("#state")).ToHaveTextAsync(state);
    }

    [Fact]
    public async Task The_figures_are_marked_old_when_the_monitor_stops()
    {
        var shown = await OpenAsync();
        await Expect(shown.Locator("#state")).ToHaveTextAsync("Live");
        await app!.StopAsync();
        await Expect(shown.Locator("#alerts")).ToContainTextAsync("The figures below are old.");
        await Expect(shown.Locator("#desk")).ToHaveClassAsync("old");
    }

    [Theory]
    [InlineData("http://127.0.0.1:8081/", 1)]
    [InlineData("javascript:alert(1)", 0)]
    public async Task A_universe_on_another_instance_is_linked_if_its_address_is_a_web_address(string address, int links)
    {
        (universe, forecasts) = ((false, address, 0, true), []);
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
        breaches = [Limit("es", "opened", 0), Limit("var", "opened", 1), Limit("var", "cleared", 1)];
        await Expect((await OpenAsync()).Locator("#breaches .badge.bad")).ToHaveTextAsync(["ES limit: open"]);
    }

    [Fact]
    public async Task A_401_asks_for_the_token_until_it_is_right()
    {
        token = "right";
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
    public async Task On_a_phone_the_demo_shows_its_risk_and_answers_both_forms()
    {
        page = await chromium.NewPageAsync(errors, width: 390);
        using var demo = new MonitorProcess("demo", "--http", "127.0.0.1:0");
        await page.GotoAsync(demo.Ready().Url);
        await Expect(page.Locator("#state")).ToContainTextAsync("Simulated market");
        await Expect(page.Locator("#chart rect").First).ToBeVisibleAsync();
        await Expect(page.Locator("#health")).ToContainTextAsync("challenger");

        await SubmitAsync(page, "#trades", "BANK1 100000");
        await Expect(page.Locator("#what-if-answer tr").Nth(1)).ToContainTextAsync("+");
        await SubmitAsync(page, "#shocks", "BANK1 -5%");
        await Expect(page.Locator("#stress-answer td").Nth(1)).ToContainTextAsync("−");
        await SubmitAsync(page, "#trades", "NOPE 1");
        await Expect(page.Locator("#what-if-answer")).ToContainTextAsync("trades.NOPE");
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    private static async Task SubmitAsync(IPage page, string field, string text)
    {
        await page.FillAsync(field, text);
        await page.PressAsync(field, "Enter");
    }

    private static Forecast Book(string name, double var = 100) =>
        new()
        {
            Id = name,
            Kind = "bar",
            Universe = "us",
            Book = name,
            AsOf = Noon,
            Currency = "USD",
            Model = new("vine", 1, "ok"),
            Risk = [new(1, 0.99, var, 2 * var)]
        };

    private object Answer(string route) => route switch
    {
        "status" => new
        {
            Ready = true,
            Universes = new[] { new { Name = "us", Bar = "1m", BarSeconds = 60, universe.Served, universe.ServedBy, Books = new[] { "desk" },
                QuietSeconds = universe.Quiet, MarketOpen = universe.Open } },
        },
        "forecasts" => forecasts,
        "breaches" => breaches,
        "models" => new { Scores = Array.Empty<object>(), Fits = Array.Empty<object>() },
        _ => Array.Empty<object>(),
    };

    private async Task<IPage> OpenAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.MapPage();
        app.MapGet("/api/{route}", (string route, HttpRequest request) =>
            token is null || request.Headers.Authorization == $"Bearer {token}"
                ? Results.Text(JsonSerializer.Serialize(Answer(route), Wire.Json))
                : Results.Unauthorized());
        await app.StartAsync();
        page = await chromium.NewPageAsync(errors);
        await page.GotoAsync(app.Urls.First());
        return page;
    }
}

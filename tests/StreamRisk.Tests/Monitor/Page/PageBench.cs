using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Playwright;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Http;
using StreamRisk.Monitor.Page;

namespace StreamRisk.Tests.Monitor.Page;

/// <summary>The page over an API whose answers each test sets, for the states that a real monitor is not easily brought into.</summary>
[Collection(nameof(Chromium))]
public abstract class PageBench(Chromium chromium) : IAsyncDisposable
{
    private protected static readonly DateTime Noon = new(2024, 3, 4, 12, 0, 0, DateTimeKind.Utc);

    private readonly List<string> errors = [];
    private WebApplication? app;
    private IPage? page;

    private protected Status Status { get; set; } = new("1", "", true, null, false, Ready: true, null, 0, 0, null, [], []);

    private protected UniverseStatus Universe { get; set; } = new(
        "us", "1m", 60, [], MarketOpen: true, Served: true, null, ["desk"], QuietSeconds: 0, null, null, null, new(Noon, 1, Old: false), [new(1, "1 minute")], 0.99, HasBacktest: false);

    private protected Forecast[] Forecasts { get; set; } = [Book("desk")];

    private protected Breach[] Breaches { get; set; } = [];

    private protected string? Token { get; set; }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await (page?.CloseAsync() ?? Task.CompletedTask);
        await (app?.DisposeAsync() ?? ValueTask.CompletedTask);
        Assert.Empty(errors);
    }

    private protected static async Task SubmitAsync(IPage page, string field, string text)
    {
        await page.FillAsync(field, text);
        await page.PressAsync(field, "Enter");
    }

    private protected static Forecast Book(string name, double var = 100) => new()
    {
        Id = name,
        Kind = "bar",
        Universe = "us",
        Book = name,
        AsOf = Noon,
        Currency = "USD",
        Model = new("vine", 1, "ok"),
        Risk = [new(1, 0.99, var, 2 * var)],
    };

    private protected async Task<IPage> NewPageAsync(int width = 1440) => page = await chromium.NewPageAsync(errors, width);

    private protected Task StopAsync() => app!.StopAsync();

    private protected async Task<IPage> OpenAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.MapPage();
        app.MapGet("/api/{route}", (string route, HttpRequest request) =>
            Token is null || request.Headers.Authorization == $"Bearer {Token}"
                ? Results.Text(JsonSerializer.Serialize(Answer(route), Wire.Json))
                : Results.Unauthorized());
        await app.StartAsync();
        var shown = await NewPageAsync();
        await shown.GotoAsync(app.Urls.First());
        return shown;
    }

    private object Answer(string route) => route switch
    {
        "status" => Status with { Universes = [Universe] },
        "forecasts" => Forecasts,
        "breaches" => Breaches,
        "models" => new ModelsView([], []),
        _ => Array.Empty<object>(),
    };
}

using Microsoft.Playwright;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor.Page;

/// <summary>The chromium on PATH, started when a test first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <param name="errors">Receives each script error and each breach of the content security policy.</param>
    internal async Task<IPage> NewPageAsync(List<string> errors, int width = 1440)
    {
        var program = Repository.Program("chromium");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
        Assertions.SetDefaultExpectTimeout(60_000);
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 900 } });
        page.PageError += (_, error) => errors.Add(error);
        page.Console += (_, message) =>
            errors.AddRange(message.Type == "error" && !message.Text.StartsWith("Failed to load", StringComparison.Ordinal) ? [message.Text] : []);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }
}

/// <summary>The tests of the page take turns with one browser.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class SharedChromium : ICollectionFixture<Chromium>;

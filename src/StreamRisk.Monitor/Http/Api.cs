using System.Text.Json;
using System.Text.Json.Serialization;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Prometheus;
using StreamRisk.MarketData.Feeds;
using StreamRisk.Monitor.Backtests;
using StreamRisk.Monitor.Metrics;
using StreamRisk.Monitor.Page;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Monitor.Http;

/// <summary>The routes, and the limits on requests.</summary>
internal static class Api
{
    public const int LargestRequest = 64 << 10;
    public const int RequestsPerSecond = 200;
    public const int LargestBurst = 2000;
    private const string Computing = "computing";

    public static void Configure(KestrelServerOptions kestrel, HttpAddress address)
    {
        (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) = (false, LargestRequest, 1000);
        kestrel.Listen(address.EndPoint);
    }

    public static IServiceCollection AddApi(this IServiceCollection services) => services
        .AddRouting()
        .AddProblemDetails()
        .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info.Title = "StreamRisk";
            return Task.CompletedTask;
        }))
        .ConfigureHttpJsonOptions(json =>
        {
            (json.SerializerOptions.DefaultIgnoreCondition, json.SerializerOptions.NumberHandling) = (JsonIgnoreCondition.WhenWritingNull, JsonNumberHandling.Strict);
            json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        })
        .AddRateLimiter(limiter =>
        {
            limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limiter.AddTokenBucketLimiter(Computing, bucket =>
                (bucket.TokenLimit, bucket.TokensPerPeriod, bucket.ReplenishmentPeriod, bucket.QueueProcessingOrder) =
                (LargestBurst, RequestsPerSecond, TimeSpan.FromSeconds(1), QueueProcessingOrder.OldestFirst));
        })
        .AddSingleton<BookFinder>()
        .AddSingleton<StatusReport>()
        .AddSingleton<Views>()
        .AddSingleton<PastViews>()
        .AddSingleton<BookBacktests>()
        .AddSingleton<Questions>()
        .AddSingleton<ReplayReader>()
        .AddSingleton<StressQuestions>()
        .AddSingleton<GridQuestions>();

    public static void MapApi(this WebApplication app)
    {
        app.UseStatusCodePages().UseRouting().UseMiddleware<AccessGuard>().UseRateLimiter().Use(AnswerFaults);
        app.MapGet("/healthz", (MonitorHealth health) => health.Fatal is { } fatal ? Results.Problem(fatal, statusCode: 503) : Results.Text("ok"))
            .AllowAnonymous().WithSummary("Answers 200 unless the process cannot recover, and should be replaced.").ProducesProblem(503);
        app.MapGet("/readyz", (MonitorHealth health) => health.Problem is { } problem ? Results.Problem(problem, statusCode: 503) : Results.Text("ready"))
            .AllowAnonymous().WithSummary("Answers 200 while Kafka answers, both stages run and bars close.").ProducesProblem(503);
        app.MapMetrics("/metrics", app.Services.GetRequiredService<MonitorMetrics>().Registry);
        app.MapOpenApi();
        app.MapPage();

        var api = app.MapGroup("/api").AddEndpointFilter(LinkToOthers).ProducesProblem(400).ProducesProblem(404).ProducesProblem(421);
        api.MapGet("/status", (StatusReport report) => report.Now()).WithSummary("The broker, the delivery in force, and who serves each universe.");
        api.MapGet("/forecasts", (Views views, string? universe, string? book) => views.Forecasts(universe, book)).WithSummary("The latest forecast of each book.");
        api.MapGet("/breaches", (Views views, string? universe, string? book) => views.Breaches(universe, book)).WithSummary("Every open breach, and the recent events, oldest first.");
        api.MapGet("/history", (PastViews past, string? universe, string? book) => past.History(universe, book)).WithSummary("A book's recent scored periods.");
        api.MapGet("/today", (PastViews past, string? universe, string? book) => past.Today(universe, book)).WithSummary("A book's one-day VaR since its last close.");
        api.MapGet("/models", (Views views, string? universe, string? book) => views.Models(universe, book)).WithSummary("Trailing backtests, and the latest fits.");

        var computing = api.MapGroup("").RequireRateLimiting(Computing).ProducesProblem(429).ProducesProblem(503);
        computing.MapGet("/attribution", (Questions questions, string? universe, string? book) => questions.Attribution(universe, book))
            .WithSummary("A book's forecast now, with the incremental VaR and ES of each position, and the Greeks of each option and bond.");
        computing.MapGet("/backtest", (PastViews past, string? universe, string? book, CancellationToken abandoned) => past.BacktestAsync(universe, book, abandoned))
            .WithSummary("A backtest of a book's present positions on the daily history, for the time before its scored periods.");
        computing.MapGet("/history.csv", (PastViews past, string? universe, string? book, CancellationToken abandoned) => past.CsvAsync(universe, book, abandoned))
            .Produces<string>(contentType: "text/csv").WithSummary("A book's backtested and scored periods, as CSV.");
        computing.MapPost("/what-if", async (Questions questions, HttpRequest request) => questions.WhatIf(await Body(request)))
            .Accepts<WhatIfRequest>("application/json", "*/*").WithSummary("A book's forecast before and after trades. Nothing is changed.");
        computing.MapPost("/stress", async (StressQuestions questions, HttpRequest request, CancellationToken abandoned) => await questions.AnswerAsync(await Body(request), abandoned))
            .Accepts<StressRequest>("application/json", "*/*").WithSummary("A book's P&L under shocks and shifts, with the other symbols still or drawn from the model, or in a replay of the history.");
        computing.MapPost("/grid", async (GridQuestions questions, HttpRequest request) => questions.Answer(await Body(request)))
            .Accepts<GridRequest>("application/json", "*/*").WithSummary("A book's P&L for each pair of a shock to prices and a shock to implied volatilities.");
    }

    // A list of all books holds only this instance's, so it says where the rest are.
    private static ValueTask<object?> LinkToOthers(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        var context = call.HttpContext;
        var others = context.RequestServices.GetRequiredService<BookFinder>().Elsewhere.Select(url => Uri.TryCreate(url, UriKind.Absolute, out var owner) ? owner : null);
        context.Response.Headers.Link = others.OfType<Uri>().Select(owner => $"<{owner.AbsoluteUri.TrimEnd('/')}{context.Request.Path}>; rel=\"related\"").ToArray();
        return next(call);
    }

    private static async Task<JsonFields> Body(HttpRequest request)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return JsonFields.Parse(body.ToArray());
    }

    private static async Task AnswerFaults(HttpContext context, RequestDelegate next)
    {
        Task Problem(int status, string detail, string name, object? value) =>
            Results.Problem(detail, statusCode: status, extensions: value is null ? null : [new(name, value)]).ExecuteAsync(context);

        try
        {
            await next(context);
        }
        catch (FieldException fault)
        {
            await Problem(StatusCodes.Status400BadRequest, fault.Message, "field", fault.Field);
        }
        catch (BookException fault)
        {
            await Problem(fault.Status, fault.Message, fault.ServedBy is null ? "field" : "servedBy", fault.ServedBy ?? "book");
        }
        catch (Microsoft.AspNetCore.Http.BadHttpRequestException fault)
        {
            await Problem(fault.StatusCode, $"body: {fault.Message}", "field", "body");
        }
    }
}

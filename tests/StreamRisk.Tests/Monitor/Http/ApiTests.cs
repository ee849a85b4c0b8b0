using System.Net;
using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Http;

namespace StreamRisk.Tests.Monitor.Http;

/// <summary>A monitor with a token, warm from a history, that all the tests of the API share.</summary>
public sealed class WarmMonitor : IDisposable
{
    public WarmMonitor()
    {
        Scenario = new(new(), bars: 300, universes: "http: { token: open-sesame }\n" + Scenario.Universes.Replace("bar: 1m", "bar: 1m\n    refresh: 50ms\n    history: ticks.csv", StringComparison.Ordinal));
        Process = MonitorProcess.Run(Scenario.Config).Ready();
        Process.Http.DefaultRequestHeaders.Authorization = new("Bearer", "open-sesame");
        Wait.Until(() => Process.Get<Forecast[]>("/api/forecasts").Length == 3, "the first forecasts");
    }

    internal Scenario Scenario { get; }

    internal MonitorProcess Process { get; }

    public void Dispose()
    {
        Process.Dispose();
        Scenario.Dispose();
    }
}

public class ApiTests(WarmMonitor warm) : IClassFixture<WarmMonitor>
{
    private MonitorProcess Monitor => warm.Process;

    [Fact]
    public void A_what_if_equals_the_forecast_after_the_trade_is_made_on_Kafka()
    {
        var (status, body) = Monitor.Post("/api/what-if", """{"book":"desk/pair","trades":{"BANK2":500}}""");
        var after = body.GetProperty("after").Deserialize<Forecast>(Wire.Json)!;
        Assert.Equal(HttpStatusCode.OK, status);
        warm.Scenario.Broker.Position("desk/pair", "BANK2", 500);
        var real = warm.Scenario.Forecasts.Await(forecast => forecast is { Book: "desk/pair", Contributions.Count: 3 });
        Assert.Equal(JsonSerializer.Serialize(real with { Id = "" }), JsonSerializer.Serialize(after with { Id = "" }));
    }

    [Fact]
    public void A_book_with_a_hostile_name_stays_text_in_the_labels_and_says_that_it_is_incomplete()
    {
        warm.Scenario.Broker.Position("<b>\"x\"\n=1+1", "NOWHERE", 1);
        Wait.Until(() => Monitor.Metric("""streamrisk_book_incomplete{universe="u",book="<b>\"x\"\n=1+1"}""") == 1, "the gauge");
    }

    [Fact]
    public void The_gauge_is_the_forecasts_VaR()
    {
        var forecast = Monitor.Get<Forecast[]>("/api/forecasts?book=desk/long").Single();
        Assert.Equal(forecast.Risk[^1].Var, Monitor.Metric("""streamrisk_var{universe="u",book="desk/long",confidence="0.99",horizon="1"}"""));
    }

    [Fact]
    public void A_conditional_fall_of_one_bank_takes_the_book_down_further_than_a_fixed_one()
    {
        double Pnl(string conditional) => Monitor.Post("/api/stress", $$"""{"book":"desk/long","shocks":{"BANK1":-0.01},"conditional":{{conditional}}}""").Body.GetProperty("pnl").GetDouble();
        var exposure = Monitor.Get<Forecast>("/api/attribution?book=desk/long").Contributions[0].Exposure;
        Assert.Equal(-0.01 * exposure, Pnl("false"), 1e-9);
        Assert.True(Pnl("true") < 1.5 * Pnl("false"));
    }

    [Theory]
    [InlineData("what-if", "{oops", 400, "body")]
    [InlineData("what-if", "[]", 400, "body")]
    [InlineData("what-if", """{"book":"\ud800","trades":{}}""", 400, "body")]
    [InlineData("what-if", """{"trades":{}}""", 400, "book")]
    [InlineData("what-if", """{"book":"desk"}""", 400, "trades")]
    [InlineData("what-if", """{"book":"desk","trade":{}}""", 400, "trade")]
    [InlineData("what-if", """{"book":"none","trades":{}}""", 404, "book")]
    [InlineData("what-if", """{"book":"desk","universe":"v","trades":{}}""", 400, "universe")]
    [InlineData("what-if", """{"book":"desk","trades":{"ZZZ":1}}""", 400, "trades.ZZZ")]
    [InlineData("what-if", """{"book":"desk","trades":{"BANK1":1e999}}""", 400, "trades.BANK1")]
    [InlineData("stress", """{"book":"desk","shocks":{"BANK1":-5}}""", 400, "shocks.BANK1")]
    public void A_bad_request_gets_a_problem_that_names_the_field(string route, string json, int status, string field)
    {
        var (actual, body) = Monitor.Post($"/api/{route}", json);
        Assert.Equal((status, status, field), ((int)actual, body.GetProperty("status").GetInt32(), body.GetProperty("field").GetString()));
    }

    [Fact]
    public void Only_a_symbol_that_moves_absolutely_may_be_shocked_to_zero()
    {
        using var scenario = new Scenario(
            new(), bars: 0, universes: "universes: { u: { symbols: [A, CL], bar: 1d, instruments: { CL: { moves: absolute } }, books: { b: { positions: { CL: 1 } } } } }");
        scenario.Broker.Tick("CL", Scenario.Start, 20);
        scenario.Broker.Flush();
        using var monitor = MonitorProcess.Run(scenario.Config).Ready();
        scenario.Forecasts.Await(forecast => forecast.Value == 20);
        Assert.Equal(HttpStatusCode.OK, monitor.Post("/api/stress", """{"book":"b","shocks":{"CL":-1}}""").Status);
        Assert.Equal(HttpStatusCode.BadRequest, monitor.Post("/api/stress", """{"book":"b","shocks":{"A":-1}}""").Status);
    }

    [Fact]
    public void A_request_beyond_the_size_limit_is_refused() =>
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, Monitor.Post("/api/what-if", new string(' ', Api.LargestRequest + 1)).Status);

    [Theory]
    [InlineData("/healthz", "Authorization", "", 200)]
    [InlineData("/readyz", "Authorization", "", 200)]
    [InlineData("/metrics", "Authorization", "", 401)]
    [InlineData("/api/status", "Authorization", "Bearer wrong", 401)]
    [InlineData("/api/status", "Host", "rebound.example", 400)]
    [InlineData("/api/status", "Host", "localhost", 200)]
    [InlineData("/api/status", "Origin", "https://elsewhere.example", 403)]
    [InlineData("/api/status", "Origin", "null", 403)]
    public async Task Only_the_health_routes_go_without_the_token_and_foreign_hosts_and_origins_are_refused(string path, string header, string value, int status)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        request.Headers.TryAddWithoutValidation(header, value);
        using var response = await Monitor.Http.SendAsync(request);
        Assert.Equal(status, (int)response.StatusCode);
    }

    [Fact]
    public void The_OpenAPI_document_describes_the_what_if()
    {
        var post = Monitor.Get<JsonElement>("/openapi/v1.json").GetProperty("paths").GetProperty("/api/what-if").GetProperty("post").ToString();
        Assert.All(["WhatIfRequest", "WhatIfAnswer", "application/problem+json"], word => Assert.Contains(word, post));
    }
}

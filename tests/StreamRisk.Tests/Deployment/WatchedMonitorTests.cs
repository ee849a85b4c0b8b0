using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using StreamRisk.Contracts;
using StreamRisk.Tests.Monitor;
using StreamRisk.Tests.Schemas;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Deployment;

/// <summary>What the files for operators and subscribers say of the monitor, held against a running one.</summary>
public class WatchedMonitorTests(WatchedMonitor watched) : IClassFixture<WatchedMonitor>
{
    [Fact]
    public void A_position_over_its_limit_reaches_the_pager_and_resolves_when_it_is_cut()
    {
        var webhook = watched.Stack.Webhook;
        Notification? Told(string status) => webhook.Received.FirstOrDefault(alert =>
            alert.Status == status && (string?)alert.Labels["alertname"] == "StreamRiskLimitBreached" && (string?)alert.Labels["book"] == "trader");
        Assert.Null(Told("firing"));

        watched.Broker.Position("trader", "AAA", 1_000_000);
        var page = Wait.For(() => Told("firing"), "the page");
        Assert.Equal(("/pager", "trader in us is over its var limit"), (page.Path, (string?)page.Annotations["summary"]));
        Assert.Null(Told("resolved"));

        watched.Broker.Position("trader", "AAA", 100);
        Assert.Equal("/pager", Wait.For(() => Told("resolved"), "the resolution").Path);
    }

    [Theory]
    [InlineData("desk")]
    [InlineData("model-health")]
    [InlineData("operations")]
    public void Every_query_of_a_dashboard_returns_data(string name)
    {
        var queries = Dashboard.Queries(name, watched.Stack).ToList();
        Assert.NotEmpty(queries);
        Assert.All(queries, query => Assert.NotEmpty(watched.Stack.Query(query.Expression, query.Range)));
    }

    [Theory]
    [InlineData("desk")]
    [InlineData("model-health")]
    [InlineData("operations")]
    public void Every_query_returns_data_for_a_book_with_quotes_a_backslash_and_signs_of_a_regex_in_its_name(string name) =>
        Assert.All(Dashboard.Queries(name, watched.Stack, WatchedMonitor.OddBook), query => Assert.NotEmpty(watched.Stack.Query(query.Expression, query.Range)));

    [Fact]
    public void Each_bar_gauge_has_a_display_name_of_labels_that_its_series_have()
    {
        var queries = Dashboard.Queries("desk", watched.Stack).ToList();
        var panels = JsonNode.Parse(File.ReadAllText(Repository.File("grafana/dashboards/desk.json")))!["panels"]!.AsArray();
        Assert.All(panels.Where(panel => (string?)panel!["type"] == "bargauge"), panel =>
        {
            var labels = Regex.Matches((string?)panel!["fieldConfig"]!["defaults"]!["displayName"] ?? "", @"\$\{__field\.labels\.(\w+)\}").Select(match => match.Groups[1].Value);
            var series = watched.Stack.Query(queries.Single(query => query.Title == (string?)panel["title"]).Expression)[0];
            Assert.Equal(series["metric"]!.AsObject().Select(label => label.Key).Order(StringComparer.Ordinal), labels.Order(StringComparer.Ordinal));
        });
    }

    [Fact]
    public void A_limit_on_an_underlyings_Greek_has_its_gauges_and_its_alert()
    {
        const string Limit = """book="all", measure="vega:AAA" """;
        Assert.Single(watched.Stack.Query($$"""streamrisk_limit_use_ratio{ {{Limit}} } > 1"""));
        Wait.Until(() => watched.Stack.Query($$"""ALERTS{alertname="StreamRiskLimitBreached", {{Limit}} }""").Count == 1, "the alert");
    }

    [Fact]
    public void The_metrics_pass_promtool()
    {
        using var folder = new TempFolder();
        var metrics = folder.Write("metrics", watched.Monitor.Text("/metrics"));
        Assert.Equal(new(0, "", ""), Cli.RunProgram("sh", "-c", "\"$0\" check metrics < \"$1\"", Repository.Program("promtool"), metrics));
    }

    [Fact]
    public void Every_metric_is_in_the_manual()
    {
        var manual = File.ReadAllText(Repository.File("docs/metrics.md"));
        var names = Regex.Matches(watched.Monitor.Text("/metrics"), @"# TYPE streamrisk_(\w+)");
        Assert.NotEmpty(names);
        Assert.All(names, name => Assert.Contains($"`{name.Groups[1]}`", manual, StringComparison.Ordinal));
    }

    [Fact]
    public void Every_metric_that_a_rule_reads_exists()
    {
        var names = Regex.Matches(File.ReadAllText(Repository.File("deploy/prometheus/rules.yml")), @"streamrisk_\w+").Select(match => match.Value).Distinct().ToList();
        Assert.NotEmpty(names);
        Assert.All(names, name => Assert.NotEmpty(watched.Stack.Query(name)));
    }

    [Fact]
    public void Every_rule_evaluates_without_error() => Wait.Until(
        () => watched.Stack.Get("rules")!["groups"]![0]!["rules"]!.AsArray().All(rule => (string?)rule!["health"] == "ok"), "each rule to be healthy");

    [Fact]
    public void Real_forecasts_pass_their_schema()
    {
        _ = watched.Monitor;
        watched.Broker.Position("incomplete", "ZZZ", 1);
        Passes<Forecast>("forecast", watched.Broker.Forecasts, forecast => forecast.Incomplete && forecast.Book == "incomplete");
    }

    [Fact]
    public void Real_breaches_pass_their_schema() => Passes<Breach>("breach", watched.Broker.Breaches, breach => breach.Kind == BreachKinds.VarException);

    [Fact]
    public void Real_fits_pass_their_schema() => Passes<ModelFit>("model-fit", watched.Broker.Models, fit => fit.Version > 1);

    [Fact]
    public void Real_rejects_pass_their_schema() => Passes<Reject>("reject", watched.Broker.Rejects, reject => reject.PayloadEncoding is not null);

    [Theory]
    [InlineData("position")]
    [InlineData("corporate-action")]
    public void The_monitor_can_read_the_examples_of_a_schema(string name)
    {
        _ = watched.Monitor;
        var topic = name == "position" ? watched.Broker.Positions : watched.Broker.Actions;
        foreach (var example in JsonNode.Parse(PublishedSchema.Text(name))!["examples"]!.AsArray())
        {
            watched.Broker.Send(topic, name, example!.ToJsonString().Replace("us-equities", "us", StringComparison.Ordinal));
        }

        watched.Broker.Send(topic, name, "the end");
        using var rejects = watched.Broker.Tail<Reject>(watched.Broker.Rejects);
        rejects.Await(reject => reject.Topic == topic && reject.Payload == "the end");
        Assert.Equal(["the end"], rejects.All.Where(reject => reject.Topic == topic && reject.Universe is null).Select(reject => reject.Payload).Distinct());
    }

    private void Passes<T>(string name, string topic, Func<T, bool> last)
    {
        _ = watched.Monitor;
        using var tail = watched.Broker.Tail<T>(topic);
        tail.Await(last);
        var schema = PublishedSchema.Load(name);
        Assert.Empty(tail.Records.SelectMany(record => schema.Faults(record.Json)).Take(3));
    }
}

using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Deployment;

public class AlertRuleTests
{
    private static readonly List<Yaml> Alerts = [.. Yaml.File("deploy/prometheus/rules.yml")["groups"][0]["rules"].Values.Where(rule => rule.Has("alert"))];
    private static readonly string[] UnitTests = Directory.GetFiles(Repository.File("deploy/prometheus/tests"));

    [Fact]
    public void The_rules_pass_their_unit_tests() => Succeeds("promtool", ["test", "rules", .. UnitTests]);

    [Fact]
    public void The_rules_pass_the_linter() => Succeeds("promtool", "check", "rules", "--lint-fatal", Repository.File("deploy/prometheus/rules.yml"));

    [Fact]
    public void Each_alert_is_seen_both_firing_and_quiet_in_the_unit_tests()
    {
        var checks = UnitTests.SelectMany(file => Yaml.File(file)["tests"].Values).Where(test => test.Has("alert_rule_test"))
            .SelectMany(test => test["alert_rule_test"].Values).ToLookup(check => check["alertname"].Text, check => check["exp_alerts"].Values.Any());
        Assert.All(Alerts, alert => Assert.Equal([false, true], checks[alert["alert"].Text].Distinct().Order()));
    }

    [Fact]
    public void The_runbook_has_an_entry_for_each_alert_and_no_other()
    {
        var entries = File.ReadLines(Repository.File("docs/runbook.md")).Where(line => line.StartsWith("### ", StringComparison.Ordinal));
        Assert.Equal(Alerts.Select(alert => alert["alert"].Text), entries.Select(line => line[4..]));
    }

    [Fact]
    public void Each_alert_links_to_its_own_entry() =>
        Assert.All(Alerts, alert => Assert.Equal($"docs/runbook.md#{alert["alert"].Text.ToLowerInvariant()}", alert["annotations"]["runbook"].Text));

    [Fact]
    public void No_alert_pages_without_regard_to_the_market() =>
        Assert.All(Alerts, alert => Assert.Matches("^warning$|streamrisk:markets_closed:seconds", alert["labels"]["severity"].Text));

    [Fact]
    public void Alertmanager_names_only_alerts_that_exist()
    {
        var named = System.Text.RegularExpressions.Regex.Matches(File.ReadAllText(Repository.File("deploy/alertmanager/alertmanager.yml")), @"StreamRisk\w+");
        Assert.Subset(Alerts.Select(alert => alert["alert"].Text).ToHashSet(), named.Select(match => match.Value).ToHashSet());
    }

    [Theory]
    [InlineData("critical", "pager")]
    [InlineData("warning", "tickets")]
    public void Only_a_critical_alert_goes_to_the_pager(string severity, string receiver) => Succeeds(
        "amtool", "config", "routes", "test", $"--config.file={Repository.File("deploy/alertmanager/alertmanager.yml")}", $"--verify.receivers={receiver}", $"severity={severity}");

    private static void Succeeds(string program, params string[] args)
    {
        var result = Cli.RunProgram(Repository.Program(program), args);
        Assert.True(result.Status == 0, result.Out + result.Error);
    }
}

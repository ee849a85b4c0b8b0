using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Deployment;

/// <param name="Range">Over the time shown, and not at its end alone.</param>
internal sealed record DashboardQuery(string Title, string Expression, bool Range);

/// <summary>Asks Prometheus what Grafana would on opening a dashboard: each variable takes its first value, and fills in the queries.</summary>
internal static partial class Dashboard
{
    private const int Descending = 2;

    /// <param name="book">Chosen in place of the first.</param>
    public static IEnumerable<DashboardQuery> Queries(string name, AlertingStack prometheus, string? book = null)
    {
        var json = JsonNode.Parse(File.ReadAllText(Repository.File($"grafana/dashboards/{name}.json")))!;
        var variables = new Dictionary<string, string> { ["__rate_interval"] = "20s" };
        string Fill(JsonNode? text) => Variable().Replace((string)text!, match => match.Groups["raw"].Success ? variables[match.Groups["raw"].Value] : Escape(variables[match.Groups["plain"].Value]));

        foreach (var variable in json["templating"]!["list"]!.AsArray().Where(variable => (string?)variable!["type"] == "query"))
        {
            var asked = LabelValues().Match(Fill(variable!["query"])).Groups;
            var values = prometheus.Get($"label/{asked[2]}/values?match[]={Uri.EscapeDataString(asked[1].Value)}")!.AsArray().Select(value => (string)value!)
                .Order(StringComparer.Ordinal).ToList();
            Assert.True(values.Count > 0, $"The variable {variable["name"]} has no value.");
            variables[(string)variable["name"]!] = (int)variable["sort"]! == Descending ? values[^1] : values[0];
        }

        variables["book"] = book ?? variables["book"];
        return
        [
            .. json["annotations"]!["list"]!.AsArray().Select(annotation => new DashboardQuery((string)annotation!["name"]!, Fill(annotation["expr"]), Range: true)),
            .. json["panels"]!.AsArray().Where(panel => (string?)panel!["type"] != "row").SelectMany(
                panel => panel!["targets"]!.AsArray(), (panel, target) => new DashboardQuery((string)panel!["title"]!, Fill(target!["expr"]), (bool)target["range"]!)),
        ];
    }

    /// <summary>What Grafana's Prometheus data source does to a variable that names no format.</summary>
    private static string Escape(string value) => value.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", @"\\'", StringComparison.Ordinal);

    [GeneratedRegex(@"\$(?<plain>[a-z_]+)|\$\{(?<raw>\w+):raw\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^label_values\((.+), (\w+)\)$")]
    private static partial Regex LabelValues();
}

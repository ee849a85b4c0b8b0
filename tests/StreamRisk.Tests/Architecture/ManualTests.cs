using System.Text.RegularExpressions;
using StreamRisk.Contracts;
using StreamRisk.Tests.Monitor;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Architecture;

/// <summary>The README's <c>dotnet test</c> is what runs this, and <c>.ci/packages</c> runs the walk-through.</summary>
public partial class ManualTests
{
    private static readonly string Readme = File.ReadAllText(Repository.File("README.md"));

    [Fact]
    public void The_READMEs_first_command_starts_the_demo()
    {
        var words = Commands("dotnet run ").Single();
        Assert.True(File.Exists(Repository.File($"{words[3]}/StreamRisk.csproj")));
        using var demo = new MonitorProcess([.. words[5..], "--http", "127.0.0.1:0"]);
        Wait.Until(() => demo.Get<Forecast[]>("/api/forecasts").Count(forecast => forecast.Risk.Count > 0) >= 3, "forecasts");
    }

    [Fact]
    public void Every_link_between_the_pages_leads_to_a_file_and_a_heading()
    {
        var links = from page in Directory.GetFiles(Repository.File("docs"), "*.md").Append(Repository.File("README.md"))
                    from link in Link().Matches(File.ReadAllText(page))
                    let file = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
                    select (file, anchor: link.Groups[2].Value);
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Path.Exists(link.file) && (link.anchor.Length == 0 || Anchors(link.file).Contains(link.anchor)), link.ToString()));
    }

    private static List<string[]> Commands(string start) =>
        [.. Readme.Split('\n').Where(line => line.StartsWith(start, StringComparison.Ordinal)).Select(line => line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries))];

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(line => string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter == '-')));

    [GeneratedRegex(@"\]\((?!https?:)([\w./-]*)#?([\w-]*)\)")]
    private static partial Regex Link();
}

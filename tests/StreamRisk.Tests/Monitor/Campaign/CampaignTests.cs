using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace StreamRisk.Tests.Monitor.Campaign;

/// <summary>The manual's page on operations has the command for the whole campaign. Times are reported, and not asserted.</summary>
public class CampaignTests(ITestOutputHelper output)
{
    [Fact]
    public void Through_seeded_faults_two_monitors_say_what_an_unbroken_one_says()
    {
        var (count, seed) = (Setting("STREAMRISK_FAULTS") ?? 3, Setting("STREAMRISK_SEED") ?? 1);
        using var campaign = new FaultCampaign(count, seed);
        var kinds = campaign.Faults.FindAll(fault => Regex.IsMatch(fault.Name, Environment.GetEnvironmentVariable("STREAMRISK_ONLY") ?? ""));
        var faults = Enumerable.Range(0, count).Select(index => kinds[index % kinds.Count]).ToArray();
        new Random(seed).Shuffle(faults);
        List<(string Name, double Seconds)> delays = [];
        try
        {
            foreach (var (name, strike) in faults)
            {
                campaign.AwaitCalm();
                delays.Add((name, strike().TotalSeconds));
                output.WriteLine(Invariant($"{DateTime.UtcNow:HH:mm:ss} {delays.Count}: {name}, and forecasts go on after {delays[^1].Seconds:F1} s"));
            }

            campaign.AwaitCalm();
            output.WriteLine($"{campaign.AssertAsUnbroken()} bars are those of an unbroken run.");
        }
        catch
        {
            output.WriteLine(string.Join('\n', campaign.Logs.Split('\n').Where(line => !line.Contains("[12]", StringComparison.Ordinal))));
            throw;
        }

        foreach (var kind in delays.GroupBy(delay => delay.Name, delay => delay.Seconds))
        {
            output.WriteLine(Invariant($"{kind.Key}: {kind.Count()} times, median {kind.Order().ElementAt(kind.Count() / 2):F1} s, longest {kind.Max():F1} s"));
        }
    }

    private static int? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}

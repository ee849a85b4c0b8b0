using Xunit.Sdk;

namespace StreamRisk.Engine.Tests.Ledger;

public class AccountantTests
{
    /// <summary>STREAMRISK_LONG runs thousands of stories, and STREAMRISK_SEED the one that it names.</summary>
    private static IEnumerable<int> Seeds =>
        int.TryParse(Environment.GetEnvironmentVariable("STREAMRISK_SEED"), out var seed) ? [seed]
        : Enumerable.Range(1, Environment.GetEnvironmentVariable("STREAMRISK_LONG") is null ? 100 : 3000);

    [Fact]
    public void Every_book_has_the_accountants_value_and_PnL_in_whatever_order_the_facts_arrive()
    {
        var failures = new List<string>();
        var compared = new List<int>();
        foreach (var seed in Seeds)
        {
            var random = new Random(seed);
            var story = new Story(random);
            try
            {
                compared.Add(Tell(story, random));
            }
            catch (Exception failure)
            {
                var timetable = story.Setup.Timetable;
                failures.Add($"Seed {seed} ({story.Pace}, {story.Past}, {timetable.Bar}, {timetable.Sessions?.Length ?? 0} sessions): {(failure is XunitException ? failure.Message : failure)}");
            }
        }

        Assert.True(failures is [], $"{failures.Count} stories failed.\n{string.Join('\n', failures.Take(20))}");
        Assert.True(compared.Average() > 100, "Most figures were unknown or 0, so little was tested.");
    }

    private static int Tell(Story story, Random random)
    {
        var audit = new Audit(random, story, story.Setup);
        var compared = 0;

        // Half a second keeps a pause apart from every fact.
        var pauses = Enumerable.Range(0, random.Pick(1, 5, 20)).Select(_ => random.Between(story.Start, story.End)).Append(story.End).Distinct().Order();
        foreach (var pause in pauses.Select(time => time.AddSeconds(0.5)))
        {
            audit.ReadThrough(pause);
            if (random.Chance(0.1))
            {
                audit.Rebuild(pause);
            }
            else if (random.Chance(0.05))
            {
                // A new consumer group reads the topics again from their start.
                compared += audit.Compared;
                audit = new(random, story, audit.Setup with { Timetable = story.Setup.Timetable });
                audit.ReadThrough(pause);
            }
        }

        return compared + audit.Compared;
    }
}

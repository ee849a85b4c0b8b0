using StreamRisk.Configuration;
using StreamRisk.MarketData;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Configuration;

public class ConfigurationFuzzTests
{
    [Fact]
    public void Any_text_gives_a_working_schedule_or_a_message_without_the_secret()
    {
        using var folder = new TempFolder();
        var day = new DateTime(2024, 3, 5, 0, 0, 0, DateTimeKind.Utc);
        Mutations.Check(Mutations.Of([ConfigurationFileTests.Full], 2500), bytes =>
        {
            File.WriteAllBytes(folder["risk.yaml"], bytes);
            try
            {
                Assert.All(ConfigurationFile.Load(folder["risk.yaml"], _ => Configs.Secret).Universes, universe =>
                    Assert.True(universe.Settings.Schedule.After(day).End > day));
            }
            catch (InputException error)
            {
                Assert.StartsWith(folder["risk.yaml"], error.Message);
                Assert.DoesNotContain(Configs.Secret, error.Message);
            }
        });
    }
}

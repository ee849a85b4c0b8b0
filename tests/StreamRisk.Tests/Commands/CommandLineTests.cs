using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Commands;

public class CommandLineTests
{
    [Fact]
    public void An_unknown_option_is_bad_usage()
    {
        var result = Cli.Run("--nonsense");
        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains("--nonsense", result.Error);
    }
}

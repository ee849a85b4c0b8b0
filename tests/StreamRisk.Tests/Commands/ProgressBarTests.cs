using StreamRisk.Commands;

namespace StreamRisk.Tests.Commands;

public class ProgressBarTests
{
    [Fact]
    public void A_log_gets_a_plain_line() => Assert.Equal("Fitting: 50%" + Environment.NewLine, Shown(terminal: false));

    [Fact]
    public void A_terminal_gets_a_bar_that_is_wiped_at_the_end() => Assert.Matches(@"^\rFitting \[#{15}\.{15}\] 50%\r {44}\r$", Shown(terminal: true));

    private static string Shown(bool terminal)
    {
        using var writer = new StringWriter();
        using (var bar = new ProgressBar("Fitting", writer, terminal))
        {
            bar.Report(0.5);
        }

        return writer.ToString();
    }
}

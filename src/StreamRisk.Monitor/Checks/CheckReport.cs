namespace StreamRisk.Monitor.Checks;

/// <summary>What a check finds, written as it goes.</summary>
internal sealed class CheckReport(TextWriter output, TextWriter errors, Func<string, string> scrub)
{
    public int Problems { get; private set; }

    public void Say(string line) => output.WriteLine(scrub(line));

    public void Warn(string doubt) => errors.WriteLine($"Warning: {scrub(doubt)}");

    /// <summary>The monitor would not run, or its figures would be wrong.</summary>
    public void Fail(string problem)
    {
        Problems++;
        errors.WriteLine($"Problem: {scrub(problem)}");
    }
}

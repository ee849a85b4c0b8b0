using StreamRisk.Models.Backtests;

namespace StreamRisk.Engine.Scoring;

/// <summary>The latest outcomes of one series, oldest first. They are held to single precision, which halves a snapshot.</summary>
internal sealed class TrailingWindow
{
    private readonly int length;
    private Outcome[] buffer = [];
    private int end;

    public TrailingWindow(int length, float[]? saved = null)
    {
        this.length = length;
        for (var i = 0; i < saved?.Length; i += 3)
        {
            Add(new(saved[i], saved[i + 1], saved[i + 2]));
        }
    }

    public ReadOnlySpan<Outcome> Outcomes => buffer.AsSpan(Math.Max(0, end - length)..end);

    public void Add(Outcome outcome)
    {
        if (end == buffer.Length)
        {
            var kept = Outcomes;
            var size = Math.Min(Math.Max(16, 2 * end), length + length / 4 + 1);
            buffer = size == buffer.Length ? buffer : new Outcome[size];
            kept.CopyTo(buffer);
            end = kept.Length;
        }

        buffer[end++] = Rounded(outcome);
    }

    /// <summary>The number of its latest outcomes that are also the latest of a log.</summary>
    public int CountSharedWith(ReadOnlySpan<ScoredPeriod> log)
    {
        var outcomes = Outcomes;
        var shared = 0;
        while (shared < Math.Min(outcomes.Length, log.Length) && outcomes[^(shared + 1)] == Rounded(log[^(shared + 1)].Outcome))
        {
            shared++;
        }

        return shared;
    }

    public float[] Save(int withoutLatest)
    {
        var outcomes = Outcomes[..^withoutLatest];
        var packed = new float[3 * outcomes.Length];
        for (var i = 0; i < outcomes.Length; i++)
        {
            (packed[3 * i], packed[3 * i + 1], packed[3 * i + 2]) = ((float)outcomes[i].Var, (float)outcomes[i].Es, (float)outcomes[i].Pnl);
        }

        return packed;
    }

    private static Outcome Rounded(Outcome outcome) => new(Single(outcome.Var), Single(outcome.Es), Single(outcome.Pnl));

    private static float Single(double amount) => (float)Math.Clamp(amount, float.MinValue, float.MaxValue);
}

namespace StreamRisk.Models.Backtests;

/// <summary>The breaches of a series, and its moves from each bar to the next between calm (0) and breached (1).</summary>
internal readonly record struct BreachCounts(int Bars, int Breaches, int N00, int N01, int N10, int N11)
{
    public static BreachCounts Of(ReadOnlySpan<Outcome> outcomes)
    {
        if (outcomes.IsEmpty)
        {
            return default;
        }

        Span<int> moves = stackalloc int[4];
        var first = outcomes[0].Breached ? 1 : 0;
        var before = first;
        foreach (var outcome in outcomes[1..])
        {
            var now = outcome.Breached ? 1 : 0;
            moves[2 * before + now]++;
            before = now;
        }

        return new(outcomes.Length, first + moves[1] + moves[3], moves[0], moves[1], moves[2], moves[3]);
    }

    /// <summary>The Bernoulli log-likelihood at its maximum, with 0 ln 0 = 0.</summary>
    public static double BestLogLikelihood(int breaches, int calm) =>
        breaches == 0 || calm == 0 ? 0 : LogLikelihood(breaches, calm, (double)breaches / (breaches + calm));

    public static double LogLikelihood(int breaches, int calm, double rate) => breaches * Math.Log(rate) + calm * Math.Log(1 - rate);
}

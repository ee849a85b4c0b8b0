using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Inference.Posteriors;

/// <summary>How to run Markov chains. Each chain has its own random stream, so the threads do not change the result.</summary>
internal sealed record ChainSettings
{
    public int Chains { get; init; } = 4;

    /// <summary>The draws that each chain keeps.</summary>
    public int Draws { get; init; } = 1000;

    /// <summary>The iterations that each chain spends on tuning or burn-in. Null leaves it to the sampler.</summary>
    public int? WarmUp { get; init; }

    /// <summary>The iterations to each kept draw. Null leaves it to the sampler.</summary>
    public int? Thin { get; init; }

    /// <summary>The mean acceptance probability to which NUTS tunes its step.</summary>
    public double TargetAcceptance { get; init; } = 0.85;

    public ulong Seed { get; init; } = 1;

    /// <summary>Null runs the chains on the calling thread.</summary>
    public ParallelOptions? Threads { get; init; }

    /// <summary>Called, on any thread, with a number of draws newly kept.</summary>
    public Action<int>? Progress { get; init; }

    public Rng RandomOf(int chain) => new(Rng.Derive(Seed, chain));

    public double[][] EmptyDraws(int parameters)
    {
        var columns = new double[parameters][];
        for (var i = 0; i < parameters; i++)
        {
            columns[i] = new double[Chains * Draws];
        }

        return columns;
    }

    public void ForEachChain(Action<int> work)
    {
        if (Threads is not null)
        {
            Parallel.For(0, Chains, Threads, work);
            return;
        }

        for (var chain = 0; chain < Chains; chain++)
        {
            work(chain);
        }
    }

    /// <summary>A chain calls this after each draw that it keeps, to report progress and to be stopped.</summary>
    public void Kept(int draw)
    {
        const int Batch = 100;
        if ((draw + 1) % Batch == 0 || draw + 1 == Draws)
        {
            Threads?.CancellationToken.ThrowIfCancellationRequested();
            Progress?.Invoke(draw % Batch + 1);
        }
    }
}

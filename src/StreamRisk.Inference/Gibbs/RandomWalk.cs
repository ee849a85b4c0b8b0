using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Inference.Gibbs;

/// <summary>Metropolis steps for one coordinate. During burn-in the width moves toward the acceptance rate that is best in one dimension.</summary>
internal sealed class RandomWalk(double width)
{
    private const double TargetRate = 0.44;
    private long tuned, proposed, accepted;

    public double AcceptanceRate => (double)accepted / proposed;

    public double Step(double from, Func<double, double> logDensity, Rng random, bool burningIn)
    {
        var to = from + width * random.NextNormal();
        var moves = Math.Log(random.NextDouble()) < logDensity(to) - logDensity(from);
        if (burningIn)
        {
            width *= Math.Exp(((moves ? 1 : 0) - TargetRate) / Math.Sqrt(++tuned));
        }
        else
        {
            (proposed, accepted) = (proposed + 1, accepted + (moves ? 1 : 0));
        }

        return moves ? to : from;
    }
}

using StreamRisk.Models.Copulas;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Models.Vines;

/// <summary>A GAS edge of the first tree as it stands before the coming bar.</summary>
internal sealed class MovingEdge
{
    private readonly Edge edge;
    private readonly Gas gas;
    private readonly StudentTKernel? margin, conditional;

    public MovingEdge(int index, Edge edge, double theta)
    {
        (Index, this.edge, gas, Theta) = (index, edge, edge.Gas!, theta);
        if (gas.Nu is { } nu)
        {
            (margin, conditional) = (new(nu), new(nu + 1));
        }
    }

    public int Index { get; }

    public double Theta { get; set; }

    public PairCopula Copula() => new(margin is null ? new Gaussian(Math.Tanh(Theta)) : new StudentCopula(Math.Tanh(Theta), margin, conditional!));

    /// <summary>Without both scores, θ stands still.</summary>
    public void Advance(ReadOnlySpan<float> scoresByVariable)
    {
        Span<float> pair = [scoresByVariable[edge.First.Variable], scoresByVariable[edge.Second.Variable]];
        if (float.IsNaN(pair[0] + pair[1]))
        {
            return;
        }

        margin?.FromNormal(pair, pair);
        Theta = gas.Next(Theta, gas.Score(Math.Tanh(Theta), pair[0], pair[1]));
    }
}

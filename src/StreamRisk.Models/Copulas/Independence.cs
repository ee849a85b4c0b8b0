namespace StreamRisk.Models.Copulas;

internal sealed class Independence : Copula
{
    public static Family Family { get; } = new("independence", [], Rotates: false, _ => new Independence(), (_, _, _) => []);

    public override double Tau => 0;

    public override void LogDensity(Span<float> x, Span<float> y) => x.Clear();

    public override void H(Span<float> x, Span<float> given)
    {
    }

    public override void HInverse(Span<float> w, Span<float> given)
    {
    }
}

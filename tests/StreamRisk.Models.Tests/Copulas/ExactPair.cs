using StreamRisk.Models.Copulas;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Tests.Copulas;

/// <summary>The textbook formulas on uniforms in double precision: the scalar twin of <see cref="PairCopula"/>.</summary>
internal sealed class ExactPair(PairSpec spec)
{
    private double Theta => spec.Parameters[0];

    private double Nu => spec.Parameters[1];

    public double H(Side side, double u, double given) => Reflect(side, Unrotated(Reflect(side, u), Reflect(side.Opposite(), given)));

    public double HInverse(Side side, double w, double given) => Reflect(side, UnrotatedInverse(Reflect(side, w), Reflect(side.Opposite(), given)));

    private double Reflect(Side side, double u) => (spec.Rotation, side) is (180, _) or (90, Side.First) or (270, Side.Second) ? 1 - u : u;

    private double Unrotated(double u, double v)
    {
        switch (spec.Family)
        {
            case "gaussian":
                return Normal.Cdf((Normal.Quantile(u) - Theta * Normal.Quantile(v)) / Math.Sqrt(1 - Theta * Theta));
            case "student":
                var y = StudentT.Quantile(v, Nu);
                return StudentT.Cdf((StudentT.Quantile(u, Nu) - Theta * y) / StudentScale(y), Nu + 1);
            case "clayton":
                return Math.Pow(1 + Math.Pow(v, Theta) * (Math.Pow(u, -Theta) - 1), -1 - 1 / Theta);
            case "gumbel":
                var a = Math.Pow(Math.Pow(-Math.Log(u), Theta) + Math.Pow(-Math.Log(v), Theta), 1 / Theta);
                return Math.Exp(-a) / v * Math.Pow(-Math.Log(v) / a, Theta - 1);
            case "frank":
                return Math.Exp(-Theta * v) * G(u) / (G(1) + G(u) * G(v));
            default:
                Assert.Equal("independence", spec.Family);
                return u;
        }

        double G(double x) => Math.Exp(-Theta * x) - 1;
    }

    private double UnrotatedInverse(double w, double v)
    {
        if (spec.Family == "student")
        {
            var y = StudentT.Quantile(v, Nu);
            return StudentT.Cdf(Theta * y + StudentT.Quantile(w, Nu + 1) * StudentScale(y), Nu);
        }

        double low = 0, high = 1;
        for (var step = 0; step < 45; step++)
        {
            var middle = 0.5 * (low + high);
            (low, high) = Unrotated(middle, v) < w ? (middle, high) : (low, middle);
        }

        return 0.5 * (low + high);
    }

    private double StudentScale(double y) => Math.Sqrt((Nu + y * y) * (1 - Theta * Theta) / (Nu + 1));
}

using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Innovations;

/// <summary>The distance beyond a cut: P(X > x) = (1 + x / scale)^−shape.</summary>
internal readonly record struct Lomax(double Scale, double Shape)
{
    public double LogPdf(double x) => Math.Log(Shape / Scale) - (Shape + 1) * Math.Log(1 + x / Scale);

    public double Survival(double x) => Math.Pow(1 + x / Scale, -Shape);

    public double AtSurvival(double probability) => Scale * (Math.Pow(probability, -1 / Shape) - 1);

    public double MeanBeyond(double x) => x + (Scale + x) / (Shape - 1);

    /// <summary>E[(start + X)²].</summary>
    public double MeanSquare(double start) => start * start + 2 * MeanBeyond(0) * (start + Scale / (Shape - 2));
}

/// <summary>A Lomax tail of 10% beyond each cut, and between them 80% of a normal, truncated to the cuts.</summary>
internal sealed class Piecewise : Distribution
{
    public const double Tail = 0.1, Middle = 1 - 2 * Tail;
    private readonly double low, high, mu, sigma, normalBelow, normalMass;
    private readonly Lomax lower, upper;

    public Piecewise(double low, double high, double mu, double sigma, Lomax lower, Lomax upper)
    {
        (this.low, this.high, this.mu, this.sigma, this.lower, this.upper) = (low, high, mu, sigma, lower, upper);
        normalBelow = Normal.Cdf((low - mu) / sigma);
        normalMass = Normal.Cdf((high - mu) / sigma) - normalBelow;
    }

    public override double Mean => PartialMean(high) + Tail * (high + upper.MeanBeyond(0));

    public override double Variance
    {
        get
        {
            double atLow = Normal.Pdf((low - mu) / sigma), atHigh = Normal.Pdf((high - mu) / sigma);
            var middle = mu * mu + sigma * sigma + sigma * ((low + mu) * atLow - (high + mu) * atHigh) / normalMass;
            return Tail * (lower.MeanSquare(-low) + upper.MeanSquare(high)) + Middle * middle - Mean * Mean;
        }
    }

    public override double LogPdf(double x) =>
        x < low ? Math.Log(Tail) + lower.LogPdf(low - x)
        : x > high ? Math.Log(Tail) + upper.LogPdf(x - high)
        : Math.Log(Middle / (sigma * normalMass)) + Normal.LogPdf((x - mu) / sigma);

    public override double Cdf(double x) =>
        x < low ? Tail * lower.Survival(low - x)
        : x > high ? 1 - Tail * upper.Survival(x - high)
        : Tail + Middle * (Normal.Cdf((x - mu) / sigma) - normalBelow) / normalMass;

    public override double Quantile(double p) =>
        p <= Tail ? low - lower.AtSurvival(p / Tail)
        : p >= 1 - Tail ? high + upper.AtSurvival((1 - p) / Tail)
        : mu + sigma * Normal.Quantile(normalBelow + (p - Tail) / Middle * normalMass);

    public override double PartialMean(double x) =>
        x <= low ? Tail * lower.Survival(low - x) * (low - lower.MeanBeyond(low - x))
        : x > high ? Mean - Tail * upper.Survival(x - high) * (high + upper.MeanBeyond(x - high))
        : PartialMean(low) + mu * (Cdf(x) - Tail) + Middle * sigma * (Normal.Pdf((low - mu) / sigma) - Normal.Pdf((x - mu) / sigma)) / normalMass;
}

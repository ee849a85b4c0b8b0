using StreamRisk.Models.Innovations;
using StreamRisk.Models.Volatility;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Series;

/// <summary>
/// Any model of one series at one set of parameters, in standardised units: a value is Mean + √variance × shock.
/// Independent returns have the constant variance 1, and their location and scale in the shock.
/// </summary>
internal sealed record Process(Distribution Shock, Gjr Gjr, double Mean = 0, double FirstVariance = 1)
{
    public Process(Distribution independent) : this(independent, Gjr.Constant)
    {
    }

    /// <summary>The variance before each value, and last that of the step after them.</summary>
    public double[] Variances(ReadOnlySpan<double> values)
    {
        var variances = new double[values.Length + 1];
        variances[0] = FirstVariance;
        for (var t = 0; t < values.Length; t++)
        {
            variances[t + 1] = Gjr.NextVariance(variances[t], values[t] - Mean);
        }

        return variances;
    }

    /// <summary>The distribution of the return after the values, in the returns' own unit.</summary>
    public Distribution Forecast(ReadOnlySpan<double> values, Standardiser units) =>
        Shock.Shifted(units.Mean + units.Sd * Mean, new Scale(units.Sd * Math.Sqrt(NextVariance(values))));

    public double NextVariance(ReadOnlySpan<double> values)
    {
        var variance = FirstVariance;
        foreach (var value in Gjr == Gjr.Constant ? [] : values)
        {
            variance = Gjr.NextVariance(variance, value - Mean);
        }

        return variance;
    }

    public double[] Residuals(ReadOnlySpan<double> values)
    {
        var variances = Variances(values);
        var residuals = new double[values.Length];
        for (var t = 0; t < values.Length; t++)
        {
            residuals[t] = (values[t] - Mean) / Math.Sqrt(variances[t]);
        }

        return residuals;
    }

    public double LogPdf(double value, double variance) => Shock.LogPdf((value - Mean) / Math.Sqrt(variance)) - Math.Log(variance) / 2;

    public double[] Simulate(int count, Rng random)
    {
        var (values, variance) = (new double[count], FirstVariance);
        for (var t = 0; t < count; t++)
        {
            var deviation = Math.Sqrt(variance) * Shock.Sample(random);
            (values[t], variance) = (Mean + deviation, Gjr.NextVariance(variance, deviation));
        }

        return values;
    }
}

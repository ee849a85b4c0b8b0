using System.Runtime.CompilerServices;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Innovations;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Volatility;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Models.Series;

/// <summary>
/// GARCH(1,1) or GJR with any family of shocks. The parameters are ω; the persistence κ; the share φ of it that comes from the last shock;
/// for GJR the share δ of that which comes from falls; and the shocks' shape. The mean is that of the sample, and the first variance is 1.
/// </summary>
/// <param name="unrestricted">Makes the mean a last parameter, lets persistence pass 1, and reports ω in the returns' own unit.</param>
internal sealed class GarchModel(VolatilityKind volatility, Innovation innovation, bool unrestricted = false) : SeriesModel
{
    private readonly bool leverage = volatility == VolatilityKind.Gjr, freeMean = unrestricted;
    private readonly int firstShape = volatility == VolatilityKind.Gjr ? 4 : 3, shapes = innovation.Shape.Length;

    public override string Name => $"{Names.Of(volatility)}-{Names.Of(innovation.Kind)}";

    public override Parameter[] Parameters =>
    [
        new("omega", new Prior.Gauss(0, 0.1), Start: 0.04, Lower: 0) { Floor = freeMean ? 0 : 1e-4 },
        new("kappa", new Prior.Beta(20, 1.5), Start: 0.96, Lower: 0, Upper: freeMean ? 2 : 1),
        new("phi", new Prior.Beta(2, 2), Start: 0.1, Lower: 0, Upper: 1),
        .. When(leverage, new Parameter("delta", new Prior.Beta(2, 1.5), Start: 0.6, Lower: 0, Upper: 1)),
        .. innovation.Shape,
        .. When(freeMean, new Parameter("mu", new Prior.Gauss(0, 1), Start: 0)),
    ];

    public override string[] Reported =>
        [.. When(freeMean, "mu"), "omega", "alpha", .. When(leverage, "gamma"), "beta", "kappa", .. innovation.Shape.Select(parameter => parameter.Name)];

    public override bool IsConditional => true;

    public override SeriesModel Unrestricted => new GarchModel(volatility, innovation, unrestricted: true);

    public override SeriesFit Fit(double[] values, FitOptions options)
    {
        // The likelihood can have a second top, with a long memory or a short one.
        var series = new LaneSeries(values);
        return new(this, [options.Run(Parameters, () => Likelihood(series), stage: 0, [0.004, 0.996, 0.015], [0.5, 0.5, 0.4])], []);
    }

    public IObjective Likelihood(LaneSeries series) => new GarchLikelihood(this, new(series, innovation));

    public override Process At(ReadOnlySpan<double> point)
    {
        var mean = MeanAt(point);
        return new(innovation.At(point.Slice(firstShape, shapes)), GjrAt(point), mean, 1 + mean * mean);
    }

    public override double[] Report(ReadOnlySpan<double> point, Standardiser units)
    {
        var gjr = GjrAt(point);
        return
        [
            .. When(freeMean, units.Mean + units.Sd * MeanAt(point)), gjr.Omega * (freeMean ? units.Sd * units.Sd : 1),
            gjr.Alpha, .. When(leverage, gjr.Gamma), gjr.Beta, point[1], .. point.Slice(firstShape, shapes),
        ];
    }

    private static T[] When<T>(bool present, T item) => present ? [item] : [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MeanAt(ReadOnlySpan<double> point) => freeMean ? point[firstShape + shapes] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Gjr GjrAt(ReadOnlySpan<double> point)
    {
        double shock = point[1] * point[2], falls = leverage ? point[3] : 0.5;
        return new(point[0], 2 * shock * (1 - falls), 2 * shock * (2 * falls - 1), point[1] - shock);
    }

    private sealed class GarchLikelihood(GarchModel model, GjrKernel kernel) : IObjective
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double mean = model.MeanAt(point), kappa = point[1], phi = point[2], falls = model.leverage ? point[3] : 0.5;
            var value = kernel.LogLikelihood(
                model.GjrAt(point), mean, 1 + mean * mean,
                point.Slice(model.firstShape, model.shapes), gradient.Slice(model.firstShape, model.shapes), out var slopes);
            var by = slopes.Coefficients;
            var byShock = 2 * (1 - falls) * by.Alpha + 2 * (2 * falls - 1) * by.Gamma - by.Beta;
            (gradient[0], gradient[1], gradient[2]) = (by.Omega, by.Beta + phi * byShock, kappa * byShock);
            if (model.leverage)
            {
                gradient[3] = 2 * kappa * phi * (2 * by.Gamma - by.Alpha);
            }

            if (model.freeMean)
            {
                gradient[^1] = slopes.Mean + 2 * mean * slopes.FirstVariance;
            }

            return value;
        }
    }
}

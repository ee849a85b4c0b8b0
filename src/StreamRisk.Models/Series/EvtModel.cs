using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Innovations;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Series;

/// <summary>
/// The two stages of McNeil and Frey (2000): a volatility model with t shocks, then <see cref="PiecewiseModel"/> on its standardised residuals.
/// The constants of a fit are the cuts, and the residuals' mean and standard deviation.
/// </summary>
internal sealed class EvtModel(VolatilityKind volatility) : SeriesModel
{
    private readonly GarchModel filter = new(volatility, new StudentInnovation());
    private readonly PiecewiseModel tails = new();
    private readonly int firstOfTails = new GarchModel(volatility, new StudentInnovation()).Parameters.Length;

    public override string Name => $"{Names.Of(volatility)}-{Names.Of(InnovationKind.Evt)}";

    public override Parameter[] Parameters => [.. filter.Parameters, .. tails.Parameters];

    public override string[] Reported => [.. filter.Reported, .. tails.Reported];

    public override int Stages => 2;

    public override bool IsConditional => true;

    public override SeriesFit Fit(double[] values, FitOptions options)
    {
        var first = filter.Fit(values, options);
        var residuals = filter.At(first.Centre()).Residuals(values);
        var (mean, sd) = (Moments.Mean(residuals), Moments.Sd(residuals));
        var second = tails.Fit(Array.ConvertAll(residuals, residual => (residual - mean) / sd), options, stage: 1);
        return new(this, [.. first.Stages, .. second.Stages], [.. second.Constants, mean, sd]);
    }

    public override Process At(ReadOnlySpan<double> point) =>
        filter.At(point) with { Shock = tails.At(point[firstOfTails..]).Shock.Shifted(point[^2], new Scale(point[^1])) };

    public override double[] Report(ReadOnlySpan<double> point, Standardiser units) =>
        [.. filter.Report(point, units), .. tails.Report(point[firstOfTails..], units)];
}

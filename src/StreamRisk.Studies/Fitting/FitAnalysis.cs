using System.Globalization;
using StreamRisk.Models.Innovations;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Studies.Fitting;

/// <summary>Anything that each draw gives a value to.</summary>
/// <param name="StandardError">After maximum likelihood, when there is a single draw.</param>
internal sealed record Quantity(string Name, double[] Draws, double StandardError);

internal sealed record RiskQuantities(Confidence Confidence, Quantity Var, Quantity Es, Quantity Upside, SeriesRisk Predictive, SeriesRisk Simulated);

/// <summary>All that follows from a fit: its quantities by draw, the predictive risk, and the predictive checks.</summary>
internal sealed class FitAnalysis
{
    private const int SimulationStream = -1, CheckStream = -2;

    public FitAnalysis(FitInput input, FitRun run, ParallelOptions threads)
    {
        (Input, Run) = (input, run);
        var (fit, seed, confidences) = (run.Fit, run.Options.Chains.Seed, Confidence.Defaults);
        string[] names = [.. fit.Model.Reported, "next_volatility", .. confidences.SelectMany(NamesAt)];
        var errors = run.Options.Method == FitMethod.Mle ? fit.StandardErrors(QuantitiesAt) : null;
        All = [.. fit.Columns(QuantitiesAt).Select((draws, i) => new Quantity(names[i], draws, errors?[i] ?? double.NaN))];

        var predictive = new Mixture([.. Enumerable.Range(0, fit.Draws).Select(draw => ForecastAt(fit.Point(draw)))]);
        var simulated = SeriesRisk.Simulate(predictive, confidences, new(Rng.Derive(seed, SimulationStream)));
        Risk =
        [
            .. All[(fit.Model.Reported.Length + 1)..].Chunk(3)
                .Select((three, i) =>
                    new RiskQuantities(confidences[i], three[0], three[1], three[2], SeriesRisk.Of(predictive, confidences[i]), simulated[i])),
        ];
        Checks = PredictiveCheck.Run(fit, input.Series.Values, Rng.Derive(seed, CheckStream), threads);
    }

    public FitInput Input { get; }

    public FitRun Run { get; }

    public SeriesModel Model => Run.Fit.Model;

    public Quantity[] All { get; }

    /// <summary>The next step's volatility is one of them where volatility moves.</summary>
    public Quantity[] Parameters => All[..(Model.Reported.Length + (Model.IsConditional ? 1 : 0))];

    public Quantity NextVolatility => All[Model.Reported.Length];

    public RiskQuantities[] Risk { get; }

    public PredictiveCheck[] Checks { get; }

    private static string[] NamesAt(Confidence confidence)
    {
        var tail = ((decimal)confidence.Tail * 100).ToString("0.###", CultureInfo.InvariantCulture);
        return [$"VaR_{tail}", $"ES_{tail}", $"upside_{tail}"];
    }

    private Distribution ForecastAt(double[] point) => Model.At(point).Forecast(Input.Series.Values, Input.Series.Units);

    private double[] QuantitiesAt(double[] point)
    {
        var forecast = ForecastAt(point);
        var risks = Confidence.Defaults.Select(confidence => SeriesRisk.Of(forecast, confidence));
        return [.. Model.Report(point, Input.Series.Units), Math.Sqrt(forecast.Variance),
            .. risks.SelectMany(risk => new[] { risk.Var, risk.Es, risk.Upside })];
    }
}

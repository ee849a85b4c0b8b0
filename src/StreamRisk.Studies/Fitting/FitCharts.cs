using StreamRisk.Inference.Diagnostics;
using StreamRisk.Models.Series;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Fitting;

/// <summary>Charts that make one section of the report and one PNG file.</summary>
internal sealed record ChartGroup(string Heading, string FileName, Chart[] Charts, string Note, bool Wide = false);

internal static class FitCharts
{
    private const int Lags = 30, LongestTrace = 1000, BandDraws = 200;
    private const string ReturnAxis = "percent log return";

    public static IEnumerable<ChartGroup> Of(FitAnalysis analysis)
    {
        var (chains, sampled) = (analysis.Run.Chains, analysis.Run.Fit.Draws > 1);
        var central = analysis.Model.At(analysis.Run.Fit.Centre());
        var residuals = central.Residuals(analysis.Input.Series.Values);
        yield return new("Volatility", "volatility.png", [Volatility(analysis, central)],
            "Each step's forecast, made from the returns before it with the parameters of the whole fit.", Wide: true);
        yield return new(
            "Fit to the data", "density_qq.png", [Density(analysis, central, residuals), Quantiles(central, residuals)],
            "At the central parameters. Where volatility moves, returns are divided by it. Points off the line mark tails that the model gets wrong.");
        yield return new(
            "Simulated series", "predictive_checks.png", Array.ConvertAll(analysis.Checks, Check), "Each statistic over series simulated from the fit.");
        if (!sampled)
        {
            yield break;
        }

        yield return new("VaR and ES", "var_es.png", [.. analysis.Risk.SelectMany(Risk), EsOnVar(analysis.Risk[^1])],
            "Each draw's closed form, with the posterior predictive figure.");
        yield return new("Histograms", "posteriors.png", Array.ConvertAll(analysis.Parameters, quantity => Histogram(quantity.Name, quantity.Draws)),
            "Dashed lines bound the 95% interval.");
        yield return new("Traces", "traces.png", Array.ConvertAll(analysis.Parameters, quantity => Trace(quantity, chains)),
            "A colour for each chain. Chains that mix well cannot be told apart.");
        yield return new("Autocorrelations", "autocorrelations.png",
            Array.ConvertAll(analysis.Parameters, quantity => Autocorrelation(quantity, chains)), "The mean over the chains.");
    }

    private static Chart Volatility(FitAnalysis analysis, Process central)
    {
        var (input, units, confidence) = (analysis.Input, analysis.Input.Series.Units, analysis.Risk[^1].Confidence);
        var (steps, sd, quantile) = (Chart.Steps(input.Returns.Length), Math.Sqrt(central.Shock.Variance), central.Shock.Quantile(confidence.Tail));
        var scales = Array.ConvertAll(central.Variances(input.Series.Values), variance => units.Sd * Math.Sqrt(variance));
        var chart = new Chart("Returns, volatility and VaR", "", ReturnAxis)
            .Line(steps, input.Returns, Colours.Muted, "return", width: 0.8f)
            .Line(steps, Array.ConvertAll(scales, scale => units.Mean + units.Sd * central.Mean + scale * quantile), Colours.Alarm,
                $"{Numbers.Percent(confidence.Level, 0)} VaR");
        chart = double.IsFinite(sd) ? chart.Line(steps, Array.ConvertAll(scales, scale => scale * sd), Colours.Series(0), "volatility", width: 1.6f) : chart;
        return input.Times is { } times ? chart.Times(times) : chart;
    }

    private static Chart Density(FitAnalysis analysis, Process central, double[] residuals)
    {
        var (fit, ranked) = (analysis.Run.Fit, new Ranked(residuals));
        var (low, high) = (ranked.Quantile(0.003), ranked.Quantile(0.997));
        double[] grid = [.. Chart.Steps(201).Select(step => low + step / 200 * (high - low))];
        var shocks = Enumerable.Range(0, BandDraws).Select(draw => fit.Model.At(fit.Point(draw * fit.Draws / BandDraws)).Shock).ToList();
        var band = Array.ConvertAll(grid, x => new Ranked([.. shocks.Select(shock => Math.Exp(shock.LogPdf(x)))]).Interval);
        var chart = new Chart("Fitted density", "standardised return").Histogram(residuals, Colours.Muted, "data", bins: 60, (low, high));
        chart = fit.Draws > 1 ? chart.Band(grid, [.. band.Select(at => at.Low)], [.. band.Select(at => at.High)], Colours.Series(0), "95% band") : chart;
        return chart.Line(grid, Array.ConvertAll(grid, x => Math.Exp(central.Shock.LogPdf(x))), Colours.Series(0), "fitted");
    }

    private static Chart Quantiles(Process central, double[] residuals)
    {
        double[] expected = [.. Chart.Steps(residuals.Length).Select(rank => central.Shock.Quantile((rank + 0.5) / residuals.Length))],
            ends = [expected[0], expected[^1]];
        return new Chart("QQ plot", "fitted quantile", "observed").Line(ends, ends, Colours.Ink, dashed: true)
            .Points(expected, [.. residuals.Order()], Colours.Series(0), size: 4);
    }

    private static Chart Check(PredictiveCheck check)
    {
        var (low, high) = new Ranked(check.Replicated).Interval;
        var range = (Math.Min(low - (high - low) / 5, check.Observed), Math.Max(high + (high - low) / 5, check.Observed));
        var margin = (range.Item2 - range.Item1) / 30;
        return new Chart(check.Statistic).Histogram(check.Replicated, Colours.Muted, "simulated", bins: 40, (range.Item1 - margin, range.Item2 + margin))
            .Vertical(check.Observed, check.Fails ? Colours.Alarm : Colours.Ink, "observed");
    }

    private static Chart[] Risk(RiskQuantities risk)
    {
        return [Of("VaR", risk.Var, risk.Predictive.Var), Of("ES", risk.Es, risk.Predictive.Es)];

        Chart Of(string measure, Quantity quantity, double predictive)
        {
            var chart = Histogram($"{measure} at {Numbers.Percent(risk.Confidence.Level, 1)}", quantity.Draws, ReturnAxis);
            return double.IsFinite(predictive) ? chart.Vertical(predictive, Colours.Alarm, "predictive") : chart;
        }
    }

    private static Chart EsOnVar(RiskQuantities risk) =>
        new Chart($"ES against VaR at {Numbers.Percent(risk.Confidence.Level, 1)}", "VaR", "ES")
            .Points(risk.Var.Draws, risk.Es.Draws, Colours.Series(0).WithAlpha(0.4));

    private static Chart Histogram(string title, double[] draws, string axis = "")
    {
        var (chart, finite) = (new Chart(title, axis), Array.FindAll(draws, double.IsFinite));
        var ranked = new Ranked(finite);
        return finite.Length == 0 ? chart : chart.Histogram(finite, Colours.Series(0), range: (ranked.Quantile(0.001), ranked.Quantile(0.999)))
            .Vertical(ranked.Interval.Low, Colours.Ink).Vertical(ranked.Interval.High, Colours.Ink);
    }

    private static Chart Trace(Quantity quantity, int chains)
    {
        var length = quantity.Draws.Length / chains;
        var shown = Array.ConvertAll(Chart.Steps(Math.Min(length, LongestTrace)), step => Math.Floor(step * length / Math.Min(length, LongestTrace)));
        return quantity.Draws.Chunk(length).Index().Aggregate(
            new Chart(quantity.Name, "draw"),
            (chart, chain) =>
                chart.Line(shown, Array.ConvertAll(shown, draw => chain.Item[(int)draw]), Colours.Series(chain.Index).WithAlpha(0.6), width: 0.6f));
    }

    private static Chart Autocorrelation(Quantity quantity, int chains)
    {
        var (moments, lags) = (new Chains(quantity.Draws, chains), Chart.Steps(Lags + 1));
        return new Chart(quantity.Name, "lag").Bars(lags, Array.ConvertAll(lags, lag => moments.Autocorrelation((int)lag)), 0.6, Colours.Series(0));
    }
}

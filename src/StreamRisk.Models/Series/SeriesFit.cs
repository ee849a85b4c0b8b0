using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Hamiltonian;
using StreamRisk.Inference.Posteriors;

namespace StreamRisk.Models.Series;

/// <param name="Stages">Estimates of successive groups of the model's parameters. Draws of the same number belong together.</param>
/// <param name="Constants">What the fit took from the data as known, such as the cuts of the tails.</param>
internal sealed record SeriesFit(SeriesModel Model, Estimate[] Stages, double[] Constants)
{
    public int Draws => Stages[0].Draws[0].Length;

    public int Divergences => Stages.OfType<NutsEstimate>().Sum(stage => stage.Divergences);

    public Tuning[] Tunings => [.. Stages.OfType<NutsEstimate>().Select(stage => stage.Tuning)];

    /// <summary>The median of each parameter.</summary>
    public double[] Centre() => [.. Stages.SelectMany(stage => stage.Draws).Select(column => new Ranked(column).Median), .. Constants];

    public double[] Point(int draw)
    {
        var point = new List<double>();
        foreach (var stage in Stages)
        {
            foreach (var column in stage.Draws)
            {
                point.Add(column[draw]);
            }
        }

        return [.. point, .. Constants];
    }

    /// <summary>A column of draws for each of the model's reported quantities.</summary>
    public double[][] Report(Standardiser units) => Columns(point => Model.Report(point, units));

    /// <summary>A column of draws for each value of a function of the point.</summary>
    public double[][] Columns(Func<double[], double[]> quantities)
    {
        double[][] rows = [.. Enumerable.Range(0, Draws).Select(draw => quantities(Point(draw)))];
        return [.. rows[0].Select((_, i) => Array.ConvertAll(rows, row => row[i]))];
    }

    /// <summary>The worst over all that was sampled.</summary>
    public Convergence WorstConvergence(int chains) =>
        Convergence.Worst(Stages.SelectMany(stage => stage.Draws).Select(column => Convergence.Of(column, chains)));

    /// <summary>
    /// After maximum likelihood, the standard error of each value of a function of the point, by the delta method with the stages taken
    /// as independent. NaN where the likelihood is flat at its top, and for a value that only parameters at a bound could move.
    /// </summary>
    public double[] StandardErrors(Func<double[], double[]> quantities)
    {
        var (variances, offset) = (new double[quantities(Point(0)).Length], 0);
        foreach (var stage in Stages.Cast<PointEstimate>())
        {
            double[][] slopes = [.. stage.Parameters.Select((parameter, i) => Slopes(quantities, parameter, offset + i))];
            for (var q = 0; q < variances.Length; q++)
            {
                variances[q] += stage.Covariance?.Select((cell, at) =>
                    cell == 0 ? 0 : cell * slopes[at / slopes.Length][q] * slopes[at % slopes.Length][q]).Sum() ?? double.NaN;
            }

            offset += slopes.Length;
        }

        return Array.ConvertAll(variances, variance => variance > 0 ? Math.Sqrt(variance) : double.NaN);
    }

    private double[] Slopes(Func<double[], double[]> quantities, Parameter parameter, int place)
    {
        double[] above = Point(0), below = Point(0);
        var step = 1e-5 * Math.Min(1, Math.Min(above[place] - parameter.Lower, parameter.Upper - above[place]));
        (above[place], below[place]) = (above[place] + step, below[place] - step);
        return [.. quantities(above).Zip(quantities(below), (high, low) => (high - low) / (2 * step))];
    }
}

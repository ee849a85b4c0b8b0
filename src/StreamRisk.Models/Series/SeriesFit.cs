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
    public double[][] Report(Standardiser units)
    {
        var columns = Array.ConvertAll(Model.Reported, _ => new double[Draws]);
        for (var draw = 0; draw < Draws; draw++)
        {
            var row = Model.Report(Point(draw), units);
            for (var i = 0; i < row.Length; i++)
            {
                columns[i][draw] = row[i];
            }
        }

        return columns;
    }
}

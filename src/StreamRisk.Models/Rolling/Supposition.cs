using StreamRisk.Models.Baselines;
using StreamRisk.Models.Joint;
using StreamRisk.Models.Series;

namespace StreamRisk.Models.Rolling;

/// <summary>A bar that a model has seen only until this is disposed. The model is then exactly as it was.</summary>
internal sealed class Supposition : IDisposable
{
    private readonly Action undo;

    public Supposition(double[] bar, ReturnWindow window, EwmaCovariance ewma, CopulaModel copula, ScenarioSource scenarios)
    {
        var weighted = ewma.Save();
        var fitted = copula.Save();
        undo = () =>
        {
            window.RemoveLatest();
            ewma.Rewind(weighted);
            copula.Rewind(fitted);
            scenarios.BarClosed();
        };

        window.Add(bar);
        ewma.Observe(bar);
        copula.Advance(bar);
        scenarios.BarClosed();
    }

    public void Dispose() => undo();
}

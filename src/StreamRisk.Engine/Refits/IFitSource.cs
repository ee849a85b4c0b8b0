using StreamRisk.Models.Rolling;

namespace StreamRisk.Engine.Refits;

/// <summary>What becomes of a fit that is due and still running.</summary>
internal enum LateFit
{
    /// <summary>On old data, so that each run gives the same forecasts.</summary>
    IsAwaited,

    /// <summary>On live data: the last good model goes on.</summary>
    IsPassedOver,
}

/// <summary>Runs fits away from the engine. A result depends on its job alone, so only its timing is in doubt.</summary>
internal interface IFitSource
{
    /// <summary>Does nothing for a job that is already started.</summary>
    void Start(FitJob job);

    /// <summary>Null while the job is running. A source for offline use waits instead.</summary>
    FitResult? Result(FitJob job);
}

namespace StreamRisk.Monitor.Readiness;

/// <summary>How long each thing may take before the monitor is not ready.</summary>
/// <param name="Bars">For a partition to hold back a bar, or to have no leader.</param>
internal sealed record StallLimits(TimeSpan Bars, TimeSpan IdleAfter)
{
    /// <summary>From one commit of a stage to the next.</summary>
    public TimeSpan Stage => Bars / 3;

    /// <summary>For a fit that forecasts wait for, or another producer's transaction.</summary>
    public TimeSpan LongWork => Bars * 4;

    /// <summary>For a stage to mend itself while Kafka answers. After that the process should be replaced.</summary>
    public TimeSpan Recovery => Bars * 10;
}

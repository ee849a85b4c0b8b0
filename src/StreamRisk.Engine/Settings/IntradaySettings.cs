using StreamRisk.Engine.Calendars;

namespace StreamRisk.Engine.Settings;

/// <summary>Which of a day's steps have their forecasts scored.</summary>
internal enum ScoredSteps
{
    None,

    /// <summary>About one a day, each later in the day than the one before, so that no two periods overlap.</summary>
    Sample,

    /// <summary>Each step, and the close.</summary>
    All,

    /// <summary>As <see cref="All"/>, and beside each the daily model's forecast of the last close.</summary>
    AllBesideStanding,
}

/// <summary>How a universe of daily bars learns from the prices within the day.</summary>
/// <param name="Steps">Of the universe's calendar.</param>
/// <param name="IsNamed">The configuration gives the step, and does not leave it to the default.</param>
internal sealed record IntradaySettings(IBarSchedule Steps, bool IsNamed = false)
{
    public static BarLength UsualStep { get; } = BarLength.Of(TimeSpan.FromMinutes(5));

    /// <summary>Whether a step publishes forecasts, and holds the books to their limits on risk.</summary>
    public bool Publishes { get; init; } = true;

    public ScoredSteps Scored { get; init; } = ScoredSteps.Sample;
}

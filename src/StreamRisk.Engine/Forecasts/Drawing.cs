using StreamRisk.Contracts;
using StreamRisk.Engine.Refits;

namespace StreamRisk.Engine.Forecasts;

/// <summary>The main model's scenarios and stresses from one standpoint. They hold until the next are drawn.</summary>
/// <param name="Info">Null unless the universe takes steps within the day.</param>
/// <param name="Number">Differs between drawings that differ within a bar.</param>
internal sealed record Drawing(ScenarioSet Scenarios, Stresses Stresses, IntradayInfo? Info, long Number = 0);

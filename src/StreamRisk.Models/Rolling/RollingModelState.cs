using StreamRisk.Models.Baselines;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Models.Rolling;

/// <param name="Bars">The number of bars observed so far.</param>
/// <param name="Window">Adjusted returns, bar by bar.</param>
/// <param name="Seasons">Null when no return has been adjusted.</param>
internal sealed record RollingModelState(ModelSpec Spec, string[] Symbols, long Bars, double[] Window, SeasonalState? Seasons, EwmaState Ewma);

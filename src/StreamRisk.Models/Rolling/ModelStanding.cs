namespace StreamRisk.Models.Rolling;

internal enum ModelStatus { Ok, Warming, Stale, Fallback }

/// <param name="Name">The model behind the scenarios; while warming or in fallback, the simpler one.</param>
/// <param name="Version">The number of fits adopted so far.</param>
/// <param name="Detail">Why the status is not <see cref="ModelStatus.Ok"/>.</param>
/// <param name="BarsSinceFit">Since the end of the window that the model in force was fitted on.</param>
internal sealed record ModelStanding(string Name, int Version, ModelStatus Status, string? Detail = null, int? BarsSinceFit = null);

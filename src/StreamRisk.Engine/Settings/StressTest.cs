namespace StreamRisk.Engine.Settings;

/// <summary>
/// Shocks are simple returns: −0.05 is a fall of 5%. The other symbols stand still or, when
/// <paramref name="Conditional"/>, move as the model says that they would.
/// </summary>
internal sealed record StressTest(string Name, IReadOnlyDictionary<string, double> Shocks, bool Conditional = false);

namespace StreamRisk.Engine.Settings;

internal enum Greek
{
    Delta,
    Gamma,
    Vega,
    Theta,
    Dv01,
}

/// <summary>Bounds the size of a sensitivity, whatever its sign.</summary>
/// <param name="Underlying">A symbol or a curve. Null for the whole book.</param>
internal sealed record GreekLimit(Greek Greek, double Limit, string? Underlying = null)
{
    /// <summary>As messages name it: <c>vega</c>, or <c>vega:SPX</c>.</summary>
    public string Measure => Greek.ToString().ToLowerInvariant() + (Underlying is null ? "" : $":{Underlying}");
}

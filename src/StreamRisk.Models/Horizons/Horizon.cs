using StreamRisk.Models.Seasonality;

namespace StreamRisk.Models.Horizons;

/// <summary>The bars that a forecast covers.</summary>
internal readonly record struct Horizon(IReadOnlyList<BarSlot> Ahead, SeasonalFactors? Seasons)
{
    public int Bars => Ahead.Count;

    /// <summary>What a model's adjusted return in a bar is multiplied by.</summary>
    public float Factor(int symbol, int bar) => (float)(Seasons?.Factor(symbol, Ahead[bar]) ?? 1);
}

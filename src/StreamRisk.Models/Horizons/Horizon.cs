using StreamRisk.Models.Seasonality;

namespace StreamRisk.Models.Horizons;

/// <summary>The bars that a forecast covers: for each symbol, equally many of its own.</summary>
internal readonly record struct Horizon(IReadOnlyList<IReadOnlyList<BarSlot>> AheadBySymbol, CalendarSeasons? Seasons)
{
    public int Bars => AheadBySymbol[0].Count;

    /// <summary>What a model's adjusted return in a bar is multiplied by.</summary>
    public float Factor(int symbol, int bar) => (float)(Seasons?.Factor(symbol, AheadBySymbol[symbol][bar]) ?? 1);
}

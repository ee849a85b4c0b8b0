using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Ticks;

/// <summary>Where a history leaves each symbol, and how far it usually moved, so that its first live tick can be judged too.</summary>
internal sealed class PastPrices(UniverseSettings settings)
{
    private readonly PrintHistory[] symbols = [.. settings.Symbols.Select(symbol => new PrintHistory { IsAbsolute = settings.Of(symbol).Moves == Movement.Absolute })];

    public void Note(in Tick tick)
    {
        var history = symbols[tick.Symbol];
        if (double.IsFinite(tick.Price) && (history.IsAbsolute || tick.Price > 0))
        {
            history.Accept(tick);
        }
    }

    public PrintHistory Of(int symbol) => symbols[symbol] with { Held = [], IsPast = symbols[symbol].Time != default, Cadence = new() { Seen = symbols[symbol].Time } };
}

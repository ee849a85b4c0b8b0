using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration.Coverage;

/// <summary>Finds the first step of each symbol that is more likely a change of units, or a split that was not declared, than a move.</summary>
internal sealed class PriceLeaps(UniverseSettings settings)
{
    private const double LeastRatio = 5;

    private readonly Dictionary<int, (DateTime Time, double Price)> latest = [];
    private readonly SortedDictionary<int, string> leaps = [];

    /// <summary>Null if there is none.</summary>
    public string? Doubt => leaps.Count == 0
        ? null
        : $"these prices leap from one bar to the next: {Prose.List(leaps.Values, 6)}. "
            + "If the units change there, as from pounds to pence, put the whole file in the same. If it is a split, declare it under actions.";

    public void Add(OpenBar bar, int symbol)
    {
        var time = bar.TimeOf(symbol);
        var price = bar.Prices[symbol];
        if (latest.TryGetValue(symbol, out var before) && IsLeap(price / before.Price) && !IsExplained(settings.Symbols[symbol], before.Time, time))
        {
            leaps.TryAdd(symbol, FormattableString.Invariant($"{Prose.Clip(settings.Symbols[symbol])} from {before.Price} to {price} on {time:yyyy-MM-dd}"));
        }

        latest[symbol] = (time, price);
    }

    private static bool IsLeap(double ratio) => ratio is >= LeastRatio or <= 1 / LeastRatio;

    private bool IsExplained(string symbol, DateTime from, DateTime to) =>
        settings.Of(symbol).Moves == Movement.Absolute || settings.Actions.Any(action => action.Symbol == symbol && action.Time >= from && action.Time < to);
}

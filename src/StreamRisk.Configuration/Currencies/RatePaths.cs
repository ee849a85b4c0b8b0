using StreamRisk.Engine.Settings;

namespace StreamRisk.Configuration.Currencies;

/// <summary>The shortest way from each currency to the home one, over these pairs. Of two equal ways, the earlier pairs win.</summary>
internal sealed class RatePaths
{
    private readonly Dictionary<string, IReadOnlyList<RateStep>> paths = [];

    public RatePaths(IReadOnlyList<PairName> pairs, string home)
    {
        paths[home] = [];
        var reached = new Queue<string>([home]);
        while (reached.TryDequeue(out var near))
        {
            foreach (var pair in pairs.Where(pair => pair.First == near || pair.Second == near))
            {
                var inverted = pair.First == near;
                var far = inverted ? pair.Second : pair.First;
                if (paths.TryAdd(far, [new(pair.Symbol, inverted), .. paths[near]]))
                {
                    reached.Enqueue(far);
                }
            }
        }
    }

    /// <summary>Null when there is no way.</summary>
    public IReadOnlyList<RateStep>? From(string currency) => paths.GetValueOrDefault(currency);
}

using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Markets;

/// <summary>The splits and dividends that no closed bar has yet shown.</summary>
internal sealed class PendingActions
{
    private readonly IReadOnlyDictionary<string, int> symbols;
    private readonly List<CorporateAction>?[] bySymbol;

    public PendingActions(IReadOnlyDictionary<string, int> symbols, IEnumerable<CorporateAction> saved)
    {
        (this.symbols, bySymbol) = (symbols, new List<CorporateAction>?[symbols.Count]);
        foreach (var action in saved.Where(action => symbols.ContainsKey(action.Symbol)))
        {
            Add(action);
        }
    }

    /// <summary>A second split, or a second dividend, at the same time corrects the first.</summary>
    public void Add(CorporateAction action)
    {
        var actions = bySymbol[symbols[action.Symbol]] ??= [];
        var same = actions.FindIndex(other => other.Time == action.Time);
        if (same < 0)
        {
            actions.Insert(actions.Count(other => other.Time < action.Time), action);
            return;
        }

        var cancels = action is { Split: 1, Dividend: 0 };
        actions[same] = cancels ? action : action with
        {
            Split = action.Split == 1 ? actions[same].Split : action.Split,
            Dividend = action.Dividend == 0 ? actions[same].Dividend : action.Dividend,
        };
    }

    /// <summary>What one share of the last close has become by this time: so many shares, and so much cash.</summary>
    public (double Split, double Income) Before(int symbol, DateTime time)
    {
        var (split, income, actions) = (1.0, 0.0, bySymbol[symbol]);
        for (var i = 0; i < actions?.Count && actions[i].Time < time; i++)
        {
            (split, income) = (split * actions[i].Split, income + split * actions[i].Dividend);
        }

        return (split, income);
    }

    public void Drop(int symbol, DateTime before)
    {
        while (bySymbol[symbol] is [var first, ..] actions && first.Time < before)
        {
            actions.RemoveAt(0);
        }
    }

    public IReadOnlyList<CorporateAction> Save() => [.. bySymbol.SelectMany(actions => actions ?? [])];
}

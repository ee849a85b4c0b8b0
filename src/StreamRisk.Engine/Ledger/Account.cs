using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Ledger;

/// <summary>The lines of one book, without its children's.</summary>
/// <param name="rebalanced">Its positions are amounts of money, restored on each bar.</param>
/// <param name="doubted">The symbols in which any position may be wrong.</param>
internal sealed class Account(string book, bool rebalanced, Market market, Instruments instruments, IReadOnlySet<string> doubted)
{
    private readonly SortedDictionary<string, Line> lines = new(StringComparer.Ordinal);
    private Line[]? listed;
    private (Holdings Holdings, Moment From, Moment? Until)? known;

    public string Book => book;

    public bool Rebalanced => rebalanced;

    public Line[] Lines => listed ??= [.. lines.Values];

    public Line? Find(string symbol) => lines.GetValueOrDefault(instruments.Derived.Catalogue.KeyOf(symbol));

    public Line Open(string symbol, LineState? saved = null)
    {
        if (Find(symbol) is not { } line)
        {
            var index = market.Symbols.GetValueOrDefault(symbol, -1);
            lines[instruments.Derived.Catalogue.KeyOf(symbol)] = line = new(symbol, index < 0 ? null : market.Factors[index], saved) { Index = index };
            listed = null;
        }

        return line;
    }

    /// <summary>Shares, or money if the book is rebalanced.</summary>
    public double QuantityAfter(Line line, int changes) => rebalanced ? line.AmountAfter(changes) : line.SharesAfter(changes);

    /// <summary>The same object for as long as they stay the same.</summary>
    public Holdings HoldingsAt(Moment moment)
    {
        if (known is not var (holdings, from, until) || moment < from || moment >= until)
        {
            known = Gather(moment);
            return known.Value.Holdings;
        }

        return holdings;
    }

    /// <summary>A line, a split or a doubt has changed.</summary>
    public void Changed() => known = null;

    public void BeginDay(DateTime start)
    {
        bool WasSettled(Line line) => line.Index >= 0 && instruments.Listings[line.Index].Derived?.IsSettledAt(new(market, start)) == true;
        foreach (var line in Lines.Where(line => !line.BeginDay(start) || WasSettled(line)))
        {
            lines.Remove(instruments.Derived.Catalogue.KeyOf(line.Symbol));
            listed = null;
            if (instruments.IsDerived(line.Index))
            {
                // Its number will be another's, and a change that is dated ahead may still wait for its fill.
                line.Index = -1;
                Changed();
            }
        }
    }

    private (Holdings Holdings, Moment From, Moment? Until) Gather(Moment moment)
    {
        var held = new List<(int Symbol, Holding Size)>();
        var unknown = new List<string>();
        Moment from = default;
        Moment? until = null;
        foreach (var line in Lines)
        {
            var count = line.CountThrough(moment);
            from = count > 0 && line.Changes[count - 1].At > from ? line.Changes[count - 1].At : from;
            until = count < line.Changes.Count && !(until < line.Changes[count].At) ? line.Changes[count].At : until;
            var quantity = QuantityAfter(line, count);
            if (quantity != 0 && (line.Index < 0 || doubted.Contains(instruments.Listings[line.Index].Derived?.Underlying ?? line.Symbol)))
            {
                unknown.Add(line.Symbol);
            }

            if (quantity != 0 && line.Index >= 0)
            {
                held.Add((line.Index, rebalanced ? new(0, quantity) : new(quantity, 0)));
            }
        }

        held.Sort((one, other) => one.Symbol - other.Symbol);
        return (new([.. held.Select(each => each.Symbol)], [.. held.Select(each => each.Size)], [.. unknown]), from, until);
    }
}

using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Breaches;

/// <summary>The breaches of books, symbols and limits that the configuration no longer has.</summary>
internal static class Orphans
{
    public static void Clear(OpenBreaches breaches, BookTree books, Market market, DateTime time, IEngineOutput output)
    {
        bool IsOrphan(BreachKey key) => key.Book is null
            ? !market.Symbols.ContainsKey(key.Symbol!)
            : books.Find(key.Book) is not { } book || (key.Kind != BreachKinds.Model && !LimitWatch.Sets(book.Limits, key.Measure));

        foreach (var key in breaches.All.Select(OpenBreaches.KeyOf).Where(IsOrphan))
        {
            breaches.Toggle(key, time, new("What it was about is no longer configured."), output);
        }
    }
}

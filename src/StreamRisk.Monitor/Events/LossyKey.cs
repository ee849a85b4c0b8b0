using StreamRisk.MarketData;

namespace StreamRisk.Monitor.Events;

/// <summary>A position whose key does not name its book and symbol, on a topic that is compacted or whose policy is not known.</summary>
/// <param name="AfterLoss">Records before it are gone.</param>
internal sealed record LossyKey(string Topic, string Book, bool AfterLoss)
{
    public string Warning => AfterLoss
        ? $"The book {Prose.Clip(Book)} is incomplete: {Topic} may be compacted, records of it are gone, and the book's key does not name the symbol. "
            + "Send a tombstone with the book's name as its key, and then each of its positions with the key book|symbol."
        : $"The topic {Topic} may be compacted, and a key of the book {Prose.Clip(Book)} does not name the symbol. Compaction keeps one position of each key, "
            + "so whoever reads the topic later gets an incomplete book. Key positions by book|symbol.";
}

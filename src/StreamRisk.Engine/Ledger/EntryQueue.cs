namespace StreamRisk.Engine.Ledger;

/// <summary>The changes that have not been checked, earliest first.</summary>
internal sealed class EntryQueue
{
    private PriorityQueue<Entry, Moment> queue = new();
    private bool disturbed;

    public void Add(Entry entry) => queue.Enqueue(entry, entry.Change.At);

    /// <summary>Some of them have been given other times.</summary>
    public void Disturb() => disturbed = true;

    public Entry? Take(DateTime through)
    {
        if (disturbed)
        {
            queue = new(queue.UnorderedItems.Select(item => (item.Element, item.Element.Change.At)));
            disturbed = false;
        }

        if (!queue.TryPeek(out var entry, out var moment) || moment.Time > through)
        {
            return null;
        }

        queue.Dequeue();
        entry.Change.Checked = true;
        return entry;
    }
}

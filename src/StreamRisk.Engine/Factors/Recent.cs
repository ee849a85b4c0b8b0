namespace StreamRisk.Engine.Factors;

/// <summary>The few results that were last used. That is enough for the closes from which P&amp;L counts, and for the present.</summary>
internal sealed class Recent<T>
    where T : class
{
    private const int Room = 4;

    private readonly List<T> items = new(Room);

    public T? Find(Predicate<T> matches)
    {
        if (items.FindLastIndex(matches) is not (>= 0 and var index))
        {
            return null;
        }

        var item = items[index];
        items.RemoveAt(index);
        return Add(item);
    }

    public T Add(T item)
    {
        if (items.Count == Room)
        {
            items.RemoveAt(0);
        }

        items.Add(item);
        return item;
    }
}

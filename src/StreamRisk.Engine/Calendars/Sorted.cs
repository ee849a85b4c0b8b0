namespace StreamRisk.Engine.Calendars;

/// <summary>Searches lists that are in order of time.</summary>
internal static class Sorted
{
    /// <summary>The number of items at the start that are within a limit. None after them may be.</summary>
    public static int CountWhile<T, TLimit>(List<T> items, TLimit limit, Func<T, TLimit, bool> within)
    {
        if (items.Count == 0 || within(items[^1], limit))
        {
            return items.Count;
        }

        var (low, high) = (0, items.Count - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = within(items[middle], limit) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}

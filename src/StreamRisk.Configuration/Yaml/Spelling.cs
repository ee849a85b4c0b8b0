using StreamRisk.MarketData;

namespace StreamRisk.Configuration.Yaml;

/// <summary>Matches what the user typed with what is known.</summary>
internal static class Spelling
{
    private const int MostListed = 24;

    /// <summary>Ignores letter case, hyphens, underscores and spaces.</summary>
    public static string? Match(string typed, IEnumerable<string> known) => known.FirstOrDefault(name => Bare(name) == Bare(typed));

    public static string Suggest(string typed, IEnumerable<string> known)
    {
        var (names, bare) = (known.ToList(), Bare(Prose.Clip(typed)));
        var nearest = names.MinBy(name => Distance(bare, Bare(name)));
        var near = nearest is not null && Distance(bare, Bare(nearest)) <= Math.Max(1, bare.Length / 3)
            ? nearest
            : names.Find(name => Math.Min(name.Length, bare.Length) >= 3
                && (Bare(name).Contains(bare, StringComparison.Ordinal) || bare.Contains(Bare(name), StringComparison.Ordinal)));
        return near is null ? $"There are: {Prose.List(names, MostListed)}." : $"Did you mean {near}?";
    }

    private static string Bare(string name) => string.Concat(name.Where(letter => letter is not ('-' or '_' or ' '))).ToLowerInvariant();

    /// <summary>Edits, of which swapping two neighbours is one (optimal string alignment).</summary>
    private static int Distance(string left, string right)
    {
        var edits = new int[left.Length + 1, right.Length + 1];
        for (var i = 0; i <= left.Length; i++)
        {
            for (var j = 0; j <= right.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[left.Length, right.Length];
    }
}

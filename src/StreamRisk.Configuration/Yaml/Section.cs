namespace StreamRisk.Configuration.Yaml;

/// <summary>A mapping with a fixed set of keys. <c>refitEvery</c> may also be spelled <c>refit_every</c> or <c>refit-every</c>.</summary>
internal sealed class Section
{
    private readonly Setting whole;
    private readonly Dictionary<string, Setting?> byKey;

    public Section(Setting whole, IReadOnlyList<string> keys)
    {
        this.whole = whole;
        byKey = keys.ToDictionary(key => key, Setting? (_) => null);

        // Any line that lacks its colon becomes a key, and may hold a secret.
        foreach (var (entry, guarded) in whole.Entries().Zip((whole with { Secret = true }).Entries()))
        {
            var key = Spelling.Match(entry.Name, keys)
                ?? throw (entry.Name.AsSpan().ContainsAny(" :=") ? guarded : entry)
                .Error($"there is no such key. {Spelling.Suggest(entry.Name, keys)}");
            byKey[key] = byKey[key] is { } earlier ? throw entry.Error($"this key is already on line {earlier.Line}.") : entry;
            if (entry.IsEmpty && key is not ("books" or "positions"))
            {
                entry.Warn("this key has no value, so it has no effect.");
            }
        }
    }

    /// <summary>Null when the key is absent or has no value.</summary>
    public Setting? this[string key] => byKey[key] is { IsEmpty: false } setting ? setting : null;

    public Setting Required(string key, string example) =>
        byKey[key] ?? throw whole.Error($"the key {key} is missing. Add one such as \"{key}: {example}\".");
}

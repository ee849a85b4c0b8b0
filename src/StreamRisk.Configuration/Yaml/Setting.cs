using System.Text.RegularExpressions;
using StreamRisk.MarketData;

namespace StreamRisk.Configuration.Yaml;

/// <summary>What all the settings of one file share.</summary>
internal sealed record SettingOrigin(string Path, Func<string, string?> Environment, List<string> Warnings);

/// <summary>A value of the configuration, which knows where it stands.</summary>
/// <param name="Key">The whole path, such as <c>universes.us.bar</c>.</param>
/// <param name="Name">The last part of the path.</param>
internal sealed partial record Setting(SettingOrigin Origin, string Key, string Name, long Line, Node Node)
{
    /// <summary>When set, no message shows this value or any below it.</summary>
    public bool Secret { get; init; }

    public bool IsEmpty => Node is Node.Empty;

    public bool IsMapping => Node is Node.Mapping;

    public bool IsList => Node is Node.Sequence;

    /// <summary>The value as written, so never what the environment holds.</summary>
    public string Shown => Node is Node.Scalar scalar && !Secret ? $"\"{Prose.Clip(scalar.Text)}\"" : "the value";

    /// <summary>The file, the line and the key. A message has no lines, and so only the key.</summary>
    public string Place => Line == 0 ? Key : $"{Origin.Path}, line {Line}{(Key.Length == 0 ? "" : $", {Key}")}";

    public InputException Error(string cause) => new(Sentence(cause));

    public void Warn(string doubt) => Origin.Warnings.Add(Sentence(doubt));

    /// <summary>With <c>${NAME}</c> and <c>${NAME:-default}</c> read from the environment. <c>$${</c> is a plain <c>${</c>.</summary>
    public string Text()
    {
        var written = (Node as Node.Scalar)?.Text
            ?? throw Error(IsEmpty ? "a value is missing." : $"one value belongs here, not {(IsList ? "a list" : "keys")}.");
        return Variable().Replace(written, match => match.Value == "$${" ? "${" : (Origin.Environment(match.Groups[1].Value), match.Groups[2]) switch
        {
            (null or "", { Success: true } fallback) => fallback.Value,
            (var value, _) => value ?? throw Error($"the environment variable {match.Groups[1]} is not set."),
        });
    }

    /// <summary>Text that is not blank, without the spaces around it.</summary>
    public string Word() => Text().Trim() is { Length: > 0 } word ? word : throw Error("a value is missing.");

    /// <summary>A single value stands for a list of one, and text with commas for a list of its parts.</summary>
    public List<Setting> Items() => Node switch
    {
        Node.Empty => [],
        Node.Sequence list => [.. list.Items.Select(item => this with { Line = item.Line, Node = item })],
        Node.Scalar scalar when scalar.Text.Contains(',') =>
            [.. scalar.Text.Split(',').Select(part => this with { Node = scalar with { Text = part.Trim() } })],
        _ => [this],
    };

    /// <summary>For keys that the user chooses, such as symbols.</summary>
    public List<Setting> Entries()
    {
        var entries = IsEmpty
            ? []
            : (Node as Node.Mapping)?.Entries
                ?? throw Error($"keys with values belong here, as in \"name: value\", not {(IsList ? "a list" : "one value")}.");
        var lines = new Dictionary<string, long>();
        var settings = new List<Setting>();
        foreach (var (key, value) in entries)
        {
            // A slip in the syntax can turn a secret, or a part of one, into a key.
            var name = key.Text.Trim();
            var shown = Secret && (value is Node.Empty || !PlainKey().IsMatch(name)) ? "(key not shown)" : Prose.Clip(name);
            settings.Add(this with { Key = Key.Length == 0 ? shown : $"{Key}.{shown}", Name = name, Line = key.Line, Node = value });
            if (name.Length == 0 || !lines.TryAdd(name, key.Line))
            {
                throw settings[^1].Error(name.Length == 0 ? "a name is missing." : $"this key is already on line {lines[name]}.");
            }
        }

        return settings;
    }

    /// <summary>One key of a mapping whose others are not yet checked. Null when it is absent or has no value.</summary>
    public Setting? Find(string key) => Entries().Find(entry => !entry.IsEmpty && Spelling.Match(entry.Name, [key]) is not null);

    /// <summary>For a fixed set of keys. Any other is an error.</summary>
    public Section Section(params string[] keys) => new(this, keys);

    private string Sentence(string cause) => $"{Place}: {cause}";

    [GeneratedRegex(@"\$\$\{|\$\{([A-Za-z_][A-Za-z0-9_]*)(?::-([^}]{0,1000}))?\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9._-]*$")]
    private static partial Regex PlainKey();
}

using System.Text;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files.Rows;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace StreamRisk.Configuration.Yaml;

/// <summary>
/// Parses one YAML document, with its anchors and merge keys, within fixed limits. No message quotes the file, which may hold
/// secrets.
/// </summary>
internal sealed class YamlFile
{
    private const int LargestFile = 16 << 20;
    public const int Deepest = 32;

    /// <summary>Counted with aliases written out, which could otherwise make a small file endless.</summary>
    private const int MostValues = 2_000_000;

    private readonly string path;
    private readonly string text;
    private readonly Parser parser;
    private readonly Dictionary<string, (Node Node, long Values)> anchors = [];
    private long values;

    private YamlFile(string path, string text) => (this.path, this.text, parser) = (path, text, new(new StringReader(text)));

    public static Node Read(string path, ICollection<string> warnings)
    {
        var bytes = RowSource.Guard(new(path), () =>
        {
            using var file = File.OpenRead(path.Length > 0 ? path : throw new FileNotFoundException());
            using var reader = new BinaryReader(file);
            return reader.ReadBytes(file.CanSeek && file.Length is > 0 and < LargestFile ? (int)file.Length : LargestFile);
        });
        var encoding = bytes.Length == LargestFile
            ? throw new InputException($"{path}: a configuration must be smaller than {LargestFile >> 20} MB.")
            : TextEncodings.Detect(bytes) ?? throw new InputException($"{path}: this is not text. A configuration is a YAML file.");
        var text = encoding.GetString(bytes).TrimStart('\uFEFF');
        if (encoding.Equals(TextEncodings.Legacy) && text.Split('\n').Any(line => !Ascii.IsValid(line.Split('#')[0])))
        {
            warnings.Add($"{path}: the file is not Unicode, and is read as {encoding.WebName}. If a name comes out wrong, save it as UTF-8.");
        }

        return Parse(path, text);
    }

    public static Node Parse(string path, string text) => new YamlFile(path, text).Document();

    private Node Document()
    {
        try
        {
            parser.Consume<StreamStart>();
            var root = parser.TryConsume<DocumentStart>(out _) ? Value(0) : new Node.Empty(1);
            while (parser.TryConsume<DocumentEnd>(out _) && parser.TryConsume<DocumentStart>(out var start))
            {
                root = Value(0) is Node.Empty
                    ? root
                    : throw Error(start.Start.Line, "a second document begins here. A configuration is one YAML document.");
            }

            return root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var line = (error as YamlException)?.Start.Line ?? parser.Current?.End.Line ?? 1;
            var lines = text.ReplaceLineEndings("\n").Split('\n');
            var near = lines.Skip((int)line - 1).Take(2).ToList();
            var tabbed = near.FindIndex(written => written.TrimStart(' ').StartsWith('\t'));
            var advice = tabbed >= 0 ? "Indent with spaces, not tabs."
                : text.Contains('\u00A0') ? "The file holds no-break spaces, as text copied from a web page does. Type them again as spaces."
                : near.Exists(written => written.Contains(" ${", StringComparison.Ordinal) || written.Contains("[${", StringComparison.Ordinal))
                    ? "Inside { } or [ ], write \"${NAME}\" with its quotes."
                : "Check the indentation, the space after each colon, and that quotes and brackets close.";
            throw Error(Math.Min(line + Math.Max(tabbed, 0), lines.Length), $"this is not valid YAML. {advice}");
        }
    }

    private Node Value(int depth)
    {
        var (start, before) = (parser.Consume<ParsingEvent>(), values++);
        var line = start.Start.Line;
        if (depth > Deepest || values > MostValues)
        {
            throw Error(line, $"a configuration may be nested {Deepest} deep, and hold {Prose.Count(MostValues, "value")}.");
        }

        var node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new Node.Empty(line),
            Scalar scalar => new Node.Scalar(line, scalar.Value),
            SequenceStart => Items(line, depth + 1),
            MappingStart => Entries(line, depth + 1),
            AnchorAlias alias => Aliased(alias),
            _ => throw Error(line, "this is not valid YAML."),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor.Value] = (node, values - before);
        }

        return node;
    }

    private Node Aliased(AnchorAlias alias)
    {
        var (node, size) = anchors.TryGetValue(alias.Value.Value, out var anchor)
            ? anchor
            : throw Error(alias.Start.Line, "no anchor above has this name. Text that begins with * needs quotes.");
        values += size;
        return node;
    }

    private Node.Sequence Items(long line, int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Value(depth));
        }

        return new(line, items);
    }

    private Node.Mapping Entries(long line, int depth)
    {
        var (own, merged) = (new List<(Node.Scalar Key, Node Value)>(), new List<(Node.Scalar Key, Node Value)>());
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var written = Value(depth);
            var (key, value) = (written as Node.Scalar ?? throw Error(written.Line, "a key must be plain text."), Value(depth));
            if (key.Text != "<<")
            {
                own.Add((key, value));
                continue;
            }

            foreach (var source in (value as Node.Sequence)?.Items ?? [value])
            {
                merged.AddRange((source as Node.Mapping)?.Entries ?? throw Error(key.Line, "<< takes a mapping, or a list of them."));
            }
        }

        return new(line, [.. own, .. merged.ExceptBy(own.Select(entry => entry.Key.Text), entry => entry.Key.Text)]);
    }

    private InputException Error(long line, string cause) => new($"{path}, line {line}: {cause}");
}

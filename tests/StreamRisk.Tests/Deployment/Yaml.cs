using StreamRisk.Tests.Support;
using YamlDotNet.RepresentationModel;

namespace StreamRisk.Tests.Deployment;

/// <summary>A node of a YAML file of the checkout.</summary>
internal readonly record struct Yaml(YamlNode Node)
{
    public string Text => ((YamlScalarNode)Node).Value!;

    public IEnumerable<string> Keys => ((YamlMappingNode)Node).Children.Keys.Select(key => key.ToString());

    /// <summary>Of a mapping or a sequence.</summary>
    public IEnumerable<Yaml> Values => (Node is YamlMappingNode map ? map.Children.Values : (IEnumerable<YamlNode>)(YamlSequenceNode)Node).Select(node => new Yaml(node));

    public string[] Texts => [.. Values.Select(value => value.Text)];

    public Yaml this[string key] => new(Node[key]);

    public Yaml this[int index] => new(Node[index]);

    public static Yaml File(string relative) => Documents(relative).Single();

    public static IEnumerable<Yaml> Documents(string relative)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(System.IO.File.ReadAllText(Repository.File(relative))));
        return stream.Documents.Select(document => new Yaml(document.RootNode));
    }

    public bool Has(string key) => Keys.Contains(key);

    /// <summary>Every scalar under this key, at any depth.</summary>
    public IEnumerable<string> Everywhere(string key) =>
        Node.AllNodes.OfType<YamlMappingNode>().Select(map => new Yaml(map)).Where(map => map.Has(key)).Select(map => map[key].Text);
}

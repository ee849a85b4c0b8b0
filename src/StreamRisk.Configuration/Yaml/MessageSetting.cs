using System.Text.Json;
using StreamRisk.MarketData;

namespace StreamRisk.Configuration.Yaml;

/// <summary>Lets a message be read, and checked, by the code that reads the configuration.</summary>
internal static class MessageSetting
{
    /// <param name="name">Begins each error, in place of a file and a line.</param>
    /// <param name="others">The fields that are not part of the setting.</param>
    public static Setting Of(string name, JsonElement message, params string[] others)
    {
        var fields = message.EnumerateObject().Where(field => !others.Contains(field.Name));
        return new(new(Path: "", Environment: _ => null, Warnings: []), Prose.Clip(name), name, Line: 0, Mapping(fields));
    }

    private static Node.Mapping Mapping(IEnumerable<JsonProperty> fields) => new(0, [.. fields.Select(field => (new Node.Scalar(0, field.Name), NodeOf(field.Value)))]);

    private static Node NodeOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => new Node.Empty(0),
        JsonValueKind.Object => Mapping(value.EnumerateObject()),
        JsonValueKind.Array => new Node.Sequence(0, [.. value.EnumerateArray().Select(NodeOf)]),
        JsonValueKind.String => new Node.Scalar(0, value.GetString()!.Replace("${", "$${", StringComparison.Ordinal)),
        _ => new Node.Scalar(0, value.GetRawText()),
    };
}

using NJsonSchema;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Schemas;

/// <summary>A schema of docs/schemas, made strict: readers allow fields that it does not name, but the monitor may write none.</summary>
internal static class PublishedSchema
{
    public static string Text(string name) => File.ReadAllText(Repository.File($"docs/schemas/{name}.schema.json"));

    public static JsonSchema Load(string name)
    {
        var schema = JsonSchema.FromJsonAsync(Text(name)).GetAwaiter().GetResult();
        Close(schema);
        return schema;
    }

    public static IEnumerable<string> Faults(this JsonSchema schema, string json) => schema.Validate(json).Select(error => $"{error} in {json}");

    private static void Close(JsonSchema schema)
    {
        schema.AllowAdditionalProperties = schema.Properties.Count == 0;
        foreach (var part in schema.Properties.Values.Append(schema.Item).Append(schema.AdditionalPropertiesSchema).OfType<JsonSchema>())
        {
            Close(part.ActualSchema);
        }
    }
}

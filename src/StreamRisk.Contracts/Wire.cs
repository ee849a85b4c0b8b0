using System.Text.Json;
using System.Text.Json.Serialization;

namespace StreamRisk.Contracts;

/// <summary>How messages are written as JSON.</summary>
public static class Wire
{
    /// <summary>camelCase, nulls left out, and unknown fields ignored.</summary>
    public static JsonSerializerOptions Json { get; } = Create();

    private static JsonSerializerOptions Create()
    {
        var options = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        };
        options.MakeReadOnly(populateMissingResolver: true);
        return options;
    }
}

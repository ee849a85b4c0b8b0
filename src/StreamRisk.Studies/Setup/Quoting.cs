using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace StreamRisk.Studies.Setup;

/// <summary>Writes a user's text so that it is read back as it is.</summary>
internal static partial class Quoting
{
    /// <summary>Quoted unless every reader of YAML takes it for text: many take NO for false, and 0700 for 448.</summary>
    public static string Yaml(string text) => PlainYaml().IsMatch(text) && !YamlWord().IsMatch(text)
        ? text
        : $"\"{JsonEncodedText.Encode(text.Replace("${", "$${", StringComparison.Ordinal), JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    public static string YamlList(IEnumerable<string> items) => $"[{string.Join(", ", items.Select(Yaml))}]";

    /// <summary>For a POSIX shell and for PowerShell.</summary>
    public static string Shell(string text) => PlainWord().IsMatch(text) ? text : text.Contains('\'') ? $"\"{text}\"" : $"'{text}'";

    [GeneratedRegex(@"^(\.\./)*[A-Za-z][A-Za-z0-9._/-]*\z")]
    private static partial Regex PlainYaml();

    [GeneratedRegex("^(y|n|yes|no|on|off|true|false|null)$", RegexOptions.IgnoreCase)]
    private static partial Regex YamlWord();

    [GeneratedRegex(@"^[\w.,/:-]+\z")]
    private static partial Regex PlainWord();
}

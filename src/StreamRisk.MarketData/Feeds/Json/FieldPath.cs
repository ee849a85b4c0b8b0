using System.Globalization;
using System.Text;

namespace StreamRisk.MarketData.Feeds.Json;

/// <summary>Names or list indices joined by dots. It starts at an item of a message or, after <c>$.</c>, at the whole message.</summary>
internal sealed class FieldPath(string path)
{
    /// <summary>In a condition: the field must be there, and may hold anything.</summary>
    public const string AnyValue = "*";

    private readonly bool fromMessage = StartsAtMessage(path);
    private readonly (byte[] Name, int Index)[] steps = [.. StepsOf(path).Select(step => (Encoding.UTF8.GetBytes(step), IndexOf(step)))];

    public bool IsByPosition => steps is [(_, >= 0), ..];

    public static bool StartsAtMessage(string path) => path is "$" or ['$', '.' or '[', ..];

    public static IEnumerable<string> StepsOf(string path) => path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries).SkipWhile(step => step == "$");

    /// <summary>−1 for a step that is no index.</summary>
    public static int IndexOf(string step) => int.TryParse(step, CultureInfo.InvariantCulture, out var index) ? index : -1;

    /// <summary>The name of the field at which it ends.</summary>
    public static string NameOf(string path) => StepsOf(path).LastOrDefault(path);

    /// <summary>A path that is not in the item is looked for in the message, so <c>$.</c> is needed only to tell the two apart.</summary>
    public JsonItem In(JsonItem message, JsonItem item) =>
        !fromMessage && From(item) is var own && (own.Exists || !message.IsObject) ? own : From(message);

    private JsonItem From(JsonItem item)
    {
        foreach (var (name, index) in steps)
        {
            item = item.IsArray ? item[index] : item[name];
        }

        return item;
    }
}

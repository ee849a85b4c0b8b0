using System.Globalization;
using System.Net;

namespace StreamRisk.Studies.Reports;

/// <summary>Markup. Text becomes markup only by being escaped, so a user's text stays text.</summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static implicit operator Html(string? text) => new(WebUtility.HtmlEncode(text ?? ""));

    /// <summary>The literal parts are markup. A hole is escaped unless it is <see cref="Html"/> or a sequence of it.</summary>
    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Hole)]));

    /// <summary>The style sheet that all reports share.</summary>
    public static Html Style()
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("Reports/report.css")!);
        return new($"<style>\n{reader.ReadToEnd()}</style>");
    }

    public override string ToString() => markup;

    private static object? Hole(object? value) => value switch
    {
        Html or int or long or double or DateTime => value,
        IEnumerable<Html> parts => string.Join('\n', parts),
        _ => WebUtility.HtmlEncode(value?.ToString()),
    };
}

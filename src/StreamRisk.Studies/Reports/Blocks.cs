namespace StreamRisk.Studies.Reports;

internal enum Tone { Neutral, Good, Warning, Bad }

/// <summary>The parts of which a report is made.</summary>
internal static class Blocks
{
    public static Html Paragraph(Html text) => Html.Of($"<p>{text}</p>");

    /// <summary>Small print: how to read what stands above.</summary>
    public static Html Note(Html text) => Html.Of($"""<p class="note">{text}</p>""");

    public static Html Subheading(string text) => Html.Of($"<h3>{text}</h3>");

    public static Html Badge(Tone tone, string text) => Html.Of($"""<span class="badge {Class(tone)}">{text}</span>""");

    /// <summary>A figure that deserves attention. Neutral and good ones stay plain.</summary>
    public static Html Flagged(Tone tone, string text) => tone is Tone.Neutral or Tone.Good ? text : Badge(tone, text);

    public static Html Strong(string text) => Html.Of($"<strong>{text}</strong>");

    public static Html Verdict(Tone tone, Html title, IEnumerable<string> reasons) =>
        Html.Of($"""<div class="verdict {Class(tone)}"><h3>{title}</h3><ul>{reasons.Select(reason => Html.Of($"<li>{reason}</li>"))}</ul></div>""");

    /// <summary>The first <paramref name="textColumns"/> columns are set left, and the others right, as numbers.</summary>
    public static Html Table(IEnumerable<string> headers, IEnumerable<Html[]> rows, int textColumns = 1)
    {
        string Align(int column) => column < textColumns ? "text" : "number";
        var head = headers.Select((header, column) => Html.Of($"""<th scope="col" class="{Align(column)}">{header}</th>"""));
        var body = rows.Select(row => Html.Of($"<tr>{row.Select((cell, column) => Html.Of($"""<td class="{Align(column)}">{cell}</td>"""))}</tr>"));
        return Html.Of($"""<div class="table"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>""");
    }

    public static Html Facts(IEnumerable<(string Name, string Value)> facts) =>
        Html.Of($"<dl>{facts.Select(fact => Html.Of($"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>"))}</dl>");

    public static Html Image(byte[] png, string description) =>
        Html.Of($"""<img alt="{description}" src="data:image/png;base64,{Convert.ToBase64String(png)}">""");

    /// <summary>Side by side, as far as the screen allows. Suits charts of <see cref="Chart.HalfWidth"/>.</summary>
    public static Html Grid(IEnumerable<Html> blocks) => Html.Of($"""<div class="grid">{blocks}</div>""");

    public static Html Folded(Html summary, IEnumerable<Html> blocks) => Html.Of($"<details><summary>{summary}</summary>{blocks}</details>");

    private static string Class(Tone tone) => tone.ToString().ToLowerInvariant();
}

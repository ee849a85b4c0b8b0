namespace StreamRisk.Studies.Reports;

/// <summary>One HTML file that needs no other file, no script and no network.</summary>
internal sealed class ReportPage(string title, string subtitle)
{
    private readonly List<(string Heading, Html[] Blocks)> sections = [];

    public ReportPage Section(string heading, params IEnumerable<Html> blocks)
    {
        sections.Add((heading, [.. blocks]));
        return this;
    }

    public override string ToString() => Html.Of($"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <title>{title}</title>
        {Html.Style()}
        </head>
        <body>
        <header><p class="brand">StreamRisk</p><h1>{title}</h1><p>{subtitle}</p>
        <nav>{sections.Select((section, index) => Html.Of($"""<a href="#s{index}">{section.Heading}</a>"""))}</nav></header>
        <main>
        {sections.Select((section, index) => Html.Of($"""<section id="s{index}"><h2>{section.Heading}</h2>{section.Blocks}</section>"""))}
        </main>
        </body>
        </html>

        """).ToString();
}

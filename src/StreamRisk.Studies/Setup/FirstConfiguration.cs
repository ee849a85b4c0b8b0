using StreamRisk.Configuration;
using StreamRisk.MarketData;
using static System.FormattableString;

namespace StreamRisk.Studies.Setup;

/// <summary>Writes a configuration for a user's two files, once it has passed what <c>check</c> would hold it to.</summary>
/// <param name="log">Hears what was understood of the files, and what is doubtful.</param>
internal sealed class FirstConfiguration(SetupRequest request, TextWriter results, TextWriter log)
{
    private const int MostListed = 20;

    /// <summary>About the window of a daily model. An older split does not touch the VaR.</summary>
    private const int YearsInWindow = 4;

    public void Write(CancellationToken stop)
    {
        var draft = new Draft(request);
        var yaml = new DraftYaml(draft);
        var folder = Path.GetDirectoryName(Path.GetFullPath(request.Path))!;
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{request.Path}: there is no such folder. Make it, or give --out another path.");
        }

        var limit = TryOut(draft, yaml.Text(LimitSuggestion.None("none was sought")), stop);
        stop.ThrowIfCancellationRequested();
        File.WriteAllText(request.Path, yaml.Text(limit));
        Warn([.. draft.Doubts]);
        Warn([.. draft.SplitDoubts]);
        Warn([.. draft.Selection.Gaps.Select(gap => $"{gap.Position.Label} is LEFT OUT of every value and risk. {gap.Reason}")]);
        Summarise(draft, limit);
    }

    private LimitSuggestion TryOut(Draft draft, string text, CancellationToken stop)
    {
        var settings = ConfigurationFile.Parse(request.Path, text);
        var universe = settings.Universes[0];
        log.WriteLine(universe.PositionFiles[0]);
        Warn(settings.Warnings);
        var history = universe.OpenHistory(log)!;
        var windowStart = DateOnly.FromDateTime(history.File.Last).AddYears(-YearsInWindow);
        if (draft.Doubts.Any() || draft.Splits.Any(split => split.Date > windowStart))
        {
            return LimitSuggestion.None("what is marked CHECK may change the VaR");
        }

        return history.Doubts.Any() ? LimitSuggestion.None("the prices are in doubt, as streamrisk check tells") : LimitSuggestion.For(universe.Settings, history, stop);
    }

    private void Warn(IReadOnlyList<string> doubts)
    {
        foreach (var doubt in doubts.Take(MostListed))
        {
            log.WriteLine($"Warning: {doubt}");
        }

        if (doubts.Count > MostListed)
        {
            log.WriteLine($"Warning: and {doubts.Count - MostListed} more of that kind.");
        }
    }

    private void Summarise(Draft draft, LimitSuggestion limit)
    {
        var selection = draft.Selection;
        var accounts = draft.Files.Accounts;
        var config = $"--config {Quoting.Shell(request.Path)}";
        string?[] lines =
        [
            $"Wrote {request.Path}: the book {draft.Book}, of {Prose.Count(selection.Kept.Count, "position")} in {selection.Currency}, "
                + $"with bars of {draft.Bar} and {(draft.Calendar is { } calendar ? $"the calendar {calendar.Name}" : "no calendar")}.",
            selection.Gaps.Count == 0 ? null
                : $"It is not your whole risk: it leaves out {Prose.List(selection.Gaps.Select(gap => gap.Position.Symbol), MostListed)}, which it lists under ignore.",
            accounts.Count < 2 ? null : $"The accounts {Prose.List(accounts, MostListed)} add up in it. For a book each, give each a file.",
            draft.Files.Positions.Any(position => position.Currency is not null) ? null
                : $"The positions name no currency, so every price is taken to be in {selection.Currency}.",
            limit.Limit is { } amount ? Invariant($"Its VaR limit of {amount:#,0.########} is only a starting point.") : limit.Basis,
            "Read it, and then:",
            $"  streamrisk check {config}",
            $"  streamrisk backtest {ReadingKeys.AsArguments(request.Prices)} {config} --out report",
            $"  streamrisk run {config}",
        ];
        results.WriteLine(string.Join(Environment.NewLine, lines.OfType<string>()));
    }
}

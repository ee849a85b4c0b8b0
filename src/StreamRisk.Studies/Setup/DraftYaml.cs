using StreamRisk.MarketData;
using static System.FormattableString;

namespace StreamRisk.Studies.Setup;

/// <summary>Writes a draft as a configuration, with its reasons and its doubts in comments.</summary>
internal sealed class DraftYaml(Draft draft)
{
    private const int SymbolsToALine = 10;

    private readonly string folder = Path.GetDirectoryName(Path.GetFullPath(draft.Request.Path))!;

    public string Text(LimitSuggestion limit)
    {
        string[] lines =
        [
            "# A first configuration of StreamRisk. Paths start at this file's folder.",
            .. draft.Doubts.Select(doubt => $"# CHECK: {doubt}"),
            Symbols(),
            $"bar: {draft.Bar}   # {(draft.Bar.IsDaily ? "a one-day VaR, which today's ticks keep up to date" : "the horizon of the VaR; 1d gives a one-day VaR")}",
            Calendar(),
            Currency(),
            $"history: {FileEntry(ReadingKeys.AsYaml(draft.Request.Prices, folder))}",
            "challengers: [hs, ewma]   # simpler models, which are scored beside the default one",
            .. Instruments(),
            .. Actions(),
            "books:",
            $"  {draft.Book}:",
            .. Positions().Concat(Limits(limit)).Select(line => $"    {line}"),
        ];
        return string.Join('\n', lines) + '\n';
    }

    private static string FileEntry(List<string> keys) => keys is [var path] ? path["path: ".Length..] : $"{{ {string.Join(", ", keys)} }}";

    private static string[] Limits(LimitSuggestion suggestion) => suggestion.Limit is { } limit
        ? [$"# {suggestion.Basis}", Invariant($"limits: {{ var: {limit:0.########} }}   # a starting point: put your own here")]
        : [$"# {suggestion.Basis}", "# limits: { var: AMOUNT }"];

    private string Symbols()
    {
        var rates = draft.Selection.Rates;
        var comment = rates.Count == 0 ? "" : $"   # {Prose.List(rates)}: to convert to {draft.Selection.Currency}";
        var rows = draft.Selection.Symbols.Select(Quoting.Yaml).Chunk(SymbolsToALine).Select(row => string.Join(", ", row));
        return $"symbols: [{string.Join(",\n  ", rows)}]{comment}";
    }

    private string Calendar() => draft switch
    {
        { Request.Calendar: { } named } => $"calendar: {named.Name}",
        { Calendar: { } found } => $"calendar: {found.Name}   # the prices keep its holidays",
        _ => "# calendar: XNYS   # The dates do not tell the exchange. Without one, every tick counts, and a day ends at midnight UTC.",
    };

    private string Currency() => $"currency: {draft.Selection.Currency}   # "
        + (draft.Files.Positions.Any(position => position.Currency is not null) ? "of values, risk and limits" : "of every price, since the positions name none");

    private IEnumerable<string> Instruments() => draft.Reconciliation.Instruments.Count == 0
        ? []
        : draft.Reconciliation.Instruments.Select(symbol => $"  {Quoting.Yaml(symbol.Key)}: {{ {string.Join(", ", symbol.Value)} }}").Prepend("instruments:");

    private IEnumerable<string> Actions() => draft.Splits.Count == 0
        ? []
        : draft.Splits.Select(Action).Prepend("# actions:   # CHECK: these moves look like splits. Take the first # from this line, and from each that was one.");

    private static string Action(SplitLikeMove split)
    {
        var ratio = split.Ratio > 1 ? Invariant($"{split.Ratio}") : Invariant($"\"1:{1 / split.Ratio:0}\"");
        return Invariant($"#   - {{ symbol: {Quoting.Yaml(split.Symbol)}, date: {split.Date:yyyy-MM-dd}, split: {ratio} }}   # from {split.From} to {split.To}");
    }

    private IEnumerable<string> Positions()
    {
        var keys = ReadingKeys.AsYaml(draft.Request.Positions, folder);
        if (draft.Selection.Omitted.Count == 0)
        {
            return [$"positions: {FileEntry(keys)}"];
        }

        return
        [
            "positions:",
            .. keys.Select(key => $"  {key}"),
            "  ignore:   # CHECK: these are in no value and no risk. Once one can be valued, remove it here, and add what it needs to the symbols.",
            .. draft.Selection.Omitted.Select(omission => $"    - {Quoting.Yaml(omission.Position.Symbol)}   # {omission.Reason}"),
        ];
    }
}

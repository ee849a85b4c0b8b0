using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Calendars;
using static System.FormattableString;

namespace StreamRisk.Studies.Setup;

/// <summary>What a first configuration is to say, as far as the two files tell it.</summary>
internal sealed class Draft
{
    private static readonly BarLength BarOfTicks = BarLength.Of(TimeSpan.FromMinutes(1));

    public Draft(SetupRequest request)
    {
        Request = request;
        Files = new(request);
        Selection = new(Files, request.Currency);
        if (Selection.Kept.Count == 0)
        {
            throw NothingToValue();
        }

        // An exchange rate has prices on days on which the exchange is closed, so the held symbols alone tell the calendar.
        var held = new PriceSurvey(Files.Prices, Selection.Held);
        Bar = request.Bar ?? held.Spacing ?? BarOfTicks;
        Calendar = request.Calendar ?? CalendarMatch.Of(held.Dates);
        Splits = held.Splits;
        Reconciliation = new(Selection, Selection.Rates.Count == 0 ? held : new(Files.Prices, Selection.Symbols), Files.Prices.Last);
    }

    public SetupRequest Request { get; }

    public SetupFiles Files { get; }

    public Selection Selection { get; }

    public Reconciliation Reconciliation { get; }

    public BarLength Bar { get; }

    /// <summary>Null where the dates do not tell.</summary>
    public MarketCalendar? Calendar { get; }

    public IReadOnlyList<SplitLikeMove> Splits { get; }

    /// <summary>The page and the alerts show this name, so it says when the figures are not those of the whole.</summary>
    public string Book => Selection.Gaps.Count == 0 ? "portfolio" : "part-of-portfolio";

    /// <summary>What may make the book's value wrong, each as sentences.</summary>
    public IEnumerable<string> Doubts => Reconciliation.Doubts.Concat(Files.PricedNonPositions.Select(
        symbol => $"The row of {Prose.Clip(symbol)} is taken for cash or a total, though that symbol has prices. If it is a holding, add it to the symbols."));

    public IEnumerable<string> SplitDoubts => Splits.Select(split =>
        Invariant($"{Prose.Clip(split.Symbol)} goes from {split.From} to {split.To} on {split.Date:yyyy-MM-dd}, as in a split. ")
        + "If it was one, use adjusted prices, or declare it under actions, where its line is ready.");

    private InputException NothingToValue()
    {
        var symbols = Files.Prices.Symbols;
        var advice = symbols.Count == 1 ? " If that is not its symbol, name it with --symbol NAME." : "";
        string[] lines =
        [
            Request.Prices.Sentence($"it can value none of the positions in {Request.Positions.Path}. It has prices of {Prose.List(symbols, 10)}.{advice}"),
            .. Selection.Gaps.Take(10).Select(gap => $"  {gap.Position.Label}: {gap.Reason}"),
        ];
        return new(string.Join('\n', lines));
    }
}

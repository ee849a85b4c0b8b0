using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>A configuration, in terms that both the accountant and the engine can be given.</summary>
/// <param name="Positions">Each is of <see cref="Author.Configuration"/>.</param>
internal sealed record Setup(Timetable Timetable, IReadOnlyList<Security> Securities, IReadOnlyList<Deal> Positions, IReadOnlyList<Declaration> Actions)
{
    public const string RebalancedBook = "firm/fund";

    public static IReadOnlyList<string> Books { get; } = ["firm", "firm/desk/a", "firm/desk/b", RebalancedBook, "other"];

    public static IReadOnlyList<Security> AllSecurities { get; } =
    [
        new("HOME", Paper.Share),
        new("NEW", Paper.Share),
        new("EURO", Paper.Share) { Times = ["EURUSD"] },
        new("YEN", Paper.Share) { Over = ["USDJPY"] },
        new("PENCE", Paper.Share, 0.01) { Times = ["EURUSD"], Over = ["EURGBP"] },
        new("INDEX", Paper.Future, 50),
        new("DAX", Paper.Future, 25) { Times = ["EURUSD"] },
        new("OIL", Paper.Future, 100) { MayBeNegative = true },
        new("POWER", Paper.Share, 10) { Times = ["EURUSD"], MayBeNegative = true },
        new("EURUSD", Paper.Pair),
        new("USDJPY", Paper.Pair) { Over = ["USDJPY"] },
        new("EURGBP", Paper.Pair) { Times = ["EURUSD"], Over = ["EURGBP"] },
    ];

    public bool Lists(string symbol) => Securities.Any(security => security.Symbol == symbol);

    public UniverseSettings ToSettings()
    {
        var settings = new UniverseSettings
        {
            Name = "u",
            Symbols = [.. Securities.Select(security => security.Symbol)],
            Schedule = Timetable.ToSchedule(),
            Books = [.. Positions.Select(position => position.Book).Append(RebalancedBook).Distinct().Select(BookOf)],
            Instruments = Securities.ToDictionary(security => security.Symbol, TermsOf),
            Model = new() { Kind = ModelKind.Ewma, Scenarios = 256 },
            FilterBadPrints = false,
        };
        return settings with { Actions = [.. Actions.Select(action => action.For(settings))] };
    }

    private static SymbolSettings TermsOf(Security security)
    {
        Instrument instrument = security.Paper switch
        {
            Paper.Share => new Cash(security.Multiplier),
            Paper.Future => new Future(security.Multiplier),
            _ => new CurrencyPair(security.Multiplier),
        };
        return new(instrument)
        {
            Moves = security.MayBeNegative ? Movement.Absolute : Movement.Relative,
            Rates = [.. security.Times.Select(symbol => new RateStep(symbol)), .. security.Over.Select(symbol => new RateStep(symbol, Inverted: true))],
        };
    }

    private BookSettings BookOf(string name) =>
        new(name, Positions.Where(position => position.Book == name).ToDictionary(position => position.Symbol, position => position.Quantity))
        {
            Rebalanced = name == RebalancedBook,
        };
}

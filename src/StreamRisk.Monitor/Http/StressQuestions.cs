using System.Globalization;
using StreamRisk.Configuration.Stresses;
using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Monitor.Http;

/// <param name="Shocks">Simple returns, by symbol: −0.05 is a fall of 5%.</param>
/// <param name="Shifts">By rate, volatility or curve, what is added to it, as a decimal: 0.01 is 100 basis points, or one point of volatility.</param>
/// <param name="Volatility">The simple return of every option's volatility.</param>
/// <param name="Conditional">Whether the other symbols move as the model says that they would.</param>
/// <param name="From">With <paramref name="To"/>, and in place of all these: the dates between whose closes the history is replayed.</param>
internal sealed record StressRequest(
    string Book, IReadOnlyDictionary<string, double>? Shocks = null, IReadOnlyDictionary<string, double>? Shifts = null, double? Volatility = null,
    bool Conditional = false, DateOnly? From = null, DateOnly? To = null, string? Universe = null);

/// <summary>The route that gives a book's P&amp;L in one stress test.</summary>
internal sealed class StressQuestions(BookFinder finder, ReplayReader replays)
{
    private const string Name = "request";

    public async Task<StressResult> AnswerAsync(JsonFields body, CancellationToken abandoned)
    {
        body.RefuseAllBut("book", "shocks", "shifts", "volatility", "conditional", "from", "to", "universe");
        var request = new StressRequest(
            body.Book(), body.Numbers("shocks"), body.Numbers("shifts"), body.Number("volatility"), body.Flag("conditional") ?? false,
            Date(body, "from"), Date(body, "to"), body.Text("universe"));
        var universe = finder.One(request.Universe, request.Book).Engine.Settings;
        var test = (request.From ?? request.To) is null
            ? Supposed(request, universe)
            : new(Name, new Dictionary<string, double>()) { Replayed = await replays.MovesAsync(universe.Name, StretchOf(request), abandoned) };
        return finder.Ask(universe.Name, request.Book, (engine, book) => engine.Inquiries.Stress(test, book));
    }

    private static DateOnly? Date(JsonFields body, string field) =>
        body.Text(field) is not { } text ? null
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date
        : throw new FieldException(field, "a date such as 2020-02-19 is expected.");

    private static Stretch StretchOf(StressRequest request) =>
        request is { Shocks: null or { Count: 0 }, Shifts: null or { Count: 0 }, Volatility: null, Conditional: false }
            ? new(request.From ?? throw new FieldException("from", "it is missing."), request.To ?? throw new FieldException("to", "it is missing."))
            : throw new FieldException("from", "a replay moves every symbol as the history has it. Ask for shocks, shifts, volatility and conditional apart from it.");

    private static StressTest Supposed(StressRequest request, UniverseSettings universe)
    {
        var shocks = request.Shocks ?? new Dictionary<string, double>();
        var shifts = request.Shifts ?? new Dictionary<string, double>();
        if (shocks.Count + shifts.Count == 0 && (request.Volatility is null || request.Conditional))
        {
            throw new FieldException("shocks", request.Conditional
                ? "a conditional test needs a shock or a shift for the other symbols to follow."
                : "at least one symbol and its return are expected, or else shifts, volatility, or from and to.");
        }

        foreach (var (symbol, shock) in shocks)
        {
            CheckShock(universe, symbol, shock);
        }

        foreach (var (name, shift) in shifts)
        {
            CheckShift(universe, name, shift);
        }

        return shifts.Keys.FirstOrDefault(shocks.ContainsKey) is { } twice
            ? throw new FieldException($"shifts.{twice}", "it has a shock too. Give it one or the other.")
            : new(Name, shocks, request.Conditional)
            {
                Shifts = shifts,
                Volatility = request.Volatility is { } volatility ? RequestFields.VolatilityShock("volatility", volatility) : null,
            };
    }

    private static void CheckShock(UniverseSettings universe, string symbol, double shock)
    {
        var field = $"shocks.{symbol}";
        if (!universe.Symbols.Contains(symbol))
        {
            throw new FieldException(field, universe.Curves.ContainsKey(symbol)
                ? "this is a curve, which takes a shift in basis points and no return."
                : $"this is not a symbol of {universe.Name}.");
        }

        if (Math.Abs(shock) > RequestFields.LargestShock || (shock <= -1 && universe.Of(symbol).Moves != Movement.Absolute))
        {
            throw new FieldException(
                field, $"a simple return above -1 and up to {RequestFields.LargestShock} is expected: -0.05 is a fall of 5%. Only a symbol with moves: absolute may fall further.");
        }
    }

    private static void CheckShift(UniverseSettings universe, string name, double shift)
    {
        var field = $"shifts.{name}";
        var kind = ShiftTargets.KindOf(universe, name) ?? throw new FieldException(field, $"this is not a rate, a volatility or a curve of {universe.Name}.");
        if (kind == FactorKind.Price)
        {
            throw new FieldException(field, "this is a price, which takes a return under shocks and no shift.");
        }

        if (Math.Abs(shift) > ShiftTargets.Largest(kind))
        {
            var unit = kind == FactorKind.Rate ? "100 basis points" : "one point";
            throw new FieldException(field, FormattableString.Invariant($"a decimal of at most {ShiftTargets.Largest(kind)}, up or down, is expected: 0.01 is {unit}."));
        }
    }
}

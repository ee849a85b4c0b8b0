using StreamRisk.MarketData;
using StreamRisk.MarketData.Feeds;

namespace StreamRisk.Monitor.Http;

/// <param name="Underlying">The one symbol to shock. Without it: each that the book holds, or holds an option on.</param>
/// <param name="Prices">Simple returns: −0.05 is a fall of 5%.</param>
/// <param name="Volatilities">Simple returns of the volatilities of the options on those symbols: 0.5 takes 20% to 30%.</param>
internal sealed record GridRequest(
    string Book, string? Underlying = null, IReadOnlyList<double>? Prices = null, IReadOnlyList<double>? Volatilities = null, string? Universe = null);

/// <param name="Symbols">Those whose prices were shocked.</param>
/// <param name="Pnl">A row for each of <paramref name="Prices"/>, with a figure for each of <paramref name="Volatilities"/>. Null is unknown.</param>
/// <param name="Incomplete">The figures leave out the positions in <paramref name="MissingSymbols"/>.</param>
internal sealed record GridAnswer(
    IReadOnlyList<string> Symbols, IReadOnlyList<double> Prices, IReadOnlyList<double> Volatilities, IReadOnlyList<IReadOnlyList<double?>> Pnl,
    bool Incomplete, IReadOnlyList<string>? MissingSymbols);

/// <summary>The route that gives a book's P&amp;L for shocks to prices against shocks to volatilities, all on the market of one moment.</summary>
internal sealed class GridQuestions(BookFinder finder)
{
    private const int MostCells = 125;

    /// <summary>Of options and bonds, in all cells. The engine waits for them: under a second, if all are American.</summary>
    private const int MostPricings = 100_000;

    /// <summary>The finest first.</summary>
    private static readonly (double[] Prices, double[] Volatilities)[] UsualAxes =
    [
        ([-0.2, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1, 0.2], [-0.25, 0, 0.25, 0.5, 1]),
        ([-0.1, -0.05, 0, 0.05, 0.1], [-0.25, 0, 0.5]),
        ([-0.1, 0, 0.1], [-0.25, 0, 0.5]),
    ];

    public GridAnswer Answer(JsonFields body)
    {
        body.RefuseAllBut("book", "underlying", "prices", "volatilities", "universe");
        var request = new GridRequest(
            body.Book(), body.Text("underlying"), Axis(body, "prices", PriceShock), Axis(body, "volatilities", RequestFields.VolatilityShock), body.Text("universe"));
        return finder.Ask(request.Universe, request.Book, (engine, book) =>
        {
            var grid = engine.Inquiries.Grid(book);
            var symbols = Shocked(grid.Underlyings, request.Underlying);
            var (prices, volatilities) = AxesOf(request, grid.Derived);
            return new GridAnswer(symbols, prices, volatilities, [.. prices.Select(price => grid.Row(symbols, price, volatilities))], grid.LeftOut is not null, grid.LeftOut);
        });
    }

    /// <summary>Those that were asked for, or else the finest of the usual ones that a book of so many options and bonds has time for.</summary>
    public static (IReadOnlyList<double> Prices, IReadOnlyList<double> Volatilities) AxesOf(GridRequest request, int derived)
    {
        var most = Math.Min(MostCells, MostPricings / Math.Max(derived, 1));
        var choices = Array.ConvertAll(UsualAxes, usual => (Prices: request.Prices ?? usual.Prices, Volatilities: request.Volatilities ?? usual.Volatilities));
        return Array.FindIndex(choices, axes => axes.Prices.Count * axes.Volatilities.Count <= most) is >= 0 and var finest
            ? choices[finest]
            : throw new FieldException("prices", $"prices and volatilities make more than {most} cells, which is the most for this book. Ask for fewer.");
    }

    private static double[]? Axis(JsonFields body, string field, Func<string, double, double> check) => body.NumberList(field) switch
    {
        null => null,
        [] => throw new FieldException(field, "at least one shock is expected. Leave the field out for the usual ones."),
        var shocks => Array.ConvertAll(shocks, shock => check(field, shock)),
    };

    private static double PriceShock(string field, double shock) => shock is > -1 and <= 1
        ? shock
        : throw new FieldException(field, "a simple return above -1 and up to 1 is expected: -0.05 is a fall of 5%.");

    private static IReadOnlyList<string> Shocked(IReadOnlyList<string> held, string? underlying) =>
        underlying is null ? held
        : held.Contains(underlying) ? [underlying]
        : throw new FieldException("underlying", $"the book has no position in this, nor an option on it. It has: {(held is [] ? "none" : Prose.List(held))}.");
}

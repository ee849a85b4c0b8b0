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
    /// <summary>The engine waits for them all.</summary>
    public const int MostCells = 125;

    private static readonly double[] UsualPrices = [-0.2, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1, 0.2];
    private static readonly double[] UsualVolatilities = [-0.25, 0, 0.25, 0.5, 1];

    public GridAnswer Answer(JsonFields body)
    {
        body.RefuseAllBut("book", "underlying", "prices", "volatilities", "universe");
        var prices = Axis(body, "prices", PriceShock) ?? UsualPrices;
        var volatilities = Axis(body, "volatilities", RequestFields.VolatilityShock) ?? UsualVolatilities;
        if (prices.Length * volatilities.Length > MostCells)
        {
            throw new FieldException("prices", $"{prices.Length} prices and {volatilities.Length} volatilities make more than {MostCells} cells. Ask for fewer.");
        }

        var underlying = body.Text("underlying");
        return finder.Ask(body.Text("universe"), body.Book(), (engine, book) =>
        {
            var grid = new ShockGrid(engine, book);
            var symbols = Shocked(grid.Underlyings, underlying);
            var rows = Array.ConvertAll(prices, price => grid.Row(symbols, price, volatilities));
            return new GridAnswer(symbols, prices, volatilities, rows, grid.LeftOut is not null, grid.LeftOut);
        });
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

using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files;

/// <summary>Turns cells into prices or log returns, through one pass over a file.</summary>
internal sealed class CellValues(ReadingPlan reading)
{
    private const string NoPrice = "is not a price. If the file holds returns, add --returns log.";

    /// <summary>What Databento writes for a price that is not defined.</summary>
    private const double Undefined = long.MaxValue;

    private static readonly TimeSpan Disorder = TimeSpan.FromSeconds(1);

    private readonly FileRequest request = reading.Request;
    private readonly Dictionary<int, bool> anySign = [];
    private readonly Dictionary<int, Quote> quotes = [];

    /// <summary>NaN when it is missing.</summary>
    public double Of(RowReader row, SeriesColumns series, int symbol, DateTime time) =>
        series is { Otherwise: { } price, Ask: { } side } && row[series.Value.Index].IsEmpty && row[side.Index].IsEmpty ? Of(row, new(series.Symbol, price), symbol, time)
        : series.Ask is { } ask ? MiddleOf(row, series.Value, ask, symbol, time)
        : NumberOf(row, series.Value) is var number && double.IsNaN(number) ? number
        : request.Returns is { } kind ? ReturnOf(row, series.Value, number, kind, time)
        : PriceOf(row, series.Value, number, symbol, time);

    /// <summary>An option's market as it stands, even if it is crossed. A side that is missing is 0. Null if all its cells are.</summary>
    public (double Bid, double Ask)? QuoteOf(RowReader row, QuoteColumns columns)
    {
        var bid = PremiumOf(row, columns.Bid);
        var ask = PremiumOf(row, columns.Ask);
        return (bid ?? ask) is not null ? (bid ?? 0, ask ?? 0) : PremiumOf(row, columns.Price) is { } price ? (price, price) : null;
    }

    /// <summary>Kenneth French's −99.99 and −999, and CRSP's −66 to −99 among fractions.</summary>
    private static bool IsCode(double number, ReturnKind kind) =>
        (number is <= -99 or >= 999 && MissingCodes.IsNines(number)) || (number is -66 or -77 or -88 && !kind.IsInPercent());

    private double? PremiumOf(RowReader row, Column? column) =>
        column is not null && NumberOf(row, column) is var number && !double.IsNaN(number) ? InRange(row, column, number) : null;

    private double MiddleOf(RowReader row, Column bids, Column asks, int symbol, DateTime time)
    {
        var quote = new Quote(NumberOf(row, bids), NumberOf(row, asks), time);
        if (reading.Layout.CarriesSides)
        {
            quote = Completed(row, bids, asks, symbol, quote);
        }

        return Prices.HaveMiddle(quote.Bid, quote.Ask) && (quote.Bid > 0 || AllowsAnySign(symbol))
            ? Prices.Middle(InRange(row, bids, quote.Bid), InRange(row, asks, quote.Ask))
            : double.NaN;
    }

    /// <summary>An empty side is the one before. One at zero, or marked as missing, has been withdrawn.</summary>
    private Quote Completed(RowReader row, Column bids, Column asks, int symbol, Quote quote)
    {
        var keepsBid = row[bids.Index].IsEmpty;
        var keepsAsk = row[asks.Index].IsEmpty;
        if (keepsBid && keepsAsk)
        {
            return quote;
        }

        if ((keepsBid || keepsAsk) && quotes.TryGetValue(symbol, out var before))
        {
            quote = before.Time - quote.Time <= Disorder
                ? quote with { Bid = keepsBid ? before.Bid : quote.Bid, Ask = keepsAsk ? before.Ask : quote.Ask }
                : throw request.Error("the quotes change one side at a time, and this row is older than the one before. Sort the file, oldest first.", row.Line);
        }

        quotes[symbol] = quote;
        return quote;
    }

    private double PriceOf(RowReader row, Column column, double price, int symbol, DateTime time)
    {
        if (row[column.Index] is [.., '%'])
        {
            throw Refuse(row, column, NoPrice);
        }

        if (price <= 0 && reading.Layout.MinusMarksQuote)
        {
            return price == 0 ? double.NaN : InRange(row, column, -price);
        }

        if (price > 0 || time < reading.UsedFrom || !request.Uses(reading.Symbols.Names[symbol]))
        {
            return InRange(row, column, price);
        }

        if (price < -99 && MissingCodes.IsNines(price))
        {
            throw Refuse(row, column, $"looks like a code, not a price. {request.Missing.AdviceOn(price)}");
        }

        var code = price is 0 or -1 or -99 ? $" {request.Missing.AdviceOn(price)}" : "";
        return AllowsAnySign(symbol)
            ? InRange(row, column, price)
            : throw Refuse(row, column, $"{NoPrice} If the price may be zero or negative, give the symbol moves: absolute in a configuration.{code}");
    }

    private double ReturnOf(RowReader row, Column column, double number, ReturnKind kind, DateTime time)
    {
        if (IsCode(number, kind))
        {
            return time < reading.UsedFrom ? double.NaN : throw Refuse(row, column, $"looks like a code, not a return. {request.Missing.AdviceOn(number)}");
        }

        var isPercent = kind.IsInPercent() || row[column.Index] is [.., '%'];
        var fraction = isPercent ? number / 100 : number;
        var advice = isPercent ? request.Missing.AdviceOn(number) : "If it is in percent, use --returns simple-percent.";
        return !kind.IsSimple() ? fraction
            : fraction > -1 ? Math.Log(1 + fraction)
            : throw Refuse(row, column, $"is a loss of 100% or more. {advice}");
    }

    private bool AllowsAnySign(int symbol)
    {
        if (!anySign.TryGetValue(symbol, out var allowed))
        {
            allowed = request.AllowsAnySign(reading.Symbols.Names[symbol]);
            anySign[symbol] = allowed;
        }

        return allowed;
    }

    private double InRange(RowReader row, Column column, double price) =>
        Prices.IsUsable(price) ? price : throw Refuse(row, column, $"is not a price from {Prices.Range}.");

    private double NumberOf(RowReader row, Column column)
    {
        var cell = row[column.Index];
        if (request.Missing.Has(cell))
        {
            return double.NaN;
        }

        if (NumberText.TryRead(cell, reading.Mark, out var number))
        {
            return number == Undefined || request.Missing.Has(number) ? double.NaN : number / reading.Layout.UnitsToOne;
        }

        return CellKinds.IsMissing(cell) ? double.NaN : throw Refuse(row, column, NumberText.Guess(cell) is null
            ? $"is not a number. Correct it, or leave the cell empty. {request.Missing.AdviceOn(Prose.Clip(cell))}"
            : $"is not a number with a decimal {reading.Mark.ToString().ToLowerInvariant()}, as the others are read. Correct it, or set the mark with --decimal point or comma.");
    }

    private InputException Refuse(RowReader row, Column column, string cause) =>
        request.Error($"{Prose.Clip(row[column.Index])} {cause}", row.Line, column.Name);

    private readonly record struct Quote(double Bid, double Ask, DateTime Time);
}

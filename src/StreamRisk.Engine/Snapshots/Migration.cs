using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Seasonality;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Snapshots;

/// <summary>From a snapshot of version 1, which kept the last close and running sums, to one of factors and a ledger.</summary>
internal sealed class Migration(Version1.Whole old, UniverseSettings settings)
{
    private readonly Dictionary<string, int> symbols = SymbolMap.Index(old.Symbols);
    private readonly DateTime close = old.Last?.End ?? default;

    // No close of the day before is known. The day is taken to begin just before the last close, and what it had earned is carried.
    private DateTime DayStart => old.Last is null ? default : close.AddTicks(-1);

    public UniverseState ToVersion2() => new(
        old.Symbols,
        old.BarLength,
        old.ForecastOwed,
        new([], []),
        old.Bars,
        WriteClockOf(),
        new([.. old.Symbols.Select(FactorOf)], DailyClockOf(), old.Last is { } last ? new(last, close, DayStart) : null, old.Last is null ? 0 : 1, old.Market.HistoryEnd),
        new([.. old.Books.Books.Select(BookOf)], old.Books.Strays.ToDictionary(book => book.Key, book => book.Value.ToDictionary(held => held.Key, held => new Change(held.Value)))),
        old.Models,
        new(old.Scores.Confidences, old.Scores.Books.ToDictionary(book => book.Key, book => RecordOf(book.Value))),
        old.Changes,
        old.Breaches,
        old.Applied);

    private static bool IsAsConfigured(Version1.Branch book) => book.Positions.ToHashSet().SetEquals(book.Configured ?? new Dictionary<string, double>());

    /// <summary>Version 1 also took a change of a rebalanced book's money for one of shares.</summary>
    private bool WasRight(Version1.Branch book)
    {
        var held = book.Ledger.Held?.Symbols.Select(symbol => old.Symbols[symbol]) ?? [];
        return book.Positions.Keys.Concat(book.Configured?.Keys ?? []).Concat(held).All(WasRight) && (!IsRebalanced(book) || IsAsConfigured(book));
    }

    private bool IsRebalanced(Version1.Branch book) => settings.Books.Any(each => each.Name == book.Name && each.Rebalanced);

    /// <summary>Whether version 1, which took everything for cash, had its P&amp;L right.</summary>
    private bool WasRight(string symbol) => settings.Of(symbol) is { Instrument: Cash, Rates: not null } or { Rates: [] };

    /// <summary>All that version 1 kept is when it last had a tick, and how far the market had then come.</summary>
    private WriteClockState WriteClockOf()
    {
        var written = old.Bars.Watermarks.BusyAt;
        var reached = old.Bars.Open.Select(bar => bar.Latest).Concat(old.Market.Quotes.Select(quote => quote.Time)).DefaultIfEmpty().Max();
        return written == default || reached == default ? new([], []) : new([written.Ticks], [reached.Ticks]);
    }

    private DailyClockState? DailyClockOf()
    {
        var dated = old.Market.Quotes.All(quote => quote.Price == 0 || quote.Silent > 0 || quote.Time == close);
        return old.Last is null ? null : new(DateOnly.FromDateTime(dated ? close : close.AddTicks(-1)), []);
    }

    private DateTime? BasisOf(int symbol) => old.Market.Quotes[symbol] is { Price: > 0 } quote ? old.Splits[symbol].Suspect?.From ?? quote.Time : null;

    private FactorState FactorOf(string name, int symbol)
    {
        var quote = old.Market.Quotes[symbol];
        var jumps = old.Splits[symbol];
        List<Print> closes = quote.Price > 0 ? [new(quote.Time, quote.Price)] : [];
        Print[] prints = [.. closes, .. old.Bars.Open.Where(bar => bar.Has(symbol)).Select(bar => new Print(bar.TimeOf(symbol), bar.Prices[symbol]))];
        var question = jumps.Suspect is { } suspect ? new Question(new(suspect.From, quote.Price / Math.Exp(suspect.Return)), new(suspect.To, quote.Price), suspect.Ratio) : null;
        var missed = new TradingSpan(quote.Silent, quote.Silent == 0 ? default : old.Last!.Value.Slot with { Gap = Gap.None });
        return new(
            Movement.Relative,
            new([.. prints.Select(print => print.Time.Ticks)], [.. prints.Select(print => print.Price)]),
            [.. old.Market.Actions.Where(action => action.Symbol == name).Select(action => new PlacedAction(action, action.Time))],
            new(Closes.Pack(closes.ConvertAll(print => new ClosingPrice(1, print, default, Belief.First))), missed, new(jumps.Size, jumps.Returns, 0), question),
            [],
            First: quote.Price > 0 ? quote.Time : null,
            BasisOf(symbol),
            Detached: quote.Detached ? close : null,
            Refused: null);
    }

    private BookState BookOf(Version1.Branch book)
    {
        var children = old.Books.Books.Where(other => other.Name.StartsWith($"{book.Name}/", StringComparison.Ordinal)).ToList();
        var rebalanced = IsRebalanced(book);
        var atClose = HeldAtClose(book, children.FindAll(child => child.Name.IndexOf('/', book.Name.Length + 1) < 0), rebalanced);
        LineState[] lines = [.. book.Positions.Keys.Union(atClose.Keys).Union(book.Configured?.Keys ?? []).Select(symbol => LineOf(book, symbol, atClose))];
        var sums = book.Ledger;
        var right = children.Append(book).All(WasRight);
        double Known(double? amount) => right && amount is { } known ? known : double.NaN;
        return new(book.Name, lines, book.Configured)
        {
            Rebalanced = rebalanced,
            FromTopic = book.Configured is null ? book.Positions.Count > 0 || children.Count == 0 : lines.Any(line => !line.Changes[^1].Configured),
            Carried = old.Last is null ? null : new(DayStart, close, right ? sums.Day ?? 0 : double.NaN, Known(sums.Bar), Known(sums.Actual), sums.Traded == 0 && children.Append(book).All(IsAsConfigured) ? 0 : Known(sums.Traded)),
        };
    }

    // A trade of the open bar is booked at the last close, and the carried P&L takes back what it did not earn.
    private LineState LineOf(Version1.Branch book, string symbol, Dictionary<string, double> atClose)
    {
        var quantity = book.Positions.GetValueOrDefault(symbol);
        var now = new Change(quantity) { Configured = book.Configured?.TryGetValue(symbol, out var given) == true && given == quantity, Checked = true };
        var before = atClose.GetValueOrDefault(symbol, IsValued(book, symbol) ? 0 : quantity);
        return Math.Abs(before - quantity) <= 1e-9 * Math.Max(Math.Abs(quantity), 1)
            ? new(symbol, [now])
            : new(symbol, [new(before) { Checked = true }, now with { At = new(close.AddTicks(1)), Counted = SharesOfATrade(symbol), Fill = FillOf(symbol) }]);
    }

    // Version 1 had taken the quantity back to the last close's shares only for the splits that it knew of.
    private DateTime? SharesOfATrade(string symbol) => old.Bars.Open is [.., var open] && !old.Market.Actions.Any(action => action.Symbol == symbol && action.Split != 1)
        ? open.Latest
        : BasisOf(symbols[symbol]);

    // A book from the topic that had no holdings at the last close was opened since.
    private bool IsValued(Version1.Branch book, string symbol) =>
        (book.Ledger.Held is not null || book.Configured is null) && !old.ForecastOwed && symbols.ContainsKey(symbol) && FillOf(symbol) is not null;

    /// <summary>At the last close. Null if version 1 did not value the symbol as this version does.</summary>
    private Fill? FillOf(string symbol)
    {
        var quote = old.Market.Quotes[symbols[symbol]];
        var rate = (settings.Of(symbol).Rates ?? []).Aggregate(1.0, (product, step) =>
            product * Math.Pow(symbols.TryGetValue(step.Symbol, out var index) ? old.Market.Quotes[index].Price : double.NaN, step.Inverted ? -1 : 1));
        return quote.Price > 0 && WasRight(symbol) && double.IsFinite(rate) && rate > 0 ? new(new(quote.Time, quote.Price), rate) : null;
    }

    private Dictionary<string, double> HeldAtClose(Version1.Branch book, List<Version1.Branch> children, bool rebalanced)
    {
        IEnumerable<(string Symbol, double Money)> MoneyOf(Version1.Branch node, int sign) =>
            node.Ledger.Held?.Symbols.Zip(node.Ledger.Held.Amounts, (symbol, money) => (old.Symbols[symbol], sign * money)) ?? [];

        double UnitOf(string symbol) =>
            rebalanced ? 1 : settings.Of(symbol).Instrument.Exposure(new(FillOf(symbol)!.Quoted.Price, FillOf(symbol)!.Rate));

        return (from held in MoneyOf(book, 1).Concat(children.SelectMany(child => MoneyOf(child, -1)))
                where IsValued(book, held.Symbol)
                group held.Money by held.Symbol into symbol
                where Math.Abs(symbol.Sum()) > 1e-9 * symbol.Max(Math.Abs)
                select (symbol.Key, symbol.Sum() / UnitOf(symbol.Key))).ToDictionary();
    }

    private BookRecordState RecordOf(Version1.TrackRecord record) =>
        new([.. record.Promises.GroupBy(promise => promise.Horizon).Select(horizon => PeriodOf([.. horizon]))], record.Trailing, record.Health);

    private Period PeriodOf(List<Version1.OpenForecast> forecasts)
    {
        var (horizon, held) = (forecasts[0].Horizon, forecasts.MaxBy(forecast => forecast.Exposures.Symbols.Length)!.Exposures);
        var growth = Array.ConvertAll(held.Symbols, symbol => Math.Exp(old.Scores.Returns[horizon][symbol]));
        var promises = from forecast in forecasts
                       where held.Symbols.All(symbol => WasRight(old.Symbols[symbol])) && !forecast.Exposures.Symbols.Except(held.Symbols).Any()
                       select new Promise(forecast.Model, forecast.Status, forecast.ForecastId, [.. held.Symbols.Except(forecast.Exposures.Symbols)], forecast.Var, forecast.Es, forecast.Warned);
        var elapsed = (int)(old.Scores.Bars % horizon);
        return new(
            horizon,
            [.. promises],
            held with { Amounts = [.. held.Amounts.Zip(growth, (amount, factor) => amount * factor)] },
            [.. held.Amounts.Zip(growth, (amount, factor) => amount * (factor - 1))],
            elapsed,
            Observed: elapsed > 0);
    }
}

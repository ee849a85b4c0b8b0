using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration.Stresses;

/// <summary>A universe's history, as the source of the moves that a replay puts on today's market.</summary>
internal sealed class ReplayHistory
{
    public const string NothingMoves = "no symbol has a close in the history on or just before each of these dates.";

    /// <summary>Long enough for a weekend between two holidays.</summary>
    private static readonly TimeSpan OldestClose = TimeSpan.FromDays(5);

    private readonly UniverseSettings universe;
    private readonly PriceFile file;

    /// <summary>Opens all of the file, however little of it warms the models.</summary>
    public ReplayHistory(UniverseSettings universe, FileRequest history)
    {
        this.universe = universe;
        file = PriceFile.Open(history with { Last = null });
    }

    /// <summary>Why it cannot be replayed. Null if it can.</summary>
    public string? FaultOf(Stretch stretch)
    {
        if (stretch.From >= stretch.To)
        {
            return $"{stretch} has no day in it. A replay runs from one date's close to that of a later one.";
        }

        if (!file.HasTimes)
        {
            return "the history has no dates, so no part of it can be replayed.";
        }

        var whole = new Stretch(DateOnly.FromDateTime(file.First), DateOnly.FromDateTime(file.Last));
        var daysBeyond = Enumerable.Range(1, Math.Max(0, stretch.To.DayNumber - whole.To.DayNumber)).Select(whole.To.AddDays);
        return stretch.From < whole.From || daysBeyond.Any(universe.Schedule.TradesOn)
            ? $"{stretch} is not within the history, which runs from {whole}. Choose other dates, or give the universe a longer history."
            : null;
    }

    /// <summary>For each stretch, in one pass: the moves of the symbols that have a close at both ends, as <see cref="StressTest.Replayed"/>.</summary>
    public List<Dictionary<string, double>> MovesOver(IReadOnlyList<Stretch> stretches)
    {
        var dates = stretches.SelectMany(stretch => new[] { stretch.From, stretch.To }).Distinct().ToList();
        var series = universe.Symbols.Select(symbol => new DatedSeries(universe, symbol, dates, file.Request.Returns is null)).ToList();
        var queue = new BarQueue(universe, saved: null, new([], universe.Symbols));
        foreach (var bar in HistoryBars.Of(file.TicksOf(universe.Symbols), universe, queue, (in Tick _, string _, string _) => { }))
        {
            foreach (var symbol in Enumerable.Range(0, series.Count).Where(bar.Has))
            {
                series[symbol].Add(new(bar.TimeOf(symbol), bar.Prices[symbol]));
            }
        }

        return
        [
            .. stretches.Select(stretch => series.Select(closes => (closes.Symbol, Move: closes.MoveOver(stretch)))
                .Where(each => each.Move is not null).ToDictionary(each => each.Symbol, each => each.Move!.Value)),
        ];
    }

    /// <summary>One symbol's last close on or before each of some dates.</summary>
    private sealed class DatedSeries
    {
        private readonly Adjustments adjustments = new([]);
        private readonly Movement movement;
        private readonly bool arePrices;
        private readonly List<CloseCorrection> corrections;
        private readonly Dictionary<DateOnly, DateTime> ends;
        private readonly Dictionary<DateOnly, Print> kept = [];
        private Print? last;

        /// <param name="arePrices">False for an index that was made from returns.</param>
        public DatedSeries(UniverseSettings universe, string symbol, IEnumerable<DateOnly> dates, bool arePrices)
        {
            Symbol = symbol;
            this.arePrices = arePrices;
            movement = universe.Of(symbol).Moves;
            ends = dates.ToDictionary(date => date, date => universe.CloseOn(symbol, date, price: 0).To);
            corrections = [.. universe.Corrections.Where(correction => arePrices && correction.Symbol == symbol)];
            foreach (var action in universe.Actions.Where(action => action.Symbol == symbol))
            {
                adjustments.Put(action, action.Time);
            }
        }

        public string Symbol { get; }

        public void Add(Print close)
        {
            if (last is { } before)
            {
                adjustments.JudgeAgainstHistory(before, close, movement);
            }

            last = close;
            foreach (var (date, end) in ends)
            {
                if (close.Time <= end)
                {
                    kept[date] = close;
                }
            }
        }

        public double? MoveOver(Stretch stretch)
        {
            var isAbsolute = movement == Movement.Absolute;
            if (On(stretch.From) is not { } from || On(stretch.To) is not { } to || from.Time == to.Time || (isAbsolute && !arePrices))
            {
                return null;
            }

            // A difference comes out for one original share, and is wanted for one of today's.
            var shares = isAbsolute ? adjustments.Adjust(last!.Value with { Price = 1 }).Price : 1;
            var move = movement.Between(adjustments.Adjust(from), adjustments.Adjust(to)) / shares;
            return double.IsFinite(move) ? move : null;
        }

        private Print? On(DateOnly date)
        {
            if (!kept.TryGetValue(date, out var close))
            {
                return null;
            }

            if (corrections.FindLast(correction => correction.To >= close.Time && correction.To <= ends[date]) is { } corrected)
            {
                close = new(corrected.To, corrected.Price);
            }

            return ends[date] - close.Time <= OldestClose ? close : null;
        }
    }
}

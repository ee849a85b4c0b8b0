using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine.Offline;

/// <summary>The monitor without Kafka: ticks go through the same gate and the same engine, as if from one partition.</summary>
internal sealed class OfflineRun
{
    private const string Topic = "file";
    private const string PositionsTopic = "positions";
    private const int Batch = 256;
    private static readonly Dictionary<string, int> OnePartition = new() { [Topic] = 1 };

    private readonly IFitSource fits;
    private readonly IEngineOutput output;
    private readonly TickGate gate;
    private readonly QuoteSessions sessions;
    private long offset;
    private long positions;

    /// <param name="fits">Must wait for a result, never give null.</param>
    public OfflineRun(UniverseSettings settings, IFitSource fits, IEngineOutput output)
    {
        (this.fits, this.output) = (fits, output);
        Universe = new(settings);
        gate = new(settings, Refuse);
        sessions = new(settings);
    }

    public Universe Universe { get; }

    public long OutOfSession => gate.OutOfSession;

    /// <inheritdoc cref="Universe.Warm"/>
    public int Warm(IEnumerable<Tick> history, HistoryJoin join, IEnumerable<OptionQuote>? quotes = null)
    {
        var past = new PastPrices(Universe.Settings);
        Tick Noted(Tick tick)
        {
            past.Note(tick);
            return tick;
        }

        var bars = Universe.Warm(history.Select(Noted), Refuse, join, quotes: quotes is null ? null : QuoteSessions.Within(Universe.Settings, quotes));
        if (join == HistoryJoin.OtherSource)
        {
            gate.Follow(past);
        }

        Settle();
        return bars;
    }

    /// <param name="symbol">An index into the universe's symbols.</param>
    public void Tick(int symbol, DateTime time, double price, double size = 0) => Offer(new(symbol, time, price, offset++) { Size = size });

    /// <summary>Give it among the ticks, in the order of their times. One of no option of the universe is passed over.</summary>
    public void Quote(OptionQuote quote)
    {
        if (sessions.OptionOf(quote.Symbol) is { } option)
        {
            Offer(new Tick { Time = quote.Time, Offset = offset++ }.AsQuote(option, quote.Bid, quote.Ask));
        }
    }

    /// <summary>The whole position from this time on. Give it before the ticks that come after that time.</summary>
    /// <param name="endsDate">As for <see cref="PositionSet.EndsDate"/>.</param>
    public void Position(string book, string symbol, DateTime time, double quantity, double? price = null, bool endsDate = false, bool exercised = false)
    {
        var origin = new Origin(PositionsTopic, 0, positions++, book, Rfc3339.Of(time));
        Universe.Apply(new PositionSet(book, symbol, quantity, Claims: true, origin, time, price) { EndsDate = endsDate, Exercised = exercised }, output);
    }

    /// <summary>Closes the bars that are still open.</summary>
    public void Finish()
    {
        gate.End();
        Apply(DateTime.MaxValue);
    }

    private void Offer(in Tick tick)
    {
        gate.Offer(tick);
        if (gate.Waiting + gate.WaitingQuotes >= Batch)
        {
            Apply(gate.Watermark);
        }
    }

    private void Apply(DateTime watermark)
    {
        Universe.Apply(new PricesSeen(Topic, 0, OnePartition, gate.Drain(), watermark, default, Idle: false) { Quotes = gate.DrainQuotes() }, output);
        Settle();
    }

    private void Settle()
    {
        while (!Universe.Settled)
        {
            if (!Universe.Step(fits, LateFit.IsAwaited, output))
            {
                throw new InvalidOperationException("An offline run needs a source of fits that waits.");
            }
        }
    }

    private void Refuse(in Tick tick, string reason, string detail) =>
        output.Refused(new(Topic, 0, tick.Offset, tick.Option ?? Universe.Settings.Symbols[tick.Symbol], Rfc3339.Of(tick.Time)), reason, detail);
}

using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Baselines;
using StreamRisk.Models.Intraday;

namespace StreamRisk.Engine.Steps;

/// <param name="Time">Of today's last step. Null before the first.</param>
internal sealed record DayWatchState(IReadOnlyList<SymbolDayState> Symbols, IReadOnlyList<StepPrints?> Prints, DayTime? Time);

/// <summary>Turns the prices within the day into moves, as a close would judge them, and keeps what they teach.</summary>
internal sealed class DayWatch
{
    // Of a day's volatility. A smaller move changes that by about a hundredth, and can wait for its step to end.
    private const double LeastJump = 0.5;

    private readonly Market market;
    private readonly TradingDay day;
    private StepPrints?[] prints;

    public DayWatch(UniverseSettings settings, Market market, DayWatchState? saved, SymbolMap map)
    {
        this.market = market;
        var hasSessions = settings.Schedule.HasSessions;
        day = new(map.Move(saved?.Symbols, SymbolDayState.New(hasSessions)), settings.Intraday?.Steps.Length.Span ?? default, hasSessions);
        prints = map.Move(saved?.Prints, null);
        Time = saved?.Time;
    }

    /// <inheritdoc cref="DayWatchState.Time"/>
    public DayTime? Time { get; private set; }

    /// <summary>Changes whenever <see cref="SoFar"/> may.</summary>
    public long Revision { get; private set; }

    public DaySoFar[] AtClose() => day.AtClose();

    /// <summary>Through the last step. Null if no step today has had a move.</summary>
    public DaySoFar[]? SoFar() => Time is { } time && day.HasBegun ? day.SoFar(time) : null;

    /// <summary>With a step that has not ended.</summary>
    public DaySoFar[] Supposing(StepPrices step, IDailyMoves daily) => day.Supposing(Read(step, Passed(step)).Moves, step.Time, daily);

    /// <summary>By factor, the share of its usual day that lies before this time.</summary>
    public double[] Elapsed(DayTime time) => [.. market.Factors.Select((_, symbol) => day.Elapsed(symbol, time))];

    public bool HasPrice(int symbol) => prints[symbol] is not null;

    /// <summary>Whether a factor has moved so far since the last step that a forecast cannot wait for the next.</summary>
    public bool HasJumped(StepPrices now, IDailyMoves daily) => market.Factors.Index().Any(each =>
        now.Prints[each.Index] is { } print
        && (prints[each.Index]?.Latest ?? each.Item.DayBase) is { } before
        && before.Price != print.Price
        && Math.Abs(each.Item.Move(before, print)) > LeastJump * daily.Volatility(each.Index));

    /// <summary>By factor, the standard deviation of the move that it has missed while it follows a peer. Else 0.</summary>
    public double[] Lags(IDailyMoves daily) => [.. prints.Select((_, symbol) => Time is { } time ? daily.Volatility(symbol) * Math.Sqrt(day.Lag(symbol, time)) : 0)];

    /// <summary>Asks about the prices that it doubts. Gives, by factor, the number of its trading days since the last bar, today included.</summary>
    public int[] Take(StepPrices step, IDailyMoves daily)
    {
        var passed = Passed(step);
        day.Take(Note(step, passed), step.Time, daily);
        foreach (var (factor, today) in market.Factors.Zip(prints))
        {
            if (today is not null && factor is { First: not null, DayBase: { } close })
            {
                factor.Log.Ask(close, today.Latest, factor.Move(close, today.Latest), today.Days);
            }
        }

        return passed;
    }

    /// <summary>Takes a step of a history.</summary>
    public void Remember(StepPrices step, IDailyMoves daily) => day.Remember(Note(step, Passed(step)), step.Time, daily);

    /// <summary>Before the market closes the bar, takes its last step.</summary>
    public void TakeClose(StepPrices close, IDailyMoves daily)
    {
        if (Time is not null)
        {
            Remember(close, daily);
        }
    }

    /// <summary>After the market has closed the bar.</summary>
    public void Close(StepPrices close, Observation seen)
    {
        day.Close(close.Time, seen.Passed);
        Array.Clear(prints);
        Time = null;
        Revision++;
    }

    /// <summary>An action or a corrected close has changed what today's prices mean.</summary>
    public void Restate()
    {
        foreach (var (symbol, factor) in market.Factors.Index())
        {
            if (prints[symbol] is { } today && factor.Preview(today.Latest, today.Days) is var (move, isBelieved))
            {
                day.Restate(symbol, move / Math.Sqrt(today.Days), isBelieved);
            }
        }

        Revision++;
    }

    /// <summary>A past close was not what it seemed.</summary>
    public void ForgetShock(int symbol) => day.ForgetShock(symbol);

    public void Forget(int symbol)
    {
        day.Forget(symbol);
        prints[symbol] = null;
        Revision++;
    }

    public DayWatchState Save() => new(day.Save(), [.. prints], Time);

    private int[] Passed(StepPrices step) => market.Preview(step.AsBar()).Passed;

    private StepMove?[] Note(StepPrices step, int[] passed)
    {
        (var moves, prints) = Read(step, passed);
        foreach (var (factor, today) in market.Factors.Zip(prints))
        {
            if (today is { HasCrept: true } && factor.DayBase is { } close)
            {
                factor.Log.Affirm(close.Time);
            }
        }

        Time = step.Time;
        Revision++;
        return moves;
    }

    private (StepMove?[] Moves, StepPrints?[] Prints) Read(StepPrices step, int[] passed)
    {
        var moves = new StepMove?[prints.Length];
        StepPrints?[] after = [.. prints];
        foreach (var (symbol, factor) in market.Factors.Index())
        {
            var days = factor.Log.Missed.Bars + passed[symbol];
            if (step.Prints[symbol] is { } print && StepPrints.Next(prints[symbol], factor, print, days) is { } next)
            {
                (after[symbol], moves[symbol]) = next;
            }
        }

        return (moves, after);
    }
}

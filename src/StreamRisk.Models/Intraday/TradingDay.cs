using StreamRisk.Models.Baselines;

namespace StreamRisk.Models.Intraday;

/// <param name="AtClose">What was known at the last close.</param>
/// <param name="Implied">The move since its last price that its peers imply.</param>
internal sealed record SymbolDayState(SymbolDay Day, RealisedVolatility AtClose, DayProfileState Profile, double Implied = 0)
{
    public static SymbolDayState New(bool hasSessions) => new(new(default), default, DayProfile.Prior(hasSessions));
}

/// <summary>What the prices within the day have taught of each symbol. A pure fold over steps and closes, which all models share.</summary>
internal sealed class TradingDay(IReadOnlyList<SymbolDayState> saved, TimeSpan step, bool hasSessions)
{
    // One price is a close, whenever it is stamped.
    private const int FewestPrices = 2;

    private static readonly TimeSpan LongestMove = TimeSpan.FromMinutes(90);

    private readonly double longest = (step > LongestMove ? step : LongestMove) / DayTime.Cell;
    private readonly SymbolDay[] days = [.. saved.Select(symbol => symbol.Day)];
    private readonly RealisedVolatility[] atClose = [.. saved.Select(symbol => symbol.AtClose)];
    private readonly DayProfile[] profiles = [.. saved.Select(symbol => new DayProfile(symbol.Profile))];
    private double[] implied = [.. saved.Select(symbol => symbol.Implied)];

    /// <summary>Whether a step since the last close has had a move.</summary>
    public bool HasBegun => Array.Exists(days, day => day.Today is not null);

    public DaySoFar[] AtClose() => Array.ConvertAll(atClose, realised => new DaySoFar(realised));

    /// <param name="at">The end of the last step.</param>
    public DaySoFar[] SoFar(DayTime at) => Of(days, implied, at);

    /// <summary>As it would be after a step. It changes nothing.</summary>
    public DaySoFar[] Supposing(IReadOnlyList<StepMove?> moves, DayTime at, IDailyMoves daily) =>
        Of([.. days.Select((_, symbol) => After(symbol, moves[symbol], at, daily))], ImpliedMoves.After(implied, moves, daily), at);

    /// <summary>The share of a symbol's usual day that lies before this time.</summary>
    public double Elapsed(int symbol, DayTime at) => profiles[symbol].Share(0, at);

    /// <summary>The share of its day through which a symbol has followed a peer, for want of a price.</summary>
    public double Lag(int symbol, DayTime at) => implied[symbol] == 0 ? 0 : Math.Max(Elapsed(symbol, at) - days[symbol].Elapsed, 0);

    /// <param name="moves">Null for a symbol without a price in the step.</param>
    public void Take(IReadOnlyList<StepMove?> moves, DayTime at, IDailyMoves daily)
    {
        implied = ImpliedMoves.After(implied, moves, daily);
        Remember(moves, at, daily);
    }

    /// <summary>Takes a step for which no forecast will be made.</summary>
    public void Remember(IReadOnlyList<StepMove?> moves, DayTime at, IDailyMoves daily)
    {
        for (var symbol = 0; symbol < days.Length; symbol++)
        {
            var before = days[symbol];
            days[symbol] = After(symbol, moves[symbol], at, daily);
            if (days[symbol].Changes > before.Changes && double.IsFinite(moves[symbol]!.Value.Step))
            {
                profiles[symbol].Note(before.Changed, at, moves[symbol]!.Value.Step);
            }
        }
    }

    /// <param name="passed">By symbol, the number of its trading days that this close ends.</param>
    public void Close(DayTime close, IReadOnlyList<int> passed)
    {
        for (var symbol = 0; symbol < days.Length; symbol++)
        {
            var day = days[symbol];
            if (day.Prices >= FewestPrices)
            {
                var unseen = profiles[symbol].Share(day.Changed, close) + Math.Max(passed[symbol] - 1, 0);
                var move = day.IsBelieved ? day.Today!.Value + implied[symbol] : 0;
                days[symbol] = new(day.Realised.Faded(unseen).Shocked(move), Spike: day.Spike);
            }
            else
            {
                days[symbol] = new(atClose[symbol].Faded(passed[symbol]));
            }

            if (day.Changes >= FewestPrices)
            {
                profiles[symbol].Learn(close);
            }

            atClose[symbol] = days[symbol].Realised;
            profiles[symbol].BeginDay();
        }

        Array.Clear(implied);
    }

    /// <summary>Gives a symbol that has a price today another move since its last close.</summary>
    public void Restate(int symbol, double today, bool isBelieved) => days[symbol] = days[symbol] with { Today = today, IsBelieved = isBelieved };

    public void ForgetShock(int symbol)
    {
        days[symbol] = days[symbol] with { Realised = days[symbol].Realised with { Shock = 0 } };
        atClose[symbol] = atClose[symbol] with { Shock = 0 };
    }

    public void Forget(int symbol)
    {
        days[symbol] = new(default);
        atClose[symbol] = default;
        profiles[symbol] = new(DayProfile.Prior(hasSessions));
        implied[symbol] = 0;
    }

    public SymbolDayState[] Save() => [.. days.Select((day, symbol) => new SymbolDayState(day, atClose[symbol], profiles[symbol].Save(), implied[symbol]))];

    private SymbolDay After(int symbol, StepMove? move, DayTime at, IDailyMoves daily) =>
        move is { } moved ? days[symbol].Then(moved, at, profiles[symbol], longest, daily.Volatility(symbol)) : days[symbol];

    private DaySoFar[] Of(SymbolDay[] symbols, double[] follows, DayTime at) =>
    [
        .. symbols.Select((day, symbol) => follows[symbol] == 0
            ? new DaySoFar(day.Realised, day.Today, day.Elapsed, day.Today is not null)
            : new DaySoFar(day.Realised, (day.Today ?? 0) + follows[symbol], Elapsed(symbol, at), day.Today is not null)),
    ];
}

namespace StreamRisk.Models.Seasonality;

/// <summary>The <see cref="SeasonalFactors"/> of each calendar of a universe. They are kept apart, since a bar has another place in each one's day.</summary>
internal sealed class CalendarSeasons
{
    /// <summary>Stands for the name of the universe's own calendar.</summary>
    public const string Universe = "";

    private readonly string[] calendars;
    private readonly Dictionary<string, SeasonalFactors> factors;

    /// <param name="calendars">By symbol.</param>
    public CalendarSeasons(string[] calendars, Func<string, SeasonalState?> saved)
    {
        this.calendars = calendars;
        factors = calendars.Distinct().ToDictionary(calendar => calendar, calendar => new SeasonalFactors(calendars.Length, saved(calendar)));
    }

    /// <inheritdoc cref="SeasonalFactors.Factor"/>
    public double Factor(int symbol, BarSlot slot) => Of(symbol).Factor(symbol, slot);

    /// <inheritdoc cref="SeasonalFactors.Variance"/>
    public double Variance(int symbol, TradingSpan span) => Of(symbol).Variance(symbol, span);

    /// <inheritdoc cref="SeasonalFactors.Adjust"/>
    public void Adjust(long bar, Span<double> moves, ReadOnlySpan<TradingSpan> spans)
    {
        var own = new double[moves.Length];
        foreach (var (calendar, seasons) in factors)
        {
            for (var symbol = 0; symbol < own.Length; symbol++)
            {
                own[symbol] = calendars[symbol] == calendar ? moves[symbol] : double.NaN;
            }

            seasons.Adjust(bar, own, spans);
            for (var symbol = 0; symbol < own.Length; symbol++)
            {
                moves[symbol] = calendars[symbol] == calendar ? own[symbol] : moves[symbol];
            }
        }
    }

    /// <inheritdoc cref="SeasonalFactors.Amend"/>
    public void Amend(int symbol, long bar, double move, TradingSpan span) => Of(symbol).Amend(symbol, bar, move, span);

    public void Forget(int symbol)
    {
        int[] others = [.. Enumerable.Range(0, calendars.Length).Select(other => other == symbol ? -1 : other)];
        factors[calendars[symbol]] = new(calendars.Length, Of(symbol).Save()?.Rearranged(others));
    }

    /// <summary>By calendar, without those that have seen no time of day.</summary>
    public Dictionary<string, SeasonalState> Save()
    {
        Dictionary<string, SeasonalState> saved = [];
        foreach (var (calendar, seasons) in factors)
        {
            if (seasons.Save() is { } state)
            {
                saved[calendar] = state;
            }
        }

        return saved;
    }

    private SeasonalFactors Of(int symbol) => factors[calendars[symbol]];
}

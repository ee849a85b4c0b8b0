using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Engine.Tests.Steps;

/// <summary>
/// A market of two symbols that trades from 14:30 to 21:00 on weekdays. Returns are normal, at 1% a day, of whose variance a quarter
/// comes overnight. The desk has a history of closes alone.
/// </summary>
internal sealed class Floor
{
    public const int StepsADay = 78;
    public const double Volatility = 0.01;

    public static readonly TimeSpan Step = TimeSpan.FromMinutes(5);

    private static readonly Session[] Hours = [new(TimeSpan.FromHours(14.5), TimeSpan.FromHours(21))];

    private static readonly TradingCalendar Calendar = new(
        "weekdays", Hours, date => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? [] : Hours, local => DateTime.SpecifyKind(local, DateTimeKind.Utc));

    private readonly Rng random;
    private readonly double correlation;

    public Floor(UniverseSettings settings, ulong seed = 1, double correlation = 0.5, int days = 300)
    {
        random = new(seed);
        this.correlation = correlation;
        Desk = new(settings);
        List<Tick> history = [];
        var close = Desk.Start;
        for (var day = 0; day < days; day++)
        {
            close = settings.Schedule.After(close).End;
            Move(1);
            history.AddRange(True.Select((price, symbol) => new Tick(symbol, close, price, history.Count + symbol)).ToList());
        }

        Desk.Warm(history);
    }

    public Desk Desk { get; }

    /// <summary>The prices without bounce or fault.</summary>
    public double[] True { get; } = [100, 100];

    public Bar Today => Desk.Settings.Schedule.After(Desk.Now);

    public static UniverseSettings Settings(ModelKind kind = ModelKind.GasVine, params BookSettings[] books) => new()
    {
        Name = "u",
        Symbols = ["A", "B"],
        Schedule = new SessionSchedule(Calendar, BarLength.Day),
        Intraday = new(new SessionSchedule(Calendar, BarLength.Of(Step))),
        Books = books is [] ? [Money("a", 1e6, 0), Money("hedged", 1e6, -1e6)] : books,
        Model = new() { Kind = kind, Estimation = Estimation.Mle, Scenarios = 4096, Window = 300 },
        FilterBadPrints = false,
    };

    public static BookSettings Money(string name, double a, double b) =>
        Desk.Book(name, [.. new[] { ("A", a), ("B", b) }.Where(position => position.Item2 != 0)]) with { Rebalanced = true };

    public static double VarOf(Forecast forecast) => forecast.Risk[^1].Var;

    public double Var(string book = "a") => VarOf(Desk.Last(book));

    /// <summary>Ticks at the end of each of some steps, from 1 to <see cref="StepsADay"/>.</summary>
    /// <param name="quote">From the step, the symbol and its true price, its tick. NaN is none.</param>
    /// <param name="scale">Multiplies the true moves.</param>
    public Floor Trade(int first, int last, Func<int, int, double, double>? quote = null, double scale = 1)
    {
        for (var step = first; step <= last; step++)
        {
            Move(scale * scale * (0.75 / StepsADay + (step == 1 ? 0.25 : 0)));
            Desk.Tick(Today.Start + step * Step, [.. True.Select((price, symbol) => quote?.Invoke(step, symbol, price) ?? price)]);
        }

        return this;
    }

    /// <summary>Lets the step with the latest ticks end, and publishes.</summary>
    public Floor Show(int step)
    {
        Desk.Tick(Today.Start + step * Step + TimeSpan.FromSeconds(1), double.NaN, double.NaN).Refresh();
        return this;
    }

    public Floor Close()
    {
        var end = Today.End;
        Desk.Tick(end.AddSeconds(1), double.NaN, double.NaN).Now = end;
        return this;
    }

    public Floor Days(int count, Func<int, int, double, double>? quote = null, double scale = 1)
    {
        for (var day = 0; day < count; day++)
        {
            Trade(1, StepsADay, quote, scale).Close();
        }

        return this;
    }

    private void Move(double days)
    {
        var first = random.NextNormal();
        var second = correlation * first + Math.Sqrt(1 - correlation * correlation) * random.NextNormal();
        True[0] *= Math.Exp(Volatility * Math.Sqrt(days) * first);
        True[1] *= Math.Exp(Volatility * Math.Sqrt(days) * second);
    }
}

using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.Pricing.Instruments;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>What the ledger's worked examples share.</summary>
internal static class Examples
{
    /// <summary>No tick.</summary>
    public const double Silent = double.NaN;

    public static DateOnly Date(int day) => DateOnly.FromDateTime(Day(day));

    /// <summary>The midnight so many days after the desk's start.</summary>
    public static DateTime Day(int day) => Desk.Start.AddDays(day);

    /// <summary>The symbol A is in a currency that the symbol FX converts.</summary>
    public static UniverseSettings Abroad(this UniverseSettings settings, Instrument? instrument = null) =>
        settings with { Instruments = new Dictionary<string, SymbolSettings> { ["A"] = new(instrument ?? new Cash()) { Rates = [new("FX")] } } };

    /// <summary>Of the first symbol, dated from the desk's start on.</summary>
    public static IEnumerable<Tick> DailyHistory(params double[] closes) => closes.Select((close, day) => new Tick(0, Day(day), close));

    public static Desk Declare(this Desk desk, int day, double split = 1, double dividend = 0, double roll = 0, string symbol = "A") =>
        desk.Apply(new ActionDeclared(desk.Settings.ActionOn(symbol, Date(day)) with { Split = split, Dividend = dividend, Roll = roll }, desk.Record("actions")));

    /// <summary>Refreshes, and holds the book to a figure that was worked out by hand.</summary>
    public static void HasEarned(this Desk desk, double dayPnl, string book = "b") => Assert.Equal(dayPnl, desk.Refresh().Last(book).DayPnl ?? double.NaN, 1e-7);

    /// <inheritdoc cref="HasEarned"/>
    public static void IsWorth(this Desk desk, double value, string book = "b") => Assert.Equal(value, desk.Refresh().Last(book).Value ?? double.NaN, 1e-7);
}

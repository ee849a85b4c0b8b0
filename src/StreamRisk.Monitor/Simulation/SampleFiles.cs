using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.MarketData.Files;
using static System.FormattableString;

namespace StreamRisk.Monitor.Simulation;

/// <summary>
/// The files of the walk-through: four years of closes, a broker's statement, and the ticks of the next day, on which shares fall after
/// noon. The dates and the seed are fixed, so the manual's figures hold whenever they are written.
/// </summary>
internal sealed class SampleFiles
{
    private const string Notice = "# SIMULATED by streamrisk init --sample. No price or position here is real.";

    // A bar of the simulated market moves about a tenth as far as a day does.
    private const double DayInBars = 9;

    private const int SessionMinutes = 390, FallBegins = 180, FallMinutes = 150;
    private const double Fall = 0.075;
    private const double Cash = 25_000;

    private static readonly DateOnly FirstDay = new(2021, 3, 15), LastDay = new(2025, 3, 13);

    private static readonly Asset[] Assets =
    [
        new("SIMBANK", "Simulated Bank", Follows: "BANK1", Start: 48, Beta: 1.3, Quantity: 6000),
        new("SIMTECH", "Simulated Software", Follows: "TECH1", Start: 185, Beta: 1.4, Quantity: 2000),
        new("SIMAUTO", "Simulated Motors", Follows: "TECH2", Start: 92, Beta: 1.1, Quantity: 2500, Currency: "EUR"),
        new("SIMGOLD", "Simulated Gold Fund", Follows: "GOLD", Start: 190, Beta: -0.1, Quantity: 1000),
        new("SIMINDEX", "Simulated Index Fund", Follows: "INDEX", Start: 450, Beta: 1, Quantity: -300),
        new("EURUSD", "", Follows: "BOND", Start: 1.1, Beta: 0, Quantity: 0),
    ];

    private readonly SimulatedMarket market = new(seed: 3);
    private readonly IBarSchedule schedule = NewYork.Market.Schedule(BarLength.Day);
    private readonly double[] prices = [.. Assets.Select(asset => asset.Start)];

    private SampleFiles()
    {
    }

    public static IReadOnlyList<string> Names { get; } = ["prices.csv", "positions.csv", "today.csv"];

    public static void Write(string folder)
    {
        Directory.CreateDirectory(folder);
        var sample = new SampleFiles();
        sample.WriteCloses(Path.Combine(folder, Names[0]));
        sample.WriteStatement(Path.Combine(folder, Names[1]));
        sample.WriteTicks(Path.Combine(folder, Names[2]));
    }

    private static CsvWriter Create(string path, params IEnumerable<string> header)
    {
        var writer = new StreamWriter(path);
        writer.Write($"{Notice}\n");
        return new(writer, header);
    }

    private void WriteCloses(string path)
    {
        using var file = Create(path, Assets.Select(asset => asset.Symbol).Prepend("Date"));
        for (var day = FirstDay; day <= LastDay; day = day.AddDays(1))
        {
            if (schedule.TradesOn(day))
            {
                Move(days: 1, fall: 0);
                file.Row([Invariant($"{day:yyyy-MM-dd}"), .. Assets.Select((_, symbol) => (object)Quote(symbol))]);
            }
        }
    }

    private void WriteStatement(string path)
    {
        using var file = Create(path, "Symbol", "Description", "Quantity", "Price", "Market Value", "Currency");
        foreach (var (symbol, asset) in Assets.Index().Where(each => each.Item.Quantity != 0))
        {
            file.Row(asset.Symbol, asset.Name, asset.Quantity, Quote(symbol), Math.Round(asset.Quantity * Quote(symbol), 2), asset.Currency);
        }

        file.Row("Cash", "", null, null, Cash, "USD");
    }

    private void WriteTicks(string path)
    {
        using var file = Create(path, "time", "symbol", "price");
        var open = schedule.CloseOf(LastDay.AddDays(1)).AddMinutes(-SessionMinutes);
        for (var minute = 1; minute <= SessionMinutes; minute++)
        {
            Move(days: 1.0 / SessionMinutes, fall: minute is > FallBegins and <= FallBegins + FallMinutes ? Fall / FallMinutes : 0);
            foreach (var (symbol, asset) in Assets.Index())
            {
                file.Row(open.AddMinutes(minute), asset.Symbol, Quote(symbol));
            }
        }
    }

    private double Quote(int symbol) => Math.Round(prices[symbol], prices[symbol] < 10 ? 4 : 2);

    private void Move(double days, double fall)
    {
        double[] before = [.. market.Prices];
        market.Step();
        foreach (var (symbol, asset) in Assets.Index())
        {
            var source = SimulatedMarket.Symbols.ToList().IndexOf(asset.Follows);
            prices[symbol] *= Math.Exp(DayInBars * Math.Sqrt(days) * Math.Log(market.Prices[source] / before[source]) - asset.Beta * fall);
        }
    }

    /// <param name="Follows">The symbol of the simulated market whose moves it takes.</param>
    /// <param name="Beta">Its share of the fall.</param>
    private sealed record Asset(string Symbol, string Name, string Follows, double Start, double Beta, int Quantity, string Currency = "USD");
}

using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Timeline;

namespace StreamRisk.Engine.Tests.Refits;

/// <summary>Ten units of each kind of foreign instrument in a dollar universe, against what an account in that currency would show.</summary>
public class ForeignInstrumentTests
{
    private const string Symbols = "EURUSD USDJPY EURJPY FDAX SAP POWER";
    private static readonly DateTime Today = Utc("2024-05-10");
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);
    private static readonly RateStep[] Euros = [new("EURUSD")];
    private static readonly RateStep[] Yen = [new("USDJPY", Inverted: true)];

    private static readonly UniverseSettings Dollars = Minutes(Symbols, [.. Symbols.Split(' ').Select(symbol => Book(symbol, (symbol, 10)))]) with
    {
        Schedule = EveryDay,
        Model = new() { Kind = ModelKind.Hs },
        Stresses = [new("all", new Dictionary<string, double> { ["EURUSD"] = -0.1, ["USDJPY"] = 0.05, ["FDAX"] = -0.2, ["SAP"] = -0.3, ["POWER"] = -0.5 })],
        Instruments = new Dictionary<string, SymbolSettings>
        {
            ["EURUSD"] = new(new CurrencyPair()),
            ["USDJPY"] = new(new CurrencyPair()) { Rates = Yen },
            ["EURJPY"] = new(new CurrencyPair()) { Rates = Yen },
            ["FDAX"] = new(new Future(25)) { Rates = Euros },
            ["SAP"] = new(new Cash()) { Rates = Euros },
            ["POWER"] = new(new Future(24)) { Rates = Euros, Moves = Movement.Absolute },
        },
    };

    private static readonly Quotes[] Days = Walk(251);
    private static readonly Timeline Run = new Timeline(Dollars).History(Through(Today - Day, 250, Day), left => Days[^(left + 2)].All).Close(Today, Days[^1].All);

    public static TheoryData<string> Held { get; } = [.. Symbols.Split(' ')];

    [Theory]
    [MemberData(nameof(Held))]
    public void Its_PnL_is_that_of_the_account(string symbol) => AssertNear(Gain(symbol, Days[^2], Days[^1]), Run.Last(symbol).Pnl!.Value, 1e-10);

    [Theory]
    [MemberData(nameof(Held))]
    public void Its_historical_VaR_is_that_of_the_account_on_each_past_days_moves(string symbol)
    {
        var losses = Days.Zip(Days[1..], (from, to) => -Gain(symbol, Days[^1], Days[^1].Moved(from, to))).Order().ToList();

        // The 99% quantile of 250 lies at the place 0.99 × 249 = 246.51.
        AssertNear(0.49 * losses[246] + 0.51 * losses[247], Run.Var(symbol), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Held))]
    public void Its_stress_is_that_of_the_account_at_the_shocked_prices(string symbol)
    {
        var now = Days[^1];
        var shocked = new Quotes(0.9 * now.EurUsd, 1.05 * now.UsdJpy, now.EurJpy, 0.8 * now.Dax, 0.7 * now.Sap, now.Power - 0.5 * Math.Abs(now.Power));
        AssertNear(Gain(symbol, now, shocked), Run.Last(symbol).Stresses![0].Pnl!.Value, 1e-10);
    }

    [Fact]
    public void An_unchanged_foreign_future_loses_nothing_when_its_currency_falls()
    {
        var timeline = new Timeline(Dollars).Close(Today, 1.1, 150, 165, 20_000, 100, -5).Close(Today + Day, 1.078, 150, 165, 20_000, 100, -5);
        Assert.Equal(0, timeline.Last("FDAX").Pnl);
        Assert.Equal(0, timeline.Last("FDAX").Value);
    }

    [Fact]
    public void A_million_dollars_against_yen_lose_three_million_yen_from_150_to_147()
    {
        var timeline = new Timeline(Dollars with { Books = [Book("b", ("USDJPY", 1_000_000))] }).Close(Today, None, 150).Close(Today + Day, None, 147);
        Assert.Equal(-20_408.16, timeline.Last("b").Pnl!.Value, 0.005);
        Assert.Equal(1_000_000, timeline.Last("b").Value!.Value, 1e-6);
    }

    private static void AssertNear(double expected, double actual, double share) => Assert.Equal(expected, actual, 1e-12 + share * Math.Abs(expected));

    /// <summary>A pair is its two cash legs, a future its margin account, and a share its worth.</summary>
    private static double Gain(string symbol, Quotes from, Quotes to) => symbol switch
    {
        "EURUSD" => 10 * to.EurUsd - 10 * from.EurUsd,
        "USDJPY" => 10 - 10 * from.UsdJpy / to.UsdJpy,
        "EURJPY" => (10 * to.EurJpy - 10 * from.EurJpy) / to.UsdJpy,
        "FDAX" => 250 * (to.Dax - from.Dax) * to.EurUsd,
        "SAP" => 10 * to.Sap * to.EurUsd - 10 * from.Sap * from.EurUsd,
        _ => 240 * (to.Power - from.Power) * to.EurUsd,
    };

    private static Quotes[] Walk(int days)
    {
        var random = new Rng(1);
        double Step(double price) => price * Math.Exp(0.02 * random.NextNormal());
        var quotes = new Quotes(1.1, 150, 165, 20_000, 180, -40);
        return [.. Enumerable.Range(0, days).Select(_ => quotes = new(
            Step(quotes.EurUsd), Step(quotes.UsdJpy), Step(quotes.EurJpy), Step(quotes.Dax), Step(quotes.Sap), quotes.Power + random.NextNormal()))];
    }

    private sealed record Quotes(double EurUsd, double UsdJpy, double EurJpy, double Dax, double Sap, double Power)
    {
        public double[] All => [EurUsd, UsdJpy, EurJpy, Dax, Sap, Power];

        /// <summary>After moving as the market did between two other days.</summary>
        public Quotes Moved(Quotes from, Quotes to) => new(
            EurUsd * to.EurUsd / from.EurUsd,
            UsdJpy * to.UsdJpy / from.UsdJpy,
            EurJpy * to.EurJpy / from.EurJpy,
            Dax * to.Dax / from.Dax,
            Sap * to.Sap / from.Sap,
            Power + to.Power - from.Power);
    }
}

using StreamRisk.Configuration;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;

namespace StreamRisk.Tests.Configuration;

/// <summary>A universe with each kind of factor, to which a test adds its instruments.</summary>
internal static class Desk
{
    public const string Call = "GOOG  110618C00500000";
    public const string Put = "underlying: SPX, right: put, strike: 4000, expiry: 2023-06-16";
    public const string Note = "curve: ust, maturity: 2030-05-15";

    /// <param name="instrument">Stands on line 5.</param>
    public static string Yaml(string instrument = "", string books = "{}", string more = "") => $$"""
        symbols: [SPX, GOOG, ES, CL, VOD, EURUSD, GBPUSD, VIX, US2Y, US10Y, OAS]
        bar: 1d
        books: {{books}}
        instruments:
          {{instrument}}
          ES: { type: future, multiplier: 50 }
          CL: { type: future, multiplier: 1000, moves: absolute }
          VOD: { currency: GBp }
          VIX: { type: volatility, unit: percent }
          US2Y: { type: rate, unit: percent }
          US10Y: { type: rate, unit: percent }
        curves:
          ust: { quotes: par, tenors: { 10Y: US10Y, 2Y: US2Y } }
        {{more}}
        """;

    public static MonitorSettings Load(string instrument = "", string books = "{}", string more = "") => Configs.Load(Yaml(instrument, books, more));

    public static UniverseSettings Universe(string instrument = "", string books = "{}") => Load(instrument, books).Universes[0].Settings;

    public static string Error(string instrument = "", string books = "{}", string more = "") => Assert.Throws<InputException>(() => Load(instrument, books, more)).Message;

    public static OptionTerms Option(string keys) => (OptionTerms)Universe($"X: {{ type: option, {keys} }}").Derived["X"];

    public static BondTerms Bond(string keys) => (BondTerms)Universe($"X: {{ type: bond, {keys} }}").Derived["X"];
}

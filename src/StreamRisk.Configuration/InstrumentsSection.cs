using StreamRisk.Configuration.Currencies;
using StreamRisk.Configuration.Yaml;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

internal static class InstrumentsSection
{
    public static List<InstrumentTerms> Read(Setting setting, IReadOnlySet<string> symbols, Schedules schedules) =>
        setting.Entries().ConvertAll(entry => Terms(entry, symbols, schedules));

    public static string Currency(Setting setting) => Quoted(setting) is { InHundredths: false } currency ? currency.Code : throw NoCurrency(setting);

    private static InstrumentTerms Terms(Setting setting, IReadOnlySet<string> symbols, Schedules schedules)
    {
        var symbol = Symbols.Among(symbols, setting, setting.Name);
        var instrument = setting.Section("type", "multiplier", "currency", "moves", "calendar", "fx", "fxInverted");
        if (instrument["fx"] is { } rate)
        {
            Symbols.Among(symbols, rate, rate.Word());
        }
        else if (instrument["fxInverted"] is { } needless)
        {
            throw needless.Error("this needs fx, the symbol of the rate.");
        }

        return new(symbol)
        {
            Type = instrument["type"]?.OneOf(InstrumentKinds.ByName.Keys),
            Currency = instrument["currency"] is { } currency ? new(Quoted(currency), currency.Place) : null,
            Multiplier = instrument["multiplier"] is { } multiplier ? new(multiplier.Positive(), multiplier.Place) : null,
            Moves = instrument["moves"] is { } moves ? new(moves.OneOf<Movement>(), moves.Place) : null,
            Schedule = instrument["calendar"] is { } calendar ? schedules.Of(calendar) : null,
            Fx = instrument["fx"],
            FxInverted = instrument["fxInverted"]?.Flag(),
        };
    }

    private static QuoteCurrency Quoted(Setting setting) => QuoteCurrency.Parse(setting.Word()) ?? throw NoCurrency(setting);

    private static InputException NoCurrency(Setting setting) =>
        setting.Error($"{setting.Shown} is not a currency. Give a code such as USD or EUR.");
}

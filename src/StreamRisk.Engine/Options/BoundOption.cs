using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Rates;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Curves;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Options;

/// <summary>An option's terms, with the factors that they name.</summary>
/// <param name="Expiry">In <see cref="MarketTime"/>.</param>
/// <param name="VolatilityFactor">Null unless its terms name a symbol.</param>
internal sealed record BoundOption(OptionTerms Terms, OptionContract Contract, int Underlying, DateTime Expiry, RateInput Rate, RateInput Yield, int? VolatilityFactor)
{
    /// <summary>Null if the terms name something that the universe does not have.</summary>
    public static BoundOption? Of(OptionTerms terms, UniverseSettings settings, Market market, RateSources rates)
    {
        int? Find(string? symbol) => symbol is not null && market.Symbols.TryGetValue(symbol, out var factor) ? factor : null;

        var volatility = Find(terms.Volatility?.Name);
        if (Find(terms.Underlying) is not { } underlying || rates.Of(terms.Rate) is not { } rate || rates.Of(terms.Yield) is not { } yield
            || (volatility is null && terms.Volatility?.Name is not null))
        {
            return null;
        }

        var model = settings.Of(terms.Underlying) switch
        {
            { Moves: Movement.Absolute } => OptionModel.Bachelier,
            { Instrument: Future } => OptionModel.Black76,
            { Instrument: CurrencyPair } => OptionModel.GarmanKohlhagen,
            _ => OptionModel.BlackScholesMerton,
        };
        var expiry = MarketTime.EndOf(terms.Expiry, market.Factors[underlying].Calendar);
        return new(terms, new(model, terms.Right, terms.Style, terms.Strike), underlying, expiry, rate, yield, volatility);
    }

    public double YearsFrom(DateTime time) => (Expiry - time).TotalDays / ZeroCurve.DaysInAYear;
}

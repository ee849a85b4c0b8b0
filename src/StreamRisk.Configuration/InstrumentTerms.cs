using StreamRisk.Configuration.Currencies;
using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

/// <summary>A value, and the place where the user gave it: a key of the configuration, or a line of a positions file.</summary>
internal sealed record Stated<T>(T Value, string Place)
{
    public InputException Error(string cause) => new(Sentence(cause));

    public string Sentence(string cause) => $"{Place}: {cause}";
}

/// <summary>What the user has said of one symbol. What is null was not said.</summary>
internal sealed record InstrumentTerms(string Symbol)
{
    public string? Type { get; init; }

    /// <summary>By its type or, without one, by the keys that name it.</summary>
    public FactorKind Kind { get; init; }

    /// <summary>Of a rate or a volatility.</summary>
    public double? Unit { get; init; }

    /// <summary>The key that says what the options on it share.</summary>
    public Setting? Options { get; init; }

    public Stated<QuoteCurrency>? Currency { get; init; }

    /// <summary>Whether only a positions file gave the currency.</summary>
    public bool CurrencyIsFromTable { get; init; }

    public Stated<double>? Multiplier { get; init; }

    public Stated<Movement>? Moves { get; init; }

    public IBarSchedule? Schedule { get; init; }

    /// <summary>The key that names the symbol of its rate.</summary>
    public Setting? Fx { get; init; }

    public bool? FxInverted { get; init; }

    /// <summary>The currencies in its name, if it is spelled as a pair. <c>type: cash</c> says that the likeness is chance.</summary>
    public PairName? Pair => Type == "cash" || Kind != FactorKind.Price ? null : PairName.Of(Symbol, IsoCurrencies.Codes);

    /// <summary>With what a row of a positions file says of the symbol.</summary>
    public InstrumentTerms With(InstrumentTerms row) => WithCurrency(row.Currency).WithMultiplier(row.Multiplier);

    private InstrumentTerms WithCurrency(Stated<QuoteCurrency>? listed)
    {
        // Statements list a pair under either of its currencies, and a share that is quoted in pence under pounds.
        if (listed is null || listed.Value.Code == Pair?.First || listed.Value.Code == Pair?.Second)
        {
            return this;
        }

        if (Currency is null)
        {
            return this with { Currency = listed, CurrencyIsFromTable = true };
        }

        return listed.Value == Currency.Value || listed.Value == new QuoteCurrency(Currency.Value.Code)
            ? this
            : throw listed.Error($"the currency of {Symbol} is {listed.Value} here, but {Currency.Value} in {Currency.Place}. Correct one of them.");
    }

    private InstrumentTerms WithMultiplier(Stated<double>? listed)
    {
        if (listed is null || Multiplier is null)
        {
            return this with { Multiplier = Multiplier ?? listed };
        }

        return listed.Value == Multiplier.Value
            ? this
            : throw listed.Error(FormattableString.Invariant(
                $"the multiplier of {Symbol} is {listed.Value} here, but {Multiplier.Value} in {Multiplier.Place}. Correct one of them."));
    }
}

using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Markets;
using static System.FormattableString;

namespace StreamRisk.Configuration;

/// <summary>Reads the volatilities, rates and spreads that go into a price: each a number, or the name of what quotes it.</summary>
internal sealed class PricingInputs(UniverseSettings universe)
{
    // Without a percent sign, these are more likely percentages than decimals.
    private const double VolatilityInDoubt = 2;
    private const double VolatilityInError = 4;
    private const double LeastUsualVolatility = 0.01;
    private const double RateInDoubt = 0.125;
    private const double RateInError = 0.5;
    private const double CouponInError = 0.25;

    private readonly HashSet<string> symbols = [.. universe.Symbols];

    public static double Coupon(Setting setting) =>
        Yield(setting, CouponInError) is >= 0 and var coupon ? coupon : throw setting.Error($"{setting.Shown} must not be below zero.");

    /// <param name="moves">Of the underlying. Where that moves absolutely, so does the option's model.</param>
    public InputSource Volatility(Setting setting, Movement moves)
    {
        if (NamesSymbol(setting, FactorKind.Volatility))
        {
            return moves == Movement.Absolute && universe.Of(setting.Word()).Unit != 1
                ? throw setting.Error($"the underlying moves absolutely, so its volatility is in the units of its price, and {setting.Word()} is in percent. Name another.")
                : new(Name: setting.Word());
        }

        var isPercentage = setting.Word().EndsWith('%');
        var volatility = isPercentage ? setting.Fraction() : Values.Parse(setting.Word()) ?? throw Unknown(setting, "a symbol", symbols);
        if (volatility <= 0)
        {
            throw setting.Error($"{setting.Shown} must be above zero.");
        }

        if (moves == Movement.Absolute)
        {
            return isPercentage
                ? throw setting.Error("the underlying moves absolutely, so its volatility is in the units of its price, and no percentage. Write 25 for 25 points in a year.")
                : new(volatility);
        }

        if (volatility < LeastUsualVolatility)
        {
            setting.Warn(Invariant($"{setting.Shown} is a volatility of {100 * volatility:G6}% a year, which few markets have. For 20%, write 20% or 0.2."));
        }

        return new(isPercentage ? volatility : Plausible(setting, volatility, VolatilityInDoubt, VolatilityInError));
    }

    public InputSource Rate(Setting setting) => universe.Curves.ContainsKey(setting.Word()) || NamesSymbol(setting, FactorKind.Rate)
        ? new(Name: setting.Word())
        : new(IsNumber(setting) ? Yield(setting, RateInError) : throw Unknown(setting, "a curve or a symbol", universe.Curves.Keys.Concat(symbols)));

    public InputSource Spread(Setting setting) => NamesSymbol(setting, FactorKind.Rate)
        ? new(Name: setting.Word())
        : new(IsNumber(setting) ? Yield(setting, RateInError) : throw Unknown(setting, "a symbol", symbols));

    private static bool IsNumber(Setting setting) => setting.Word().EndsWith('%') || (BasisPoints(setting) ?? Values.Parse(setting.Word())) is not null;

    private static double? BasisPoints(Setting setting) =>
        setting.Word().ToLowerInvariant() switch { [.. var digits, 'b', 'p'] => digits, [.. var digits, 'b', 'p', 's'] => digits, _ => null } is { } count
            ? Values.Parse(count) / 10_000
            : null;

    private static double Yield(Setting setting, double inError) =>
        BasisPoints(setting) ?? (setting.Word().EndsWith('%') ? setting.Fraction() : Plausible(setting, setting.Number(), RateInDoubt, inError));

    private static double Plausible(Setting setting, double number, double inDoubt, double inError)
    {
        var doubt = Invariant($"{setting.Shown} is read as a decimal, and so means {100 * number:G6}%. For {number:G6}%, write {number:G6}% or {number / 100:0.########}.");
        if (Math.Abs(number) >= inError)
        {
            throw setting.Error(Invariant($"{doubt} If it is meant, write {100 * number:G6}%."));
        }

        if (Math.Abs(number) >= inDoubt)
        {
            setting.Warn(doubt);
        }

        return number;
    }

    private static InputException Unknown(Setting setting, string other, IEnumerable<string> names) =>
        setting.Error($"{setting.Shown} is neither a number nor {other}. {Spelling.Suggest(setting.Word(), names)}");

    private bool NamesSymbol(Setting setting, FactorKind kind)
    {
        var name = setting.Word();
        return symbols.Contains(name) && universe.Of(name).Kind is var actual && actual != kind
            ? throw setting.Error($"{name} is {actual.Noun()}, and not {kind.Noun()}. Give it type: {kind.ToString().ToLowerInvariant()} under instruments, or name another.")
            : symbols.Contains(name);
    }
}

using System.Text.Json.Serialization;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Settings;

/// <summary>An input of a price: the symbol or the curve of this name or, without a name, a fixed decimal such as 0.04.</summary>
internal readonly record struct InputSource(double Number = 0, string? Name = null);

/// <summary>An instrument that is priced from factors, and is no factor itself.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(OptionTerms), "option")]
[JsonDerivedType(typeof(BondTerms), "bond")]
internal abstract record DerivedTerms
{
    /// <summary>The date after whose close nothing is left of it.</summary>
    public abstract DateOnly LastDay { get; }

    /// <summary>Why it cannot have been traded at this price. Null if it can.</summary>
    public abstract string? FaultOf(double price);
}

/// <summary>Its premium is in the currency of its underlying, and its model follows from what that is.</summary>
/// <param name="Underlying">A symbol.</param>
/// <param name="Expiry">The last day on which it trades.</param>
/// <param name="Multiplier">Units of its currency for one point of its premium.</param>
internal sealed record OptionTerms(string Underlying, OptionRight Right, double Strike, DateOnly Expiry, ExerciseStyle Style, double Multiplier) : DerivedTerms
{
    public override DateOnly LastDay => Expiry;

    /// <summary>A number or a symbol. Null: from the quotes of the options on its underlying.</summary>
    public InputSource? Volatility { get; init; }

    /// <summary>A number, a curve or a symbol.</summary>
    public InputSource Rate { get; init; }

    /// <summary>The dividend yield or the foreign rate, likewise.</summary>
    public InputSource Yield { get; init; }

    /// <summary>If it expires in the money, its holder gets the underlying. Otherwise it is settled in cash.</summary>
    public bool Delivers { get; init; }

    public override string? FaultOf(double price) => price < 0 ? "the premium of an option is expected, which is not below zero, even for a sale." : null;
}

/// <summary>For a face value of 1.</summary>
/// <param name="Frequency">As for <see cref="Bond"/>.</param>
internal sealed record BondTerms(string Curve, DateOnly Maturity, double Coupon, int Frequency, DayCount DayCount) : DerivedTerms
{
    // A price beyond these is for a face value of 1, or is the whole amount.
    private const double LeastCouponBondPrice = 2;
    private const double GreatestPrice = 500;

    public override DateOnly LastDay => Maturity;

    /// <summary>When interest first runs. Null: every period is whole.</summary>
    public DateOnly? Issue { get; init; }

    /// <summary>Over the curve's zero rates: a number or a symbol.</summary>
    public InputSource Spread { get; init; }

    /// <inheritdoc cref="SymbolSettings.Rates"/>
    public IReadOnlyList<RateStep>? Rates { get; init; } = [];

    public override string? FaultOf(double price) =>
        price <= (Coupon > 0 ? LeastCouponBondPrice : 0) || price > GreatestPrice ? "the clean price of a bond is expected, for a face value of 100, such as 98.5." : null;

    public bool Equals(BondTerms? other) => other is not null
        && (Curve, Maturity, Coupon, Frequency, DayCount, Issue, Spread) == (other.Curve, other.Maturity, other.Coupon, other.Frequency, other.DayCount, other.Issue, other.Spread)
        && (Rates is null ? other.Rates is null : other.Rates?.SequenceEqual(Rates) == true);

    public override int GetHashCode() => HashCode.Combine(Curve, Maturity, Coupon);
}

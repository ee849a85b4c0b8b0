using StreamRisk.Engine.Factors;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Derived;

/// <summary>An instrument that is priced from factors: a pure function from their prices and a time to points of its own price.</summary>
internal abstract class DerivedInstrument
{
    /// <summary>The symbol or the curve under which its Greeks are added up.</summary>
    public abstract string Underlying { get; }

    /// <summary>All that its price may depend on.</summary>
    public abstract int[] Factors { get; }

    /// <summary>Those of them whose trading time is its own.</summary>
    public abstract int[] Drivers { get; }

    /// <summary>The same object for the same prices, while they are recent.</summary>
    public abstract Appraisal At(PricesAt prices);

    /// <summary>Whether it has expired or matured.</summary>
    public abstract bool IsSettledAt(PricesAt prices);

    /// <summary>Its price as the market quotes it. NaN if that is unknown.</summary>
    /// <param name="isExercised">It is given up for what it is worth if exercised.</param>
    public abstract double QuoteAt(PricesAt prices, bool isExercised);

    /// <summary>Of a trade at a price that is quoted so.</summary>
    /// <param name="traded">The time that the trade named, where its place among the prices is another.</param>
    public abstract Mark MarkOfTrade(PricesAt prices, double quoted, DateTime traded);
}

using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Derived;

/// <summary>What moves a P&amp;L.</summary>
internal enum RiskKind
{
    Price,
    Volatility,
    Rate,
    Spread,
    Fx,
    Time,
}

/// <summary>Hears of the part of a P&amp;L, in each scenario, that one kind of factor makes.</summary>
internal delegate void PartFound(RiskKind kind, ReadOnlySpan<float> pnl);

/// <summary>
/// An option or a bond at one set of prices: what it is worth, and what it would be worth at others. Amounts are in points of its price.
/// This base is worth what it is worth whatever happens, as a bond is that has matured.
/// </summary>
internal class Appraisal(double price, double income)
{
    /// <summary>NaN if it cannot be priced.</summary>
    public double Price { get; } = price;

    /// <inheritdoc cref="Pricing.Markets.Mark.Income"/>
    public double Income { get; } = income;

    /// <summary>One of <see cref="NoteKinds"/>, and a sentence. Null if there is nothing to say.</summary>
    public (string Kind, string Text)? Note { get; init; }

    /// <summary>Those whose prices it rests on.</summary>
    public virtual int[] Factors => [];

    /// <summary>The factor whose volatility its risk is most nearly in proportion to.</summary>
    public virtual int? Leading => null;

    /// <summary>What makes the part of its P&amp;L that <see cref="Split"/> does not name.</summary>
    public virtual RiskKind Kind => RiskKind.Price;

    /// <summary>Null once it is settled.</summary>
    public virtual Sensitivities? Greeks => null;

    public virtual IReadOnlyList<TenorDv01> Tenors => [];

    public static Appraisal Unpriced(string why) => new(double.NaN, 0) { Note = (NoteKinds.Unpriced, why) };

    public virtual bool IsCoveredBy(FactorScenarios scenarios) => true;

    /// <summary>Says which of its factors takes its moves from another. Null if none does.</summary>
    public virtual string? BorrowingIn(FactorScenarios scenarios) => null;

    /// <summary>Writes its P&amp;L in each scenario.</summary>
    public virtual void Revalue(FactorScenarios scenarios, Span<float> pnl) => pnl.Clear();

    public virtual void Split(FactorScenarios scenarios, PartFound found)
    {
        // Nothing moves it.
    }

    /// <summary>NaN if a move that matters is unknown.</summary>
    public virtual double GainIn(Shock shock) => 0;
}

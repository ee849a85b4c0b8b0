namespace StreamRisk.Contracts;

/// <summary>Amounts of the universe's currency, which add up over positions and over underlyings.</summary>
/// <param name="Delta">The exposure to the underlying that gains as much in a small move.</param>
/// <param name="Gamma">What a rise of 1% in the underlying adds to <paramref name="Delta"/>, at today's price.</param>
/// <param name="Vega">The gain for one point more of implied volatility.</param>
/// <param name="Theta">The gain in one calendar day in which nothing moves.</param>
/// <param name="Dv01">The gain if all zero rates fall by one basis point.</param>
public sealed record Sensitivities(double Delta, double Gamma, double Vega, double Theta, double Dv01);

/// <summary>Of a book's positions in one symbol and in the options on it, or of its bonds on one curve.</summary>
public sealed record UnderlyingSensitivities(string Underlying, Sensitivities Greeks)
{
    /// <summary>The quantity of the underlying that has this delta. Null for a curve.</summary>
    public double? Quantity { get; init; }

    /// <summary>For a curve: the DV01 of each tenor's zero rate alone.</summary>
    public IReadOnlyList<TenorDv01>? Tenors { get; init; }
}

public sealed record TenorDv01(string Tenor, double Dv01);

/// <summary>The part of a book's VaR and ES that comes from one kind of factor.</summary>
/// <param name="Kind"><c>price</c>, <c>volatility</c>, <c>rate</c>, <c>spread</c>, <c>fx</c> or <c>time</c>.</param>
public sealed record FactorContribution(string Kind, double Var, double Es);

/// <summary>What a reader of the figures must know of one instrument.</summary>
/// <param name="Kind">One of <see cref="NoteKinds"/>.</param>
/// <param name="Text">A sentence.</param>
public sealed record InstrumentNote(string Symbol, string Kind, string Text);

public static class NoteKinds
{
    /// <summary>It cannot be priced, and the figures leave it out.</summary>
    public const string Unpriced = "unpriced";

    /// <summary>One of its factors has too little history, and takes its moves from another.</summary>
    public const string Borrowed = "borrowed";

    /// <summary>Its latest quote is crossed, zero, arbitrageable, a stub or a lone leap, and is not its mark.</summary>
    public const string BadQuote = "bad-quote";

    /// <summary>It was settled at a price from before the day of its expiry.</summary>
    public const string OldPrice = "old-price";

    /// <summary>Its curve lacks a tenor that it can do without.</summary>
    public const string ThinCurve = "thin-curve";
}

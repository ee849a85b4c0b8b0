namespace StreamRisk.Contracts;

/// <summary>VaR and ES over <paramref name="Horizon"/> bars, as positive losses.</summary>
public sealed record RiskFigure(int Horizon, double Confidence, double Var, double Es)
{
    /// <summary>The two ends of a 95% credible interval. Null for a model without a posterior.</summary>
    public IReadOnlyList<double>? VarInterval { get; init; }

    /// <inheritdoc cref="VarInterval"/>
    public IReadOnlyList<double>? EsInterval { get; init; }
}

/// <summary>A position's part in its book's risk. <paramref name="Es"/> is its mean loss over the book's tail scenarios.</summary>
public sealed record Contribution(string Symbol, double Exposure, double Es)
{
    /// <summary>Component VaR.</summary>
    public double? Var { get; init; }

    /// <summary>The change in VaR for one more unit of money in this symbol.</summary>
    public double? MarginalVar { get; init; }

    /// <summary>The change in ES for one more unit of money in this symbol.</summary>
    public double? MarginalEs { get; init; }

    /// <summary>The book's VaR less its VaR without this position. Given by the API, not on the topic.</summary>
    public double? IncrementalVar { get; init; }

    /// <summary>The book's ES less its ES without this position. Given by the API, not on the topic.</summary>
    public double? IncrementalEs { get; init; }

    /// <summary>Of an option or a bond. Given by the API, not on the topic.</summary>
    public Sensitivities? Greeks { get; init; }
}

/// <summary>A child's part in its parent's risk. Positions that the parent holds itself stand under the parent's name.</summary>
public sealed record ChildContribution(string Book, double Var, double Es);

public sealed record VarAndEs(double Var, double Es);

/// <summary>The four parts add up to the change since the last <c>bar</c> forecast, at the highest confidence and first horizon.</summary>
/// <param name="Dependence">What the others leave: moving dependence, a refit, and the second-order terms.</param>
public sealed record RiskChange(VarAndEs Positions, VarAndEs Prices, VarAndEs Volatility, VarAndEs Dependence);

/// <param name="Measure"><c>var</c>, <c>es</c>, <c>loss</c>, <c>day-loss</c>, or a Greek such as <c>vega</c> or, for one underlying, <c>vega:SPX</c>.</param>
/// <param name="State"><c>ok</c>, <c>warning</c>, <c>breached</c> or, when the figure is unknown or leaves something out, <c>unknown</c>.</param>
public sealed record LimitUse(string Measure, double Limit, double? Observed, string State);

/// <summary>The P&amp;L of a stress test; for a conditional one, its mean.</summary>
public sealed record StressResult(string Name, bool Conditional, double? Pnl)
{
    /// <summary>For a conditional test: the 5% and 95% quantiles of the P&amp;L.</summary>
    public IReadOnlyList<double>? PnlRange { get; init; }

    /// <summary>True when the result leaves out the positions in <see cref="MissingSymbols"/>.</summary>
    public bool Incomplete { get; init; }

    /// <summary>Symbols of the book that cannot be valued.</summary>
    public IReadOnlyList<string>? MissingSymbols { get; init; }
}

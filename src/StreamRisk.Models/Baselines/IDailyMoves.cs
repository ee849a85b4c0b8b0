namespace StreamRisk.Models.Baselines;

/// <summary>How symbols have lately moved over a bar, by a measure that needs no fit.</summary>
internal interface IDailyMoves
{
    /// <summary>0 without a move.</summary>
    double Volatility(int symbol);

    double Correlation(int a, int b);
}

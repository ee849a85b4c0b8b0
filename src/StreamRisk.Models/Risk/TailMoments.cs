namespace StreamRisk.Models.Risk;

/// <summary>The mean and mean square of a leg's unit P&amp;L over the scenarios behind a book's VaR or ES.</summary>
internal readonly record struct TailMoments(double Mean, double Square)
{
    public double Sd => Math.Sqrt(Math.Max(Square - Mean * Mean, 0));
}

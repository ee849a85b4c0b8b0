using StreamRisk.Models.Baselines;

namespace StreamRisk.Models.Intraday;

/// <summary>For each symbol, those that have lately moved with it or against it by more than chance.</summary>
internal sealed class Peers
{
    private const double LeastCorrelation = 0.3;
    private const double LeastLead = 0.1;

    private readonly List<(int Symbol, double Correlation)>[] bySymbol;

    public Peers(IDailyMoves usual, int symbols)
    {
        bySymbol = [.. Enumerable.Range(0, symbols).Select(symbol => new List<(int, double)> { (symbol, 1) })];
        for (var a = 0; a < symbols; a++)
        {
            for (var b = 0; b < a; b++)
            {
                var correlation = usual.Correlation(a, b);
                if (Math.Abs(correlation) > LeastCorrelation)
                {
                    bySymbol[a].Add((b, correlation));
                    bySymbol[b].Add((a, correlation));
                }
            }
        }
    }

    /// <summary>By symbol, the mean over itself and those that move with it, weighted by the squared correlation.</summary>
    public double[] Pooled(double[] values) => Array.ConvertAll(bySymbol, peers =>
    {
        double sum = 0, weights = 0;
        foreach (var (peer, correlation) in peers)
        {
            var weight = correlation > 0 ? correlation * correlation : 0;
            sum += weight * values[peer];
            weights += weight;
        }

        return sum / weights;
    });

    /// <summary>The peer that says most of the time in which a symbol was not seen, and from 0 to 1 how much.</summary>
    /// <param name="coverage">By symbol, how much of the last days it was seen.</param>
    public (int Peer, double Weight) Lender(int symbol, double[] coverage)
    {
        (int Peer, double Weight) best = (symbol, 0);
        foreach (var (peer, correlation) in bySymbol[symbol])
        {
            var lead = coverage[peer] > 0 ? 1 - coverage[symbol] / coverage[peer] : 0;
            var weight = lead > LeastLead ? lead * correlation * correlation : 0;
            best = weight > best.Weight ? (peer, weight) : best;
        }

        return best;
    }
}

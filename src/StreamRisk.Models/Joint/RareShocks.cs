using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;

namespace StreamRisk.Models.Joint;

/// <summary>
/// Given moves, each split into a part of a size that a window can show and an excess, such as most of 5% in a minute. A model
/// answers the first part. The excess moves the other symbols by their regression on it, but only as far as the window shows
/// them to be related: a correlation that is mere noise would otherwise be multiplied without bound.
/// </summary>
internal sealed class RareShocks
{
    /// <summary>A window says nothing of dependence beyond about this probability.</summary>
    public const double Rarest = 0.001;

    // A correlation counts from so many standard errors, and in full only far beyond them.
    private const double LeastEvidence = 3;

    private const double LargestWidening = 4;

    private readonly IReadOnlyDictionary<int, double> moves;
    private readonly ReturnWindow window;
    private readonly Dictionary<int, double> ordinary = [];

    // By symbol with an excess: its move's distance from the middle of its range, over that of the range's ends.
    private readonly SortedDictionary<int, double> multiples = [];

    /// <param name="range">Gives a symbol's moves that have the probability <see cref="Rarest"/> beyond them.</param>
    public RareShocks(IReadOnlyDictionary<int, double> moves, Func<int, (double Low, double High)> range, ReturnWindow window)
    {
        this.moves = moves;
        this.window = window;
        foreach (var (symbol, move) in moves)
        {
            var (low, high) = range(symbol);
            ordinary[symbol] = Math.Clamp(move, low, high);
            if (ordinary[symbol] != move)
            {
                multiples[symbol] = Math.Abs(2 * move - low - high) / (high - low);
            }
        }
    }

    /// <summary>The moves without their excess.</summary>
    public IReadOnlyDictionary<int, double> Ordinary => ordinary;

    public bool HaveExcess => multiples.Count > 0;

    /// <summary>Spreads the scenarios of related symbols about their mean, as a market in such turmoil would.</summary>
    public void Widen(ScenarioMatrix scenarios)
    {
        foreach (var symbol in Others(scenarios))
        {
            var widening = multiples.Select(shock => 1 + Evidence(symbol, shock.Key) * (Math.Min(shock.Value, LargestWidening) - 1)).Append(1).Max();
            var row = scenarios.Rows[symbol];
            var mean = TensorPrimitives.Average<float>(row);
            TensorPrimitives.Multiply(row, (float)widening, row);
            TensorPrimitives.Add(row, (float)(1 - widening) * mean, row);
        }
    }

    /// <summary>Adds to scenarios that were given the <see cref="Ordinary"/> moves what the excess does to the other symbols.</summary>
    /// <param name="unconditional">The same model's scenarios, given nothing.</param>
    public void AddExcess(ScenarioMatrix scenarios, ScenarioMatrix unconditional)
    {
        var betas = LinearConditioning.Betas(unconditional, [.. moves.Keys.Order()]);
        foreach (var symbol in Others(scenarios))
        {
            var shift = multiples.Keys.Sum(given => Evidence(symbol, given) * betas[given][symbol] * (moves[given] - ordinary[given]));
            TensorPrimitives.Add(scenarios.Rows[symbol], (float)shift, scenarios.Rows[symbol]);
        }

        foreach (var given in multiples.Keys)
        {
            Array.Fill(scenarios.Rows[given], (float)moves[given]);
        }
    }

    private IEnumerable<int> Others(ScenarioMatrix scenarios) => Enumerable.Range(0, scenarios.Symbols).Except(moves.Keys);

    // From 0 to 1: the non-negative garrote (Breiman, 1995) on the t statistic of the two symbols' correlation.
    private double Evidence(int symbol, int given)
    {
        var (rho, bars) = window.Correlation(symbol, given, window.Count);
        var explained = rho * rho * (bars - 1);
        return explained > 0 ? Math.Max(1 - LeastEvidence * LeastEvidence * (1 - rho * rho) / explained, 0) : 0;
    }
}

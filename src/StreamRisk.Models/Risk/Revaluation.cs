using System.Numerics.Tensors;

namespace StreamRisk.Models.Risk;

/// <summary>
/// The P&amp;L of one unit of exposure to each leg in each scenario, and from it the risk of any book.
/// <paramref name="confidences"/> ascend. Not safe for use by two threads at once.
/// </summary>
internal sealed class Revaluation(int legs, IReadOnlyList<Confidence> confidences)
{
    private readonly bool[] covered = new bool[legs];
    private readonly LegSpread?[] posteriors = new LegSpread?[legs];
    private readonly WorstScenarios ranking = new();
    private readonly RowSum sum = new();
    private float[][] pnl = [];
    private float[] losses = [];
    private (float[] Var, float[] Es)[] shifts = [];
    private TailRanks[] ranks = [];
    private RunningSums sums = new([], [0]);

    public void Load(int scenarios, LegPricer price)
    {
        if (scenarios != losses.Length)
        {
            Resize(scenarios);
        }

        sums.PnlChanged();
        for (var leg = 0; leg < legs; leg++)
        {
            (covered[leg], posteriors[leg]) = price(leg, pnl[leg]);
            if (posteriors[leg] is { Draws: var draws } && (shifts.Length == 0 || shifts[0].Var.Length != draws))
            {
                shifts = [.. confidences.Select(_ => (new float[draws], new float[draws]))];
            }
        }
    }

    public bool Covers(int leg) => covered[leg];

    /// <summary>Of the P&amp;L of one unit of exposure.</summary>
    public double Volatility(int leg) => TensorPrimitives.StdDev<float>(pnl[leg]);

    /// <summary>The VaR and ES are the same with and without <paramref name="details"/>, which are the intervals and the marginals.</summary>
    /// <param name="further">
    /// The rows of the last of the held legs, which were not loaded. Their P&amp;L is not in proportion to one move, so a book that has any has no intervals.
    /// </param>
    public BookRisk Measure(ReadOnlySpan<int> held, ReadOnlySpan<double> exposures, bool details = true, ReadOnlySpan<float[]> further = default)
    {
        var tails = new TailRisk[confidences.Count];
        var size = exposures.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(exposures));
        if (size == 0)
        {
            return details ? new(tails, new double[held.Length], new double[held.Length]) : new(tails, [], []);
        }

        // In units of the largest exposure, so that no amount of money is too large or too small for a float.
        var loaded = held.Length - further.Length;
        for (var i = 0; i < held.Length; i++)
        {
            sum.Add(i < loaded ? pnl[held[i]] : further[i - loaded], -exposures[i] / size);
        }

        sum.Into(losses);
        var worst = ranking.Find(losses, sums.Depth);
        sums.OfBook(losses, worst);
        Span<double> balances = stackalloc double[tails.Length];
        for (var level = 0; level < tails.Length; level++)
        {
            var var = ranks[level].Var(losses, worst);
            tails[level] = new(size * var, size * ranks[level].TailMean(sums.Values));
            balances[level] = ranks[level].Balance(sums.Values, var);
        }

        return details ? Attribute(held[..loaded], further, exposures, size, worst, balances, tails) : new(tails, [], []);
    }

    private BookRisk Attribute(
        ReadOnlySpan<int> held,
        ReadOnlySpan<float[]> further,
        ReadOnlySpan<double> exposures,
        double size,
        ReadOnlySpan<int> worst,
        ReadOnlySpan<double> balances,
        TailRisk[] tails)
    {
        foreach (var (ofVar, ofEs) in shifts)
        {
            Array.Clear(ofVar);
            Array.Clear(ofEs);
        }

        double[] atVar = new double[exposures.Length], beyondVar = new double[exposures.Length];
        var uncertain = false;
        for (var i = 0; i < held.Length; i++)
        {
            sums.OfLeg(held[i], worst);
            (atVar[i], beyondVar[i]) = (ranks[^1].NearVar(sums.Values, balances[^1]), ranks[^1].TailMean(sums.Values));
            if (further.IsEmpty && exposures[i] != 0 && posteriors[held[i]] is { } posterior)
            {
                AddShifts(held[i], posterior, (float)(exposures[i] / size), balances);
                uncertain = true;
            }
        }

        var behind = further.IsEmpty ? null : ranks[^1].Weigh(worst, balances[^1]);
        for (var i = 0; i < further.Length; i++)
        {
            (atVar[held.Length + i], beyondVar[held.Length + i]) = behind!.MeansOver(further[i]);
        }

        for (var level = 0; uncertain && level < tails.Length; level++)
        {
            tails[level] = tails[level] with
            {
                VarInterval = CredibleInterval.Of(tails[level].Var, shifts[level].Var, size),
                EsInterval = CredibleInterval.Of(tails[level].Es, shifts[level].Es, size),
            };
        }

        return new(tails, Marginals(atVar, exposures, size, tails[^1].Var), Marginals(beyondVar, exposures, size, tails[^1].Es)) { Behind = behind };
    }

    // To first order, a draw moves a figure by the mean change of the positions' losses over the scenarios behind it.
    private void AddShifts(int leg, LegSpread posterior, float exposure, ReadOnlySpan<double> balances)
    {
        sums.FloorLeg(leg, posterior.Knots);
        for (var level = 0; level < ranks.Length; level++)
        {
            var atVar = ranks[level].NearVar(sums.Floored, (float)balances[level]);
            posterior.AddMeanShifts(atVar, ranks[level].TailMean(sums.Floored), -exposure, shifts[level].Var, shifts[level].Es);
        }
    }

    // The book's losses were summed in single precision: the least change to the marginals takes up the rounding.
    private static double[] Marginals(ReadOnlySpan<double> means, ReadOnlySpan<double> exposures, double size, double total)
    {
        double excess = total / size, squares = 0;
        for (var i = 0; i < means.Length; i++)
        {
            var weight = exposures[i] / size;
            (excess, squares) = (excess + weight * means[i], squares + weight * weight);
        }

        var marginals = new double[means.Length];
        for (var i = 0; i < means.Length; i++)
        {
            marginals[i] = excess / squares * exposures[i] / size - means[i];
        }

        return marginals;
    }

    private void Resize(int scenarios)
    {
        pnl = [.. covered.Select(_ => new float[scenarios])];
        losses = new float[scenarios];
        ranks = [.. confidences.Select(confidence => new TailRanks(confidence, scenarios))];
        sums = new(pnl, [.. ranks.SelectMany(tail => tail.Cuts).Distinct().Order()]);
    }
}

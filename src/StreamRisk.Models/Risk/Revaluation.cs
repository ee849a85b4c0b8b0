using System.Numerics.Tensors;

namespace StreamRisk.Models.Risk;

/// <summary>
/// The P&amp;L of one unit of exposure to each leg in each scenario, and from it the risk of any book.
/// <paramref name="confidences"/> ascend. Not safe for use by two threads at once.
/// </summary>
internal sealed class Revaluation(IReadOnlyList<Leg> legs, IReadOnlyList<Confidence> confidences, bool linear)
{
    private readonly bool[] covered = new bool[legs.Count];
    private readonly DrawSpread?[] spreads = new DrawSpread?[legs.Count];
    private readonly WorstScenarios ranking = new();
    private readonly RowSum sum = new();
    private float[][] pnl = [];
    private float[] losses = [], shifts = [];
    private TailRanks[] ranks = [];
    private int[] cuts = [];
    private double[] sums = [], marginals = [];

    /// <summary>Copies the scenarios. <paramref name="stretch"/> goes by symbol, and multiplies its log returns.</summary>
    public void Load(ScenarioMatrix scenarios, ReadOnlySpan<double> stretch)
    {
        if (scenarios.Count != losses.Length)
        {
            Resize(scenarios.Count);
        }

        for (var index = 0; index < legs.Count; index++)
        {
            var (leg, row) = (legs[index], pnl[index]);
            TensorPrimitives.Multiply(scenarios.Row(leg.Symbol), (float)stretch[leg.Symbol], row);
            if (leg.Fx >= 0)
            {
                TensorPrimitives.MultiplyAdd(scenarios.Row(leg.Fx), (float)(leg.FxSign * stretch[leg.Fx]), row, row);
            }

            if (!linear)
            {
                RowKernels.ExpM1(row);
            }

            covered[index] = scenarios.Covers(leg.Symbol) && (leg.Fx < 0 || scenarios.Covers(leg.Fx));
            spreads[index] = scenarios.Spreads[leg.Symbol];
            if (spreads[index] is { } spread && spread.Draws != shifts.Length)
            {
                shifts = new float[spread.Draws];
            }
        }
    }

    public bool Covers(int leg) => covered[leg];

    /// <summary>Of the P&amp;L of one unit of exposure.</summary>
    public double Volatility(int leg) => TensorPrimitives.StdDev<float>(pnl[leg]);

    /// <summary>The VaR and ES are the same with and without <paramref name="details"/>, which are the intervals and the marginals.</summary>
    public BookRisk Measure(ReadOnlySpan<int> held, ReadOnlySpan<double> exposures, bool details = true)
    {
        var tails = new TailRisk[confidences.Count];
        var size = exposures.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(exposures));
        if (size == 0)
        {
            return details ? new(tails, new double[held.Length], new double[held.Length]) : new(tails, [], []);
        }

        // In units of the largest exposure, so that no amount of money is too large or too small for a float.
        for (var i = 0; i < held.Length; i++)
        {
            sum.Add(pnl[held[i]], -exposures[i] / size);
        }

        sum.Into(losses);
        var worst = ranking.Find(losses, cuts[^1]);
        Accumulate(losses, worst);
        Span<double> balances = stackalloc double[tails.Length];
        for (var level = 0; level < tails.Length; level++)
        {
            var var = ranks[level].Var(losses, worst);
            tails[level] = new(size * var, size * ranks[level].TailMean(sums));
            balances[level] = ranks[level].Balance(sums, var);
        }

        return details ? Attribute(held, exposures, size, worst, balances, tails) : new(tails, [], []);
    }

    private BookRisk Attribute(
        ReadOnlySpan<int> held, ReadOnlySpan<double> exposures, double size, ReadOnlySpan<int> worst, ReadOnlySpan<double> balances, TailRisk[] tails)
    {
        var count = held.Length;
        if (marginals.Length < 2 * tails.Length * count)
        {
            marginals = new double[2 * tails.Length * count];
        }

        Span<double> OfVar(int level) => marginals.AsSpan(2 * level * count, count);
        Span<double> OfEs(int level) => marginals.AsSpan((2 * level + 1) * count, count);

        for (var i = 0; i < count; i++)
        {
            Accumulate(pnl[held[i]], worst);
            for (var level = 0; level < tails.Length; level++)
            {
                OfVar(level)[i] = -ranks[level].NearVar(sums, balances[level]);
                OfEs(level)[i] = -ranks[level].TailMean(sums);
            }
        }

        for (var level = 0; level < tails.Length; level++)
        {
            tails[level] = tails[level] with
            {
                VarInterval = Interval(tails[level].Var, held, exposures, size, OfVar(level), level, tail => tail.Var),
                EsInterval = Interval(tails[level].Es, held, exposures, size, OfEs(level), level, tail => tail.Es),
            };
        }

        var top = tails.Length - 1;
        return new(tails, Reconciled(OfVar(top), exposures, size, tails[top].Var), Reconciled(OfEs(top), exposures, size, tails[top].Es));
    }

    // Under each draw, a position's component grows as that draw's own VaR or ES does, in the tail that the book's tail puts it in.
    private (double, double)? Interval(
        double figure, ReadOnlySpan<int> held, ReadOnlySpan<double> exposures, double size, ReadOnlySpan<double> marginal, int level, Func<TailSpread, float[]> measure)
    {
        for (var i = 0; i < held.Length; i++)
        {
            if (spreads[held[i]] is { } spread)
            {
                sum.Add(measure((marginal[i] > 0 ? spread.Lower : spread.Upper)[level]), exposures[i] / size * marginal[i]);
            }
        }

        if (sum.IsEmpty)
        {
            return null;
        }

        sum.Into(shifts);
        return CredibleInterval.Of(figure, shifts, size);
    }

    // The book's losses were summed in single precision: the least change to the marginals takes up the rounding.
    private static double[] Reconciled(ReadOnlySpan<double> marginal, ReadOnlySpan<double> exposures, double size, double total)
    {
        var result = new double[marginal.Length];
        TensorPrimitives.Divide(exposures, size, result);
        var excess = (total / size - TensorPrimitives.Dot<double>(result, marginal)) / TensorPrimitives.SumOfSquares<double>(result);
        TensorPrimitives.MultiplyAdd(result, excess, marginal, result);
        return result;
    }

    private void Accumulate(float[] row, ReadOnlySpan<int> worst)
    {
        double total = 0;
        var rank = 0;
        foreach (var cut in cuts)
        {
            for (; rank + 4 <= cut; rank += 4)
            {
                var four = worst.Slice(rank, 4);
                total += row[four[0]] + row[four[1]] + (row[four[2]] + row[four[3]]);
            }

            for (; rank < cut; rank++)
            {
                total += row[worst[rank]];
            }

            sums[cut] = total;
        }
    }

    private void Resize(int scenarios)
    {
        pnl = [.. legs.Select(_ => new float[scenarios])];
        losses = new float[scenarios];
        ranks = [.. confidences.Select(confidence => new TailRanks(confidence, scenarios))];
        cuts = [.. ranks.SelectMany(tail => tail.Cuts).Distinct().Order()];
        sums = new double[cuts[^1] + 1];
    }
}

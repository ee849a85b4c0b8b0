using System.Numerics.Tensors;

namespace StreamRisk.Models.Risk;

/// <summary>
/// The P&amp;L of one unit of exposure to each leg in each scenario, and from it the risk of any book.
/// <paramref name="confidences"/> ascend. Not safe for use by two threads at once.
/// </summary>
internal sealed class Revaluation(IReadOnlyList<Leg> legs, IReadOnlyList<Confidence> confidences, bool linear)
{
    private readonly bool[] covered = new bool[legs.Count];
    private readonly (DrawSpread? Spread, double Multiple)[] posteriors = new (DrawSpread?, double)[legs.Count];
    private readonly WorstScenarios ranking = new();
    private readonly RowSum sum = new();
    private float[][] pnl = [];
    private float[] losses = [], shifts = [];
    private TailRanks[] ranks = [];
    private RunningSums sums = new([], [0]);
    private TailMoments[] moments = [];

    /// <summary>Copies the scenarios. <paramref name="stretch"/> goes by symbol, and multiplies its log returns.</summary>
    public void Load(ScenarioMatrix scenarios, ReadOnlySpan<double> stretch)
    {
        if (scenarios.Count != losses.Length)
        {
            Resize(scenarios.Count);
        }

        sums.PnlChanged();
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

            // The interval of a foreign position follows the posterior of the more volatile of its two symbols.
            var byRate = leg.Fx >= 0 && scenarios.Volatility(leg.Fx) > scenarios.Volatility(leg.Symbol);
            posteriors[index] = byRate ? (scenarios.Spreads[leg.Fx], leg.FxSign * stretch[leg.Fx]) : (scenarios.Spreads[leg.Symbol], stretch[leg.Symbol]);
            if (posteriors[index].Spread is { } spread && spread.Draws != shifts.Length)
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
        var worst = ranking.Find(losses, sums.Depth);
        sums.OfBook(losses, worst);
        Span<double> balances = stackalloc double[tails.Length];
        for (var level = 0; level < tails.Length; level++)
        {
            var var = ranks[level].Var(losses, worst);
            tails[level] = new(size * var, size * ranks[level].TailMean(sums.Values));
            balances[level] = ranks[level].Balance(sums.Values, var);
        }

        return details ? Attribute(held, exposures, size, worst, balances, tails) : new(tails, [], []);
    }

    private BookRisk Attribute(
        ReadOnlySpan<int> held, ReadOnlySpan<double> exposures, double size, ReadOnlySpan<int> worst, ReadOnlySpan<double> balances, TailRisk[] tails)
    {
        var count = held.Length;
        if (moments.Length < 2 * tails.Length * count)
        {
            moments = new TailMoments[2 * tails.Length * count];
        }

        Span<TailMoments> AtVar(int level) => moments.AsSpan(2 * level * count, count);
        Span<TailMoments> BeyondVar(int level) => moments.AsSpan((2 * level + 1) * count, count);

        for (var i = 0; i < count; i++)
        {
            sums.OfLeg(held[i], worst);
            for (var level = 0; level < tails.Length; level++)
            {
                AtVar(level)[i] = new(ranks[level].NearVar(sums.Values, balances[level]), ranks[level].NearVar(sums.Squares, balances[level]));
                BeyondVar(level)[i] = new(ranks[level].TailMean(sums.Values), ranks[level].TailMean(sums.Squares));
            }
        }

        for (var level = 0; level < tails.Length; level++)
        {
            tails[level] = tails[level] with
            {
                VarInterval = Interval(tails[level].Var, held, exposures, size, AtVar(level)),
                EsInterval = Interval(tails[level].Es, held, exposures, size, BeyondVar(level)),
            };
        }

        var top = tails.Length - 1;
        return new(tails, Marginals(AtVar(top), exposures, size, tails[top].Var), Marginals(BeyondVar(top), exposures, size, tails[top].Es));
    }

    // To first order, a draw moves the figure by the mean change of the positions' losses over the scenarios behind it.
    // Two points, a standard deviation to each side of a leg's mean there, stand for those scenarios.
    private (double, double)? Interval(double figure, ReadOnlySpan<int> held, ReadOnlySpan<double> exposures, double size, ReadOnlySpan<TailMoments> behind)
    {
        for (var i = 0; i < held.Length; i++)
        {
            if (posteriors[held[i]] is ({ } spread, var multiple))
            {
                // One freak scenario must not push both points far out into the tails.
                var reach = Math.Min(behind[i].Sd, spread.Width * Math.Abs(multiple));
                foreach (var unit in (ReadOnlySpan<double>)[behind[i].Mean - reach, behind[i].Mean + reach])
                {
                    var growth = linear ? 1 : Math.Max(1 + unit, 0.01);
                    var logReturn = linear ? unit : Math.Abs(unit) < 0.1 ? unit / (1 + unit / 2) : Math.Log(growth);
                    spread.AddAt((float)(logReturn / multiple), -exposures[i] / size * multiple * growth / 2, sum);
                }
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
    private static double[] Marginals(ReadOnlySpan<TailMoments> behind, ReadOnlySpan<double> exposures, double size, double total)
    {
        double excess = total / size, squares = 0;
        for (var i = 0; i < behind.Length; i++)
        {
            var weight = exposures[i] / size;
            (excess, squares) = (excess + weight * behind[i].Mean, squares + weight * weight);
        }

        var marginals = new double[behind.Length];
        for (var i = 0; i < behind.Length; i++)
        {
            marginals[i] = excess / squares * exposures[i] / size - behind[i].Mean;
        }

        return marginals;
    }

    private void Resize(int scenarios)
    {
        pnl = [.. legs.Select(_ => new float[scenarios])];
        losses = new float[scenarios];
        ranks = [.. confidences.Select(confidence => new TailRanks(confidence, scenarios))];
        sums = new(pnl, [.. ranks.SelectMany(tail => tail.Cuts).Distinct().Order()]);
    }
}

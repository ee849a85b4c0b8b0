using System.Numerics.Tensors;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Rates;
using StreamRisk.Models.Risk;
using StreamRisk.Pricing.Curves;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options.Scenarios;

namespace StreamRisk.Engine.Derived;

/// <summary>
/// The factors' moves in each scenario, in the forms that options and bonds are repriced from. Each form is made when it is first
/// asked for, and its memory serves again for the next scenarios. A row that it gives holds until it is asked for another of that kind.
/// </summary>
internal sealed class FactorScenarios(Market market, int count)
{
    // Primes, so that each visits every scenario once, and large, so that neighbours in the Sobol sequence part.
    private const long BridgeStride = 1_000_003;
    private const long IndependentStride = 2_750_159;

    private readonly Kept<(int Factor, long Stride), float[]> rows = new();
    private readonly Kept<int, MoveRow> prepared = new();
    private readonly Kept<string, CurveScenarios> curves = new();
    private readonly Dictionary<string, CurveReading> readings = [];
    private readonly Dictionary<Movement, MoveRow> shortened = [];
    private readonly Dictionary<int, (double, double)> means = [];
    private ScenarioMatrix moves = new(0, 0);
    private double[] scales = [];
    private FactorScenarios? whole;
    private FactorScenarios? part;
    private int[] picks = [];

    public int Count => count;

    /// <summary>Null if no time passes.</summary>
    public Passage? Passage { get; private set; }

    /// <inheritdoc cref="Shock.Named"/>
    public IReadOnlySet<int> Named { get; init; } = new HashSet<int>();

    /// <inheritdoc cref="Shock.Volatility"/>
    public double? GivenVolatility { get; init; }

    /// <summary>Takes an American option's changes to be the European one's, which is near enough for a yardstick, and far cheaper.</summary>
    public bool IsRough { get; init; }

    /// <summary>A row for whoever needs one for a moment.</summary>
    public float[] Spare => field ??= new float[count];

    /// <summary>For a part of a P&amp;L.</summary>
    public float[] Part => field ??= new float[count];

    /// <summary>For the moves of a volatility.</summary>
    public MoveRow Volatility => field ??= new(count);

    /// <summary>No move at all.</summary>
    public MoveRow Still => field ??= new(count);

    /// <param name="by">By factor, what its moves are multiplied by.</param>
    public FactorScenarios Load(ScenarioMatrix matrix, double[] by, Passage? passage)
    {
        moves = matrix;
        scales = by;
        Passage = passage;
        rows.Outdate();
        prepared.Outdate();
        curves.Outdate();
        means.Clear();
        return this;
    }

    /// <summary>Only these of its scenarios, until this is next called.</summary>
    public FactorScenarios Among(int[] scenarios)
    {
        part = part?.Count == scenarios.Length ? part : new(market, scenarios.Length) { whole = this };
        part.picks = scenarios;
        return part.Load(moves, scales, Passage);
    }

    public bool Covers(int factor) => moves.Covers(factor);

    /// <summary>Adds a multiple of a factor's log returns or differences.</summary>
    /// <param name="share">Of their variance. The moves until then are bridged to the whole ones, with the same moves in another order as the noise.</param>
    public void Add(int factor, double weight, Span<float> sum, double share = 1)
    {
        TensorPrimitives.MultiplyAdd(Row(factor), (float)(share * weight * scales[factor]), sum, sum);
        AddBridge(factor, weight, sum, share);
    }

    /// <summary>Writes the same in place of what was there.</summary>
    public void Write(int factor, double weight, Span<float> into, double share = 1)
    {
        TensorPrimitives.Multiply(Row(factor), (float)(share * weight * scales[factor]), into);
        AddBridge(factor, weight, into, share);
    }

    /// <summary>Adds a multiple of moves like a factor's, about their mean, that are independent of all the rest.</summary>
    public void AddIndependent(int factor, double weight, Span<float> sum)
    {
        TensorPrimitives.MultiplyAdd(Gathered(factor, IndependentStride), (float)(weight * scales[factor]), sum, sum);
        TensorPrimitives.Subtract(sum, (float)(weight * MeansOf(factor).Move), sum);
    }

    /// <summary>Of a factor's moves in all the scenarios, and of their sizes.</summary>
    public (double Move, double Size) MeansOf(int factor) => whole?.MeansOf(factor) ?? (means.TryGetValue(factor, out var known)
        ? known
        : means[factor] = (scales[factor] * moves.Rows[factor].Average(move => (double)move), scales[factor] * moves.Rows[factor].Average(move => (double)Math.Abs(move))));

    /// <summary>Adds a multiple of a pattern that repeats through all the scenarios.</summary>
    public void AddRepeated(float[] pattern, double weight, Span<float> sum)
    {
        for (var start = 0; whole is null && start < sum.Length; start += pattern.Length)
        {
            var run = sum.Slice(start, Math.Min(pattern.Length, sum.Length - start));
            TensorPrimitives.MultiplyAdd(pattern.AsSpan(0, run.Length), (float)weight, run, run);
        }

        for (var place = 0; place < picks.Length; place++)
        {
            sum[place] += (float)weight * pattern[picks[place] % pattern.Length];
        }
    }

    /// <param name="share">Of the variance of its moves.</param>
    public MoveRow MovesOf(int factor, double share)
    {
        var movement = market.Factors[factor].Movement;
        MoveRow Fill(MoveRow? row)
        {
            row ??= new(count, movement);
            Write(factor, weight: 1, row.Room, share);
            return row.Load();
        }

        return share == 1 ? prepared.Get(factor, Fill) : shortened[movement] = Fill(shortened.GetValueOrDefault(movement));
    }

    /// <summary>Writes the changes of a rate that stands at this decimal.</summary>
    public void WriteChanges(int factor, double rate, Span<float> changes)
    {
        var quoted = market.Factors[factor];
        Write(factor, quoted.Movement == Movement.Absolute ? quoted.Unit : 1, changes);
        if (quoted.Movement == Movement.Relative)
        {
            RowKernels.ExpM1(changes);
            TensorPrimitives.Multiply(changes, (float)rate, changes);
        }
    }

    /// <summary>The tenor whose moves another takes: itself or, while it has too few, the nearest with enough. Null if there is none.</summary>
    public int? LenderOf(CurveReading curve, int tenor) =>
        Covers(curve.Points[tenor].Factor) ? tenor
        : Enumerable.Range(0, curve.Points.Length).Where(other => Covers(curve.Points[other].Factor)).Cast<int?>().MinBy(other => Math.Abs(other!.Value - tenor));

    /// <summary>One of its tenors must be covered.</summary>
    public CurveScenarios Curve(CurveReading curve)
    {
        if (readings.GetValueOrDefault(curve.Name) != curve)
        {
            readings[curve.Name] = curve;
            curves.Outdate(curve.Name);
        }

        return curves.Get(curve.Name, old => Bootstrap(curve, old?.Zeros.Pillars.Length == curve.Points.Length ? old : new(curve.Points.Length, count)));
    }

    private CurveScenarios Bootstrap(CurveReading curve, CurveScenarios into) => into.Load(curve.Curve!, (tenor, changes) =>
    {
        var lender = LenderOf(curve, tenor)!.Value;
        WriteChanges(curve.Points[lender].Factor, curve.QuoteOf(lender), changes);
    });

    private ReadOnlySpan<float> Row(int factor) => whole is null ? moves.Row(factor) : Gathered(factor, stride: 1);

    private float[] Gathered(int factor, long stride) => rows.Get((factor, stride), row =>
    {
        row ??= new float[count];
        var all = moves.Rows[factor];
        for (var place = 0; place < row.Length; place++)
        {
            var scenario = whole is null ? place : picks[place];
            row[place] = all[stride == 1 ? scenario : (scenario + 1) * stride % all.Length];
        }

        return row;
    });

    private void AddBridge(int factor, double weight, Span<float> sum, double share)
    {
        if (share < 1)
        {
            TensorPrimitives.MultiplyAdd(Gathered(factor, BridgeStride), (float)(Math.Sqrt(share * (1 - share)) * weight * scales[factor]), sum, sum);
        }
    }

    /// <summary>Results whose memory serves again once they are out of date.</summary>
    private sealed class Kept<TKey, T>
        where TKey : notnull
        where T : class
    {
        private readonly Dictionary<TKey, T> items = [];
        private readonly HashSet<TKey> current = [];

        public void Outdate() => current.Clear();

        public void Outdate(TKey key) => current.Remove(key);

        public T Get(TKey key, Func<T?, T> renew)
        {
            if (!current.Contains(key))
            {
                items[key] = renew(items.GetValueOrDefault(key));
                current.Add(key);
            }

            return items[key];
        }
    }
}

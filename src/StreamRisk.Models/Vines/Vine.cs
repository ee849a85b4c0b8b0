using StreamRisk.Models.Copulas;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Models.Vines;

/// <summary>A fitted vine copula that draws normal scores by symbol. Only <see cref="Model"/> may be read from another thread.</summary>
internal sealed class Vine
{
    // A fit sees ranks, which go no further than about this.
    private const double LeastObservedTail = 1e-4;

    private readonly PairCopula[] copulas;
    private readonly MovingEdge[] moving;
    private readonly DrawColumn[] columns;
    private readonly Sampler sampler;
    private double factorVariance;

    // The remainder does not move between fits, and costs more than all the edges.
    private (ScenarioPoints Points, float[][] Rows)? lastInnovations;

    private Vine(VineState state)
    {
        (Model, factorVariance) = (state.Model, state.FactorVariance);
        copulas = Array.ConvertAll(Model.Edges, edge => edge.Copula.Create());
        moving = [.. Model.Edges.Index().Where(item => item.Item.Gas is not null)
            .Zip(state.Thetas, (item, theta) => new MovingEdge(item.Index, item.Item, theta))];
        columns = DrawOrder.Of(Model, early: []);
        sampler = new Sampler(columns, copulas, Model.Slots().Count(copulas.Length));
        RefreshCopulas();
    }

    public VineModel Model { get; }

    public int Symbols => Model.Symbols;

    /// <summary>Whether <see cref="Advance"/> changes what <see cref="Draw"/> gives.</summary>
    public bool IsDynamic => moving.Length > 0;

    /// <summary>Fits to the ranks of each symbol's values. NaN is a missing value.</summary>
    public static VineFit Fit(double[][] uniformsBySymbol, VineOptions options, ParallelOptions parallel) =>
        VineFit.Of(Sample.Of(uniformsBySymbol, parallel.CancellationToken), options, parallel);

    public static Vine Restore(VineState state) => new(state);

    /// <summary>The same fit, with each moving correlation at its level.</summary>
    public Vine AtRest() => new(new(Model, [.. Model.Edges.Select(edge => edge.Gas).OfType<Gas>().Select(gas => gas.Level())]));

    public VineState Save() => new(Model, Array.ConvertAll(moving, edge => edge.Theta), factorVariance);

    /// <summary>Goes back to a state that this fit has saved.</summary>
    public void Rewind(VineState saved)
    {
        factorVariance = saved.FactorVariance;
        foreach (var (edge, theta) in moving.Zip(saved.Thetas))
        {
            edge.Theta = theta;
        }

        RefreshCopulas();
    }

    public VineCard Card(IReadOnlyList<string> symbols) => VineCard.Of(Save(), copulas, symbols);

    /// <summary>Moves the GAS correlations by one bar's probability transforms, NaN where not observed.</summary>
    public void Advance(ReadOnlySpan<double> uniforms)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(uniforms.Length, Symbols);
        if (!IsDynamic)
        {
            return;
        }

        var scores = new float[Symbols + 1];
        for (var symbol = 0; symbol < Symbols; symbol++)
        {
            scores[symbol] = (float)Normal.Quantile(Math.Clamp(uniforms[symbol], LeastObservedTail, 1 - LeastObservedTail));
        }

        (scores[Symbols], factorVariance) = Model.Factor?.Observe(scores, factorVariance) ?? (float.NaN, factorVariance);
        foreach (var edge in moving)
        {
            edge.Advance(scores);
        }

        RefreshCopulas();
    }

    public void Draw(ScenarioPoints points, float[][] scoresBySymbol)
    {
        CheckSizes(points, scoresBySymbol);
        var innovations = lastInnovations?.Points == points ? lastInnovations.Value.Rows : Innovations(points);
        lastInnovations = IsDynamic ? (points, innovations) : null;
        sampler.Run(innovations, scoresBySymbol);
        FollowLeaders(scoresBySymbol, Model.Twins);
    }

    /// <summary>Draws the other symbols given the probability transforms of some.</summary>
    public void DrawGiven(ScenarioPoints points, IReadOnlyDictionary<int, double> uniforms, float[][] scoresBySymbol)
    {
        CheckSizes(points, scoresBySymbol);
        if (uniforms.Any(pair => pair.Key < 0 || pair.Key >= Symbols || pair.Value is not (>= 0 and <= 1)))
        {
            throw new ArgumentOutOfRangeException(nameof(uniforms), "Each must be a probability, for a symbol of the vine.");
        }

        var given = uniforms.ToDictionary(pair => pair.Key, pair => Math.Clamp((float)Normal.Quantile(pair.Value), -NormalKernel.Limit, NormalKernel.Limit));
        foreach (var twin in Model.Twins.Where(twin => uniforms.ContainsKey(twin.Symbol)))
        {
            given.TryAdd(twin.Leader, (float)twin.Correlation * given[twin.Symbol]);
        }

        ConditionalDraw.Run(Model, copulas, points, given, scoresBySymbol);
        FollowLeaders(scoresBySymbol, Model.Twins.Where(twin => !uniforms.ContainsKey(twin.Symbol)));
    }

    private static void FollowLeaders(float[][] scores, IEnumerable<Twin> twins)
    {
        foreach (var (symbol, leader, correlation) in twins)
        {
            new PairCopula(new Gaussian(correlation)).HInverse(Side.First, scores[symbol], scores[leader], scores[symbol]);
        }
    }

    private float[][] Innovations(ScenarioPoints points)
    {
        var rows = points.For(columns);
        Model.Remainder?.Join(rows, points.Scale, given: []);
        return rows;
    }

    private void RefreshCopulas()
    {
        foreach (var edge in moving)
        {
            copulas[edge.Index] = edge.Copula();
        }
    }

    private void CheckSizes(ScenarioPoints points, float[][] scoresBySymbol)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(points.Symbols, Symbols);
        ArgumentOutOfRangeException.ThrowIfNotEqual(scoresBySymbol.Length, Symbols);
    }
}

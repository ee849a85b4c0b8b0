namespace StreamRisk.Models.Specification;

internal enum ModelKind { Vine, GasVine, Dcc, Ewma, Hs, Fhs }

internal enum VolatilityKind { Garch, Gjr }

internal enum InnovationKind { T, SkewT, Evt, Normal }

internal enum Estimation { Bayes, Mle }

/// <summary><see cref="Auto"/> is an R-vine for few symbols, and <see cref="Factor"/> for many.</summary>
internal enum VineStructure { Auto, RVine, DVine, CVine, Factor }

/// <summary>The choice of a joint model. The initial values are the default model.</summary>
internal sealed record ModelSpec
{
    public ModelKind Kind { get; init; } = ModelKind.GasVine;

    public VolatilityKind Volatility { get; init; } = VolatilityKind.Gjr;

    public InnovationKind Innovations { get; init; } = InnovationKind.SkewT;

    public Estimation Estimation { get; init; } = Estimation.Bayes;

    public VineStructure Structure { get; init; } = VineStructure.Auto;

    /// <summary>Whether a refit keeps the trees of the last fit, or selects them again.</summary>
    public bool KeepStructure { get; init; }

    /// <summary>Whether returns are divided by factors for the time of day and for gaps.</summary>
    public bool Seasonality { get; init; } = true;

    /// <summary>Whether a vine also follows the volatility that its symbols share.</summary>
    public bool CommonVolatility { get; init; } = true;

    /// <summary>The number of bars that a fit sees.</summary>
    public int Window { get; init; } = 1000;

    /// <summary>The number of bars from the start of one fit to the start of the next.</summary>
    public int RefitEvery { get; init; } = 60;

    public int Scenarios { get; init; } = 16_384;

    public ulong Seed { get; init; } = 1;

    /// <summary>The name in configuration and output, such as <c>gas-vine</c>.</summary>
    public string Name => Names.Of(Kind);

    /// <summary>False for the two baselines that have no parameters.</summary>
    public bool IsFitted() => Kind is not (ModelKind.Hs or ModelKind.Ewma);

    /// <summary>Those two are the textbook ones, and always take returns as they come.</summary>
    public bool AdjustsForSeasons() => Seasonality && IsFitted();

    public bool IsVine() => Kind is ModelKind.Vine or ModelKind.GasVine;

    /// <summary>DCC is Engle's, on GARCH(1,1). It and filtered historical simulation are fitted by the Gaussian likelihood.</summary>
    public ModelSpec ForMarginals() => Kind switch
    {
        ModelKind.Dcc => this with { Volatility = VolatilityKind.Garch, Innovations = InnovationKind.Normal, Estimation = Estimation.Mle },
        ModelKind.Fhs => this with { Volatility = VolatilityKind.Gjr, Innovations = InnovationKind.Normal, Estimation = Estimation.Mle },
        _ => this,
    };
}

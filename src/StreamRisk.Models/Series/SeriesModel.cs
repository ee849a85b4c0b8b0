using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Innovations;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Series;

/// <summary>A model of one series of standardised returns. A "point" is a value for each of its parameters, followed by the constants of a fit.</summary>
internal abstract class SeriesModel
{
    public static IReadOnlyList<SeriesModel> All { get; } =
    [
        new NormalModel(), new StudentModel(), new PiecewiseModel(),
        .. Enum.GetValues<VolatilityKind>().SelectMany(volatility => Enum.GetValues<InnovationKind>().Select(kind => Conditional(volatility, kind))),
    ];

    public abstract string Name { get; }

    /// <summary>What is sampled, with the default priors.</summary>
    public abstract Parameter[] Parameters { get; }

    /// <summary>The names of what <see cref="Report"/> gives.</summary>
    public abstract string[] Reported { get; }

    /// <summary>The first is the default.</summary>
    public virtual FitMethod[] Samplers => [FitMethod.Nuts];

    /// <summary>How many groups of parameters are fitted, one after another.</summary>
    public virtual int Stages => 1;

    /// <summary>Whether the variance moves through time.</summary>
    public virtual bool IsConditional => false;

    /// <summary>The model as other tools fit it by maximum likelihood.</summary>
    public virtual SeriesModel Unrestricted => this;

    public static SeriesModel? Named(string name) => All.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static SeriesModel Conditional(VolatilityKind volatility, InnovationKind innovations) =>
        innovations == InnovationKind.Evt ? new EvtModel(volatility) : new GarchModel(volatility, Innovation.Of(innovations));

    /// <summary>Why the model cannot be fitted in this way, or null if it can.</summary>
    public virtual string? Refusal(FitOptions options) => null;

    public abstract SeriesFit Fit(double[] values, FitOptions options);

    public abstract Process At(ReadOnlySpan<double> point);

    /// <summary>The quantities that people know the model by.</summary>
    public abstract double[] Report(ReadOnlySpan<double> point, Standardiser units);

    /// <summary>A parameter is offset + factor × its standardised value, in the unit in which users state its prior.</summary>
    public virtual (double Offset, double Factor) UnitOf(string parameter, Standardiser units) => (0, 1);
}

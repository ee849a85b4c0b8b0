using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Risk;

namespace StreamRisk.Models.Tests.Rolling;

/// <summary>Drives a <see cref="RollingModel"/> as the engine does on old data, with each symbol as one leg.</summary>
internal sealed class Desk(ModelSpec spec, IReadOnlyList<string> symbols, RollingModelState? saved = null, bool linear = true)
{
    public RollingModel Model { get; } = new(spec, symbols, saved);

    public Revaluation Revaluation { get; } = new(symbols.Count, Confidence.Defaults);

    public bool IsLinear { get; } = linear;

    public int[] AllLegs { get; } = [.. Enumerable.Range(0, symbols.Count)];

    public List<FitReport> Reports { get; } = [];

    public ParallelOptions Parallelism { get; init; } = new() { MaxDegreeOfParallelism = 1 };

    /// <summary>Observes so many bars of history, and fits at its end.</summary>
    public Desk Train(int bars, Func<int, double[]> returns, Func<int, BarSlot>? slots = null)
    {
        for (var bar = 0; bar < bars; bar++)
        {
            Model.Observe(returns(bar), slots?.Invoke(bar) ?? default);
        }

        Model.ScheduleFit(immediate: true);
        AdoptIfDue();
        return this;
    }

    public void Close(double[] returns, BarSlot slot = default)
    {
        Model.Observe(returns, slot);
        Model.ScheduleFit();
        AdoptIfDue();
    }

    public void AdoptIfDue()
    {
        if (Model.FitIsDue)
        {
            Reports.AddRange(Model.Adopt(Model.PendingFit!.Run(Parallelism)));
        }
    }

    /// <summary>Loads the scenarios of the bars ahead; by default, of one daily bar.</summary>
    public Desk Forecast(params BarSlot[] ahead)
    {
        Revaluation.Loading(Model.Simulate(ahead.Length > 0 ? ahead : [default]) ?? throw new InvalidOperationException("Too little history."), IsLinear);
        return this;
    }

    /// <summary>At 95%, 97.5% and 99%. <paramref name="exposures"/> go by symbol.</summary>
    public TailRisk[] Risk(params double[] exposures) => Revaluation.Measure(AllLegs, exposures, details: false).Tails;
}

using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Steps;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Refits;

internal sealed record ModelSetState(RollingModelState Main, IReadOnlyDictionary<string, RollingModelState> Others);

/// <summary>A universe's main model and those that run beside it, and the rule for when their fits take effect.</summary>
internal sealed class ModelSet
{
    private readonly List<ModelRun> runs = [];

    public ModelSet(UniverseSettings settings, Market market, Instruments instruments, DayWatch day, ModelSetState? saved)
    {
        // A model that is new to a running universe starts from the main model's window.
        void Add(ModelRole role, ModelSpec spec) =>
            runs.Add(new(role, spec, settings, market, instruments, day, role == ModelRole.Main ? saved?.Main : saved?.Others.GetValueOrDefault(spec.Name, saved.Main)));

        Add(ModelRole.Main, settings.Model);
        foreach (var challenger in settings.Challengers)
        {
            Add(ModelRole.Challenger, challenger);
        }

        if (settings.Model.IsVine() && runs.All(run => run.Label != Names.Of(ModelKind.Hs)))
        {
            Add(ModelRole.Yardstick, settings.Model with { Kind = ModelKind.Hs });
        }
    }

    public ModelRun Main => runs[0];

    public IReadOnlyList<ModelRun> All => runs;

    public bool FitIsDue => runs.Any(run => run.Model.FitIsDue);

    public void Observe(Observation bar) => runs.ForEach(run => run.Model.Observe(bar.Moves, bar.Spans));

    public void Amend(IEnumerable<Amendment> amendments)
    {
        foreach (var (factor, barsAgo, move, span) in amendments)
        {
            runs.ForEach(run => run.Model.Amend(factor, barsAgo, move, span));
        }
    }

    public void Forget(int factor) => runs.ForEach(run => run.Model.Forget(factor));

    public void ScheduleFits(bool immediate) => runs.ForEach(run => run.Model.ScheduleFit(immediate));

    public void StartFits(IFitSource fits)
    {
        foreach (var job in runs.Select(run => run.Model.PendingFit).OfType<FitJob>())
        {
            fits.Start(job);
        }
    }

    /// <summary>Adopts each fit that is due and done. False if one is due and still running.</summary>
    public bool AdoptFits(IFitSource fits, DateTime time, IEngineOutput output)
    {
        foreach (var run in runs.Where(run => run.Model.FitIsDue))
        {
            if (fits.Result(run.Model.PendingFit!) is { } result)
            {
                run.Adopt(result, time, output);
            }
        }

        return !FitIsDue;
    }

    public ModelSetState Save() => new(Main.Model.Save(), runs.Skip(1).ToDictionary(run => run.Label, run => run.Model.Save()));
}

using StreamRisk.Models.Rolling;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Tests.Rolling;

/// <summary>Drives a <see cref="RollingModel"/>, and reads its risk straight from the scenarios.</summary>
internal static class Feed
{
    public static readonly TradingSpan OneDay = TradingSpan.Of(default);

    public static readonly ParallelOptions OneThread = new() { MaxDegreeOfParallelism = 1 };

    public static ModelSpec Spec(string kind) => new() { Kind = Names.Parse<ModelKind>(kind)!.Value };

    /// <summary>A model that has seen a history of daily bars, and was fitted at its end.</summary>
    public static RollingModel Trained(ModelSpec spec, IReadOnlyList<double[]> history)
    {
        var model = new RollingModel(spec, [.. history[0].Select((_, symbol) => $"S{symbol}")]);
        foreach (var bar in history)
        {
            model.Observe(bar, default);
        }

        model.ScheduleFit(immediate: true);
        model.AdoptIfDue();
        return model;
    }

    public static void Close(this RollingModel model, params IEnumerable<double[]> bars)
    {
        foreach (var bar in bars)
        {
            model.Observe(bar, default);
            model.ScheduleFit();
            model.AdoptIfDue();
        }
    }

    public static void AdoptIfDue(this RollingModel model)
    {
        if (model.FitIsDue)
        {
            model.Adopt(model.PendingFit!.Run(OneThread));
        }
    }

    /// <summary>The 99% VaR over one day of a book whose P&amp;L is the sum of amount times move. The amounts go by symbol.</summary>
    public static double Var(this RollingModel model, params double[] amounts)
    {
        var scenarios = model.Simulate([default])!;
        var losses = Enumerable.Range(0, scenarios.Count).Select(scenario => -amounts.Select((amount, symbol) => amount * scenarios.Rows[symbol][scenario]).Sum());
        return MathNet.Numerics.Statistics.Statistics.QuantileCustom(losses, 0.99, MathNet.Numerics.Statistics.QuantileDefinition.R7);
    }

    public static double[][] Bars(this KnownMarket market, int count) => [.. Enumerable.Range(0, count).Select(_ => market.Next())];
}

using StreamRisk.Models.Rolling;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Refits;

namespace StreamRisk.Tests.Refits;

public class PooledFitsTests
{
    [Fact]
    public void A_job_that_is_replaced_before_its_turn_is_never_run()
    {
        var random = new Rng(1);
        var model = new RollingModel(new() { Kind = ModelKind.Dcc }, ["A"]);
        for (var bar = 0; bar < 300; bar++)
        {
            model.Observe([0.01 * random.NextNormal()], default);
        }

        var finished = 0;
        using var pool = new RefitPool(1);
        using var fits = new PooledFits(pool, wait: true, _ => Interlocked.Increment(ref finished));
        using var busy = new ManualResetEventSlim();
        _ = Task.Factory.StartNew(busy.Wait, CancellationToken.None, TaskCreationOptions.None, pool);

        model.ScheduleFit(immediate: true);
        fits.Start(model.PendingFit!);
        model.Amend(0, 1, double.NaN, default(TradingSpan));
        fits.Start(model.PendingFit!);
        busy.Set();

        Assert.Equal(299, model.Adopt(fits.Result(model.PendingFit!)!)[0].Observations);
        Assert.Equal(1, finished);
    }
}

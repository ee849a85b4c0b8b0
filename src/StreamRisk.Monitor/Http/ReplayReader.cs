using Microsoft.AspNetCore.Http;
using StreamRisk.Configuration;
using StreamRisk.Configuration.Stresses;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Feeds;
using StreamRisk.Refits;

namespace StreamRisk.Monitor.Http;

/// <summary>Reads the moves of a replay from a universe's history as it is now: one at a time, on a thread of low priority.</summary>
internal sealed class ReplayReader(MonitorSettings settings) : IDisposable
{
    private readonly RefitPool worker = new(workers: 1);

    public async Task<Dictionary<string, double>> MovesAsync(string universe, Stretch stretch, CancellationToken abandoned)
    {
        var configured = settings.Universes.First(each => each.Settings.Name == universe);
        try
        {
            return await Task.Factory.StartNew(() => Read(configured, stretch), abandoned, TaskCreationOptions.RunContinuationsAsynchronously, worker).WaitAsync(abandoned);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            throw new BookException(StatusCodes.Status503ServiceUnavailable, $"There is no replay, because the history cannot be read. {error.Message}");
        }
    }

    public void Dispose() => worker.Dispose();

    private static Dictionary<string, double> Read(ConfiguredUniverse universe, Stretch stretch)
    {
        var history = new ReplayHistory(
            universe.Settings, universe.History ?? throw new FieldException("from", $"a replay takes its moves from the history, and {universe.Settings.Name} has none."));
        if (history.FaultOf(stretch) is { } fault)
        {
            throw new FieldException("from", fault);
        }

        return history.MovesOver([stretch]) is [{ Count: > 0 } moves] ? moves : throw new FieldException("from", ReplayHistory.NothingMoves);
    }
}

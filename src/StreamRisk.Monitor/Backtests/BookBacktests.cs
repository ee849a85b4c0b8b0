using System.Runtime.CompilerServices;
using StreamRisk.Configuration;
using StreamRisk.Engine.Ticks;
using StreamRisk.Monitor.Boards;
using StreamRisk.Refits;

namespace StreamRisk.Monitor.Backtests;

/// <summary>
/// Backtests a book when it is first asked about, and again when its positions or the day have changed. That is done one book at a
/// time on a thread of low priority, which neither a stage nor a refit waits for.
/// </summary>
internal sealed class BookBacktests(MonitorSettings settings, Board board) : IDisposable
{
    private readonly ConditionalWeakTable<ServedUniverse, Dictionary<string, Job>> jobs = [];
    private readonly RefitPool worker = new(workers: 1);
    private readonly CancellationTokenSource stopping = new();

    public static bool IsPossible(ConfiguredUniverse universe) => universe is { History: not null, Settings.Schedule.Length.IsDaily: true };

    /// <summary>Null if there can be none, or none yet. While one is under way it is the answer, whatever has been traded since.</summary>
    /// <exception cref="MarketData.InputException">The history can no longer be read.</exception>
    public async Task<BacktestedPast?> OfAsync(ServedUniverse served, string book, CancellationToken abandoned)
    {
        var universe = settings.Universes.First(each => each.Settings.Name == served.Engine.Settings.Name);
        var asked = IsPossible(universe) ? served.Read(engine =>
            engine is { HasPrices: true, ForecastOwed: false } && engine.Books.Find(book) is { } found ? new Request(HeldPositions.Of(engine, found), engine.Bars.ClosedThrough) : null) : null;
        if (asked is null)
        {
            return null;
        }

        return DerivedPositions.Refusal(asked.Held, board[universe.Settings.Name]?.Latest(book)) is { } refusal
            ? new(PositionsBacktest.ModelOf(universe.Settings).Name, [], []) { Refusal = refusal }
            : await JobFor(jobs.GetOrCreateValue(served), book, universe, asked).Result.WaitAsync(abandoned);
    }

    public void Dispose()
    {
        stopping.Cancel();
        stopping.Dispose();
        worker.Dispose();
    }

    private static BacktestedPast Run(ConfiguredUniverse universe, Request asked, CancellationToken stop)
    {
        var file = universe.OpenHistory(TextWriter.Null)!.File;
        bool HasClosed(Tick tick)
        {
            stop.ThrowIfCancellationRequested();
            return tick.Time <= asked.Through;
        }

        return PositionsBacktest.Run(universe.Settings, asked.Held, symbols => file.TicksOf(symbols).TakeWhile(HasClosed));
    }

    private Job JobFor(Dictionary<string, Job> known, string book, ConfiguredUniverse universe, Request asked)
    {
        lock (known)
        {
            if (known.GetValueOrDefault(book) is { } job && job.Answers(asked))
            {
                return job;
            }

            var stop = stopping.Token;
            return known[book] = new(asked, Task.Factory.StartNew(() => Run(universe, asked, stop), stop, TaskCreationOptions.RunContinuationsAsynchronously, worker));
        }
    }

    /// <param name="Through">The last close that the monitor has seen.</param>
    private sealed record Request(HeldPositions Held, DateTime Through);

    private sealed record Job(Request Asked, Task<BacktestedPast> Result)
    {
        public bool Answers(Request again) =>
            !Result.IsCompleted || (Result.IsCompletedSuccessfully && again.Through == Asked.Through && again.Held.IsSameAs(Asked.Held));
    }
}

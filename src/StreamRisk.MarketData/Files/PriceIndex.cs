using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files;

/// <summary>Turns log returns into prices that start at 100, one row before each symbol's first return.</summary>
internal static class PriceIndex
{
    private const double Base = 100;

    /// <param name="returns">In time order. It is read twice.</param>
    public static IEnumerable<FileTick> Of(FileRequest request, int symbols, IEnumerable<FileValue> returns)
    {
        var bases = new Queue<FileTick>(Bases(request.Schedule, symbols, returns));
        var sums = new double[symbols];
        foreach (var (symbol, time, value, line) in returns)
        {
            while (bases.TryPeek(out var start) && start.Time <= time)
            {
                yield return bases.Dequeue();
            }

            sums[symbol] += value;
            yield return Math.Abs(sums[symbol]) < 600
                ? new(symbol, time, Base * Math.Exp(sums[symbol]))
                : throw request.Error($"the returns add up to more than any price can move. If they are in percent, use {request.Returns!.Value.InPercent()}.", line);
        }
    }

    private static List<FileTick> Bases(IBarSchedule? schedule, int symbols, IEnumerable<FileValue> returns)
    {
        var times = returns.Select(observation => observation.Time).Distinct().Take(2).ToList();
        var step = times is [var first, var second] && (second - first).TotalDays < 1 ? second - first : TimeSpan.FromDays(1);
        var (before, now) = (schedule is null ? times[0] - step : EndOfBarBefore(schedule, times[0]), times[0]);
        var (bases, begun) = (new List<FileTick>(), new HashSet<int>());
        foreach (var (symbol, time, _, _) in returns.TakeWhile(_ => begun.Count < symbols))
        {
            (before, now) = time > now ? (now, time) : (before, now);
            if (begun.Add(symbol))
            {
                bases.Add(new(symbol, before, Base));
            }
        }

        return bases;
    }

    private static DateTime EndOfBarBefore(IBarSchedule schedule, DateTime time)
    {
        var back = schedule.Length.Span;
        while (schedule.After(time - back).End >= time)
        {
            back *= 2;
        }

        var end = schedule.After(time - back).End;
        while (schedule.After(end).End is var next && next < time)
        {
            end = next;
        }

        return end;
    }
}

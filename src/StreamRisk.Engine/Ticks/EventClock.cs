using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Ticks;

internal delegate void TickPassed(in Tick tick);

/// <param name="For">Later ticks that are as far ahead.</param>
/// <param name="Against">Later ticks that carried on from before it.</param>
internal sealed record EarlyTick(Tick Tick, int For = 0, int Against = 0);

internal sealed record EventClockState(DateTime Now, IReadOnlyList<EarlyTick> Early);

/// <summary>
/// A partition's event time. One tick with a wrong date must not make all that follow it late, and in a replay no wall
/// clock can tell. So a tick that leaps ahead waits until later ticks bear it out, or carry on without it.
/// </summary>
internal sealed class EventClock
{
    private const int Witnesses = 3;
    private const int MostWaiting = 64;
    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(1);

    // A tick that takes its record's timestamp, in a replay of old data, looks live but is not to be trusted.
    private static readonly TimeSpan LongestTrustedLeap = TimeSpan.FromDays(7);

    private readonly UniverseSettings settings;
    private readonly TickPassed pass;
    private readonly TickRefused refuse;
    private readonly TimeSpan slack;
    private readonly TimeSpan reach;
    private readonly List<(Tick Tick, int For, int Against)> early = [];
    private DateTime barEnd;

    public EventClock(UniverseSettings settings, TickPassed pass, TickRefused refuse, EventClockState? saved, SymbolMap map)
    {
        (this.settings, this.pass, this.refuse) = (settings, pass, refuse);
        slack = settings.Lateness;
        reach = TimeSpan.FromTicks(Math.Max(5 * settings.Schedule.Length.Span.Ticks, TimeSpan.TicksPerHour));
        early.AddRange((saved?.Early ?? []).Where(kept => map.Keeps(kept.Tick.Symbol)).Select(kept => (kept.Tick.Move(map), kept.For, kept.Against)));
        Advance(saved?.Now ?? default);
    }

    /// <summary>The latest time that is believed. The default value before the first tick.</summary>
    public DateTime Now { get; private set; }

    /// <summary><see cref="Now"/> less the allowed lateness.</summary>
    public DateTime Settled { get; private set; }

    public void Offer(in Tick tick, bool trusted)
    {
        if (early.Count > 0)
        {
            Hear(tick.Time);
        }

        if (IsNear(tick.Time) || (trusted && (Now == default || tick.Time - Now < LongestTrustedLeap)))
        {
            Pass(tick);
            return;
        }

        var place = early.Count;
        while (place > 0 && early[place - 1].Tick.Time > tick.Time)
        {
            place--;
        }

        early.Insert(place, (tick, 0, 0));
        if (early.Count > MostWaiting)
        {
            Refuse(early.Count - 1);
        }
    }

    /// <summary>Passes the waiting ticks whose time has come, but for a lone one far ahead of all that is known. True if there was any.</summary>
    /// <param name="elsewhere">The latest event time of other partitions.</param>
    public bool Release(DateTime wallClock, DateTime elsewhere)
    {
        var before = early.Count;
        while (early is [var first, ..] && first.Tick.Time <= wallClock && (first.For > 0 || (first.Against == 0 && IsPlausible(first.Tick.Time, elsewhere))))
        {
            PassFirst();
        }

        return early.Count < before;
    }

    /// <summary>No tick will follow, so each waiting one stands unless later ticks spoke against it.</summary>
    public void End()
    {
        while (early is [var first, ..])
        {
            if (first is { For: 0, Against: > 0 })
            {
                Refuse(0);
            }
            else
            {
                PassFirst();
            }
        }
    }

    /// <summary>Takes out a waiting trade that has been cancelled. Null if it is not here.</summary>
    public Tick? Withdraw(int symbol, int id)
    {
        var index = early.FindLastIndex(waiting => waiting.Tick.Symbol == symbol && waiting.Tick.Id == id && waiting.Tick.Option is null);
        if (index < 0)
        {
            return null;
        }

        var tick = early[index].Tick;
        early.RemoveAt(index);
        return tick;
    }

    public EventClockState Save() => new(Now, [.. early.Select(waiting => new EarlyTick(waiting.Tick, waiting.For, waiting.Against))]);

    private bool IsNear(DateTime time) => time <= barEnd || time - Now <= slack;

    private bool IsPlausible(DateTime time, DateTime elsewhere) =>
        (elsewhere > Now ? elsewhere : Now) is var known && (known == default || time - settings.Schedule.After(EndOfBar(known)).End <= reach);

    private void Hear(DateTime time)
    {
        for (var i = early.Count - 1; i >= 0; i--)
        {
            var (tick, supporters, opponents) = early[i];
            var opposes = time >= Settled && tick.Time - time > Margin + slack && tick.Time - EndOfBar(time) > Margin;
            early[i] = (tick, supporters + (tick.Time - time <= slack ? 1 : 0), opponents + (opposes ? 1 : 0));
            if (early[i].Against >= Witnesses)
            {
                Refuse(i);
            }
        }

        while (early.Count > 0 && early[0] is var first && (IsNear(first.Tick.Time) || first.For >= (first.Tick.Time - Now > reach ? Witnesses : 1)))
        {
            PassFirst();
        }
    }

    private void PassFirst()
    {
        var tick = early[0].Tick;
        early.RemoveAt(0);
        Pass(tick);
    }

    private void Pass(in Tick tick)
    {
        Advance(tick.Time);
        pass(tick);
    }

    private void Refuse(int index)
    {
        var tick = early[index].Tick;
        early.RemoveAt(index);
        refuse(tick, RejectReasons.Future, $"It is stamped {Rfc3339.Of(tick.Time)}, but the ticks after it carried on from an earlier time.");
    }

    private void Advance(DateTime time)
    {
        if (time > Now)
        {
            (Now, Settled) = (time, new(Math.Max(0, time.Ticks - slack.Ticks), DateTimeKind.Utc));
            barEnd = time > barEnd ? EndOfBar(time) : barEnd;
        }
    }

    private DateTime EndOfBar(DateTime time) => settings.Schedule.TryLocate(time, out var bar) ? bar.End : time;
}

using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Seasonality;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Factors;

/// <summary>A factor's move over some of its trading time, as the models are to see it. NaN: none.</summary>
/// <param name="Bar">The number of the universe's bar in which it ended.</param>
internal readonly record struct FactorMove(long Bar, double Move, TradingSpan Span);

/// <param name="Missed">Its trading time since its last close.</param>
/// <param name="Repeats">The number of closes in a row that repeated the one before.</param>
/// <param name="BeforeRepeats">Its usual moves before those.</param>
internal sealed record MoveLogState(
    ClosesState Closes, TradingSpan Missed, UsualMoves Usual, Question? Question, int Repeats = 0, UsualMoves BeforeRepeats = default, bool Halted = false);

/// <summary>
/// One factor's recent closes, and what the models were told of the moves between them. When a later close or a
/// declaration changes that, the new account waits in <see cref="Amendments"/>.
/// </summary>
internal sealed class MoveLog(Movement movement, Adjustments adjustments, UniverseSettings settings, MoveLogState? saved)
{
    /// <summary>The number of closes that can be amended.</summary>
    public const int Depth = 256;

    private const int LongestSpike = 5;
    private const double TakenBack = 0.75;

    private readonly List<ClosingPrice> closes = saved is null ? [] : Closes.Unpack(saved.Closes);
    private readonly int shortestHalt = settings.Schedule.Length.IsDaily ? 5 : 30;
    private UsualMoves usual = saved?.Usual ?? default;
    private UsualMoves beforeRepeats = saved?.BeforeRepeats ?? default;
    private int repeats = saved?.Repeats ?? 0;

    public List<FactorMove> Amendments { get; } = [];

    /// <summary>Its trading time since its last close.</summary>
    public TradingSpan Missed { get; private set; } = saved?.Missed ?? default;

    public Question? Question { get; private set; } = saved?.Question;

    /// <summary>Its closes only repeat the last one, so they count as no price.</summary>
    public bool Halted { get; private set; } = saved?.Halted ?? false;

    public Print? Last => closes.Count == 0 ? null : closes[^1].Print;

    /// <summary>Its trading time between its last two closes.</summary>
    public TradingSpan LastSpan => closes[^1].Span;

    /// <summary>The time of the oldest close, once older ones have been dropped.</summary>
    public DateTime Reach => closes.Count < Depth ? default : closes[0].Print.Time;

    /// <summary>Whether the last close ended a run of closes that were beyond belief.</summary>
    public bool CameBack { get; private set; }

    public void Pass(TradingSpan elapsed, DateTime time)
    {
        Missed = Missed.Join(elapsed);
        Question = Question?.IsOldAt(time) == true ? null : Question;
        CameBack = false;
    }

    /// <summary>Takes a close that has none before it to be compared with.</summary>
    public void Begin(long bar, Print print)
    {
        closes.Clear();
        closes.Add(new(bar, print, default, Belief.First));
        Missed = default;
        repeats = 0;
        Halted = false;
    }

    /// <summary>Null while the factor is halted.</summary>
    /// <param name="slot">Of the universe's bar, for a price that comes when the factor's own market is closed.</param>
    public FactorMove? Close(long bar, Print print, BarSlot slot)
    {
        if (RepeatsInHalt(print))
        {
            return null;
        }

        closes.Add(new(bar, print, Missed.Bars > 0 ? Missed : TradingSpan.Of(slot), Belief.Believed));
        Missed = default;
        if (closes.Count > Depth)
        {
            closes.RemoveAt(0);
        }

        DismissSpike();
        Judge(closes.Count - 1);
        var move = Told(closes.Count - 1);
        usual = double.IsNaN(move.Move) ? usual : usual.With(move.Move, move.Span.Bars);
        return move;
    }

    /// <summary>The closes on each side of a time, if there is one on each.</summary>
    public (Print Before, Print After)? Around(DateTime time) =>
        CountThrough(time) is > 0 and var count && count < closes.Count ? (closes[count - 1].Print, closes[count].Print) : null;

    /// <summary>The last close through this time.</summary>
    public Print? At(DateTime time) => CountThrough(time) is > 0 and var count ? closes[count - 1].Print : null;

    /// <summary>An action that holds after this time was declared or withdrawn.</summary>
    public void Reconsider(DateTime time)
    {
        var index = CountThrough(time);
        if (index > 0 && index < closes.Count)
        {
            Withdraw(closes[index].Print.Time);
            Judge(index);
            Amendments.Add(Told(index));
        }
    }

    /// <summary>Replaces the close of this time, and believes it.</summary>
    public void Correct(Print print)
    {
        var index = CountThrough(print.Time) - 1;
        if (index < 0 || closes[index].Print.Time != print.Time)
        {
            return;
        }

        Withdraw(print.Time);
        closes[index] = closes[index] with { Print = print, Belief = index == 0 ? Belief.First : Belief.Believed };
        Amendments.AddRange(index > 0 ? [Told(index)] : []);
        if (index + 1 < closes.Count)
        {
            Withdraw(closes[index + 1].Print.Time);
            closes[index + 1] = closes[index + 1] with { Belief = closes[index + 1].Belief == Belief.Dismissed ? Belief.Dismissed : Belief.Believed };
            Amendments.Add(Told(index + 1));
        }
    }

    /// <summary>Ends the question about the close of this time, if there is one.</summary>
    public void Withdraw(DateTime? closeTime) => Question = Question?.To.Time == closeTime ? null : Question;

    public MoveLogState Save() => new(Closes.Pack(closes), Missed, usual, Question, repeats, beforeRepeats, Halted);

    private int CountThrough(DateTime time) => Sorted.CountWhile(closes, time, static (close, limit) => close.Print.Time <= limit);

    private double Between(int from, int to) => movement.Between(adjustments.Adjust(closes[from].Print), adjustments.Adjust(closes[to].Print));

    /// <summary>The latest close before this one that is not dismissed, and the time since.</summary>
    private (int Index, TradingSpan Span) Before(int index)
    {
        var span = closes[index].Span;
        for (index--; index > 0 && closes[index].Belief == Belief.Dismissed; index--)
        {
            span = closes[index].Span.Join(span);
        }

        return (index, span);
    }

    private FactorMove Told(int index)
    {
        var (before, span) = Before(index);
        var move = closes[index].Belief switch
        {
            Belief.Dismissed => double.NaN,
            _ when span.Bars > TradingSpans.Longest => double.NaN,
            Belief.LikeASplit or Belief.BeyondBelief => usual.Clip(Between(before, index), span.Bars),
            _ => Between(before, index),
        };
        return new(closes[index].Bar, move, span);
    }

    private void Judge(int index)
    {
        if (closes[index].Belief == Belief.Dismissed)
        {
            return;
        }

        var (before, span) = Before(index);
        var move = Between(before, index);
        var unit = movement == Movement.Absolute ? Math.Abs(closes[before].Print.Price) : 1;
        var split = settings.WatchSplits && movement == Movement.Relative && usual.IsUnusual(move, span.Bars, unit) ? Question.SplitLike(move) : null;
        var belief = split is not null ? Belief.LikeASplit
            : usual.IsBeyondBelief(move, span.Bars, movement) ? Belief.BeyondBelief
            : usual.IsLeap(move, span.Bars, unit) ? Belief.Leap
            : Belief.Believed;
        closes[index] = closes[index] with { Belief = belief };
        if (belief is Belief.LikeASplit or Belief.BeyondBelief)
        {
            Question = new(closes[before].Print, closes[index].Print, split);
        }
    }

    /// <summary>If the last close takes back a doubtful move, dismisses the closes from that one on.</summary>
    private void DismissSpike()
    {
        var last = closes.Count - 1;
        for (var spike = last - 1; spike > 0 && last - spike <= LongestSpike; spike--)
        {
            var belief = closes[spike].Belief;
            var doubtful = belief == Belief.BeyondBelief || (spike == last - 1 && belief is (Belief.Leap or Belief.LikeASplit));
            if (doubtful && Before(spike).Index is var before && Math.Abs(Between(before, last)) <= (1 - TakenBack) * Math.Abs(Between(before, spike)))
            {
                for (var index = spike; index < last; index++)
                {
                    closes[index] = closes[index] with { Belief = Belief.Dismissed };
                    Amendments.Add(Told(index));
                }

                Question = new(closes[before].Print, closes[spike].Print, Reverted: true);
                CameBack = belief != Belief.Leap;
                return;
            }
        }
    }

    private bool RepeatsInHalt(Print print)
    {
        if (print.Price != closes[^1].Print.Price)
        {
            repeats = 0;
            Halted = false;
            return false;
        }

        beforeRepeats = repeats++ == 0 ? usual : beforeRepeats;
        if (!Halted && repeats >= shortestHalt && repeats < Depth && beforeRepeats.IsHalt(repeats))
        {
            Halted = true;
            usual = beforeRepeats;
            TakeBackRepeats();
        }

        return Halted;
    }

    private void TakeBackRepeats()
    {
        for (var left = repeats - 1; left > 0 && closes.Count > 1; left--)
        {
            Amendments.Add(new(closes[^1].Bar, double.NaN, closes[^1].Span));
            Missed = closes[^1].Span.Join(Missed);
            closes.RemoveAt(closes.Count - 1);
        }
    }
}

using System.Text.Json.Serialization;
using StreamRisk.Engine.Calendars;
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
    ClosesState Closes, TradingSpan Missed, UsualMoves Usual, Question? Question, int Repeats = 0, UsualMoves BeforeRepeats = default, bool Halted = false)
{
    /// <summary>The times across which a move has been declared real. Null for none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<DateTime>? Affirmed { get; init; }
}

/// <summary>
/// What the models were told of the moves between one factor's recent closes. When a later close or a declaration changes
/// that, the new account waits in <see cref="Amendments"/>.
/// </summary>
internal sealed class MoveLog
{
    private readonly RecentCloses closes;
    private readonly CloseJudge judge;
    private readonly BarLength length;
    private readonly List<DateTime> affirmed;
    private UsualMoves usual;
    private Halt halt;

    public MoveLog(Movement movement, Adjustments adjustments, BarLength length, bool watchesSplits, MoveLogState? saved)
    {
        closes = new(movement, adjustments, saved?.Closes);
        affirmed = [.. saved?.Affirmed ?? []];
        judge = new(closes, movement, watchesSplits, affirmed);
        this.length = length;
        if (saved is not null)
        {
            usual = saved.Usual;
            halt = new(saved.Repeats, saved.BeforeRepeats, saved.Halted);
            Missed = saved.Missed;
            Question = saved.Question;
        }
    }

    public List<FactorMove> Amendments { get; } = [];

    /// <summary>Its trading time since its last close.</summary>
    public TradingSpan Missed { get; private set; }

    public Question? Question { get; private set; }

    /// <summary>Its closes only repeat the last one, so they count as no price.</summary>
    public bool Halted => halt.IsCertain;

    /// <summary>The mean size of its recent moves.</summary>
    public double UsualSize => usual.Size;

    public Print? Last => closes.Count == 0 ? null : closes[^1].Print;

    /// <summary>Of its recent closes, oldest first.</summary>
    public double[] Prices => [.. Enumerable.Range(0, closes.Count).Where(index => closes[index].Belief != Belief.Dismissed).Select(index => closes[index].Print.Price)];

    /// <summary>Its trading time between its last two closes.</summary>
    public TradingSpan LastSpan => closes[^1].Span;

    /// <summary>The time of the oldest close, once older ones have been dropped.</summary>
    public DateTime Reach => closes.Count < RecentCloses.Depth ? default : closes[0].Print.Time;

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
        halt = default;
    }

    /// <summary>Null while the factor is halted.</summary>
    /// <param name="slot">Of the universe's bar, for a price that comes when the factor's own market is closed.</param>
    public FactorMove? Close(long bar, Print print, BarSlot slot)
    {
        WithdrawTodays();
        affirmed.RemoveAll(time => time < Reach);
        FollowRepeats(print);
        if (Halted)
        {
            return null;
        }

        closes.Add(new(bar, print, Missed.Bars > 0 ? Missed : TradingSpan.Of(slot), Belief.Believed));
        Missed = default;
        if (judge.SpikeTakenBack() is { } spike)
        {
            DismissFrom(spike);
        }

        Judge(closes.Count - 1);
        var move = Told(closes.Count - 1);
        usual = double.IsNaN(move.Move) ? usual : usual.With(move.Move, move.Span.Bars);
        return move;
    }

    /// <summary>What the models would be told of a move over so many bars, were it a close's. NaN: nothing. It changes nothing.</summary>
    public (double Move, bool IsBelieved) Preview(Print from, Print to, double move, int bars) => judge.Judge(from, to, move, bars, usual).Belief switch
    {
        _ when bars > TradingSpans.Longest || (Halted && to.Price == from.Price) => (double.NaN, false),
        Belief.LikeASplit or Belief.BeyondBelief => (usual.Clip(move, bars), false),
        _ => (move, true),
    };

    /// <summary>Whether a move within a day is no leap at all.</summary>
    public bool IsOrdinary(Print from, Print to, double move) => judge.Judge(from, to, move, bars: 1, usual).Belief == Belief.Believed;

    /// <summary>Asks about a price of the open day as it would about a close, unless it is asking already. An ordinary price ends that.</summary>
    public void Ask(Print close, Print print, double move, int bars)
    {
        var (belief, question) = judge.Judge(close, print, move, bars, usual);
        Question ??= question;
        if (belief == Belief.Believed)
        {
            WithdrawTodays();
        }
    }

    /// <summary>The move across this time is real, whether it has been seen or is still to come.</summary>
    public void Affirm(DateTime time)
    {
        affirmed.Remove(time);
        affirmed.Add(time);
    }

    /// <summary>The closes on each side of a time, if there is one on each.</summary>
    public (Print Before, Print After)? Around(DateTime time) =>
        closes.CountThrough(time) is > 0 and var count && count < closes.Count ? (closes[count - 1].Print, closes[count].Print) : null;

    /// <summary>The last close through this time.</summary>
    public Print? At(DateTime time) => closes.CountThrough(time) is > 0 and var count ? closes[count - 1].Print : null;

    /// <summary>An action that holds after this time was declared or withdrawn.</summary>
    public void Reconsider(DateTime time)
    {
        var index = closes.CountThrough(time);
        if (index > 0 && index < closes.Count)
        {
            Withdraw(closes[index].Print.Time);
            Judge(index);
            AmendFrom(index);
        }
    }

    /// <summary>Replaces the close of this time, and believes it.</summary>
    public void Correct(Print print)
    {
        var index = closes.CountThrough(print.Time) - 1;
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
            AmendFrom(index + 1);
        }
    }

    /// <summary>Ends the question about the close of this time, if there is one.</summary>
    public void Withdraw(DateTime? closeTime) => Question = Question?.To.Time == closeTime ? null : Question;

    public MoveLogState Save() => new(closes.Save(), Missed, usual, Question, halt.Repeats, halt.UsualBefore, halt.IsCertain)
    {
        Affirmed = affirmed is [] ? null : [.. affirmed],
    };

    private void WithdrawTodays() => Question = Question?.To.Time > Last?.Time ? null : Question;

    private FactorMove Told(int index)
    {
        var (before, span) = closes.Before(index);
        var move = closes[index].Belief switch
        {
            Belief.Dismissed => double.NaN,
            _ when span.Bars > TradingSpans.Longest => double.NaN,
            Belief.LikeASplit or Belief.BeyondBelief => usual.Clip(closes.Between(before, index), span.Bars),
            _ => closes.Between(before, index),
        };
        return new(closes[index].Bar, move, span);
    }

    /// <summary>Tells anew the move that covers the time up to this close: its own or, if it is dismissed, a later one's.</summary>
    private void AmendFrom(int index)
    {
        while (closes[index].Belief == Belief.Dismissed && index + 1 < closes.Count)
        {
            index++;
        }

        Amendments.Add(Told(index));
    }

    private void Judge(int index)
    {
        if (closes[index].Belief != Belief.Dismissed)
        {
            var (belief, question) = judge.Judge(index, usual);
            closes[index] = closes[index] with { Belief = belief };
            Question = question ?? Question;
        }
    }

    private void DismissFrom(int spike)
    {
        Question = new(closes[closes.Before(spike).Index].Print, closes[spike].Print, Reverted: true);
        CameBack = closes[spike].Belief != Belief.Leap;
        for (var index = spike; index < closes.Count - 1; index++)
        {
            closes[index] = closes[index] with { Belief = Belief.Dismissed };
            Amendments.Add(Told(index));
        }
    }

    private void FollowRepeats(Print print)
    {
        var wasHalted = Halted;
        halt = print.Price == closes[^1].Print.Price ? halt.Longer(usual, length) : default;
        if (Halted && !wasHalted)
        {
            usual = halt.UsualBefore;
            TakeBackRepeats();
        }
    }

    private void TakeBackRepeats()
    {
        for (var left = halt.Repeats - 1; left > 0 && closes.Count > 1; left--)
        {
            Amendments.Add(new(closes[^1].Bar, double.NaN, closes[^1].Span));
            Missed = closes[^1].Span.Join(Missed);
            closes.RemoveLast();
        }
    }
}

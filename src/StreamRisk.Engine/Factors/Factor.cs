using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Seasonality;
using StreamRisk.Pricing.Markets;
using static System.FormattableString;

namespace StreamRisk.Engine.Factors;

/// <param name="First">Its first close that later prices can be compared with. Null until there is one.</param>
/// <param name="Basis">Configured positions count in the shares of this time: that of the history's last price, or else of the first live one.</param>
/// <param name="Detached">The end of a history whose prices say nothing of the later ones.</param>
/// <param name="Refused">Since when its prices have been refused, if that has lasted.</param>
/// <param name="Scale">Null unless its prices have yet to come on the scale of its history, or some did not.</param>
internal sealed record FactorState(
    Movement Moves,
    TapeState Tape,
    IReadOnlyList<PlacedAction> Actions,
    MoveLogState? Log,
    IReadOnlyList<CloseCorrection> Corrections,
    DateTime? First,
    DateTime? Basis,
    DateTime? Detached,
    DateTime? Refused,
    IReadOnlyList<Print>? Pending = null,
    ScaleWatch? Scale = null);

/// <summary>A quoted series: its prices, the actions and corrections that bear on them, and its moves.</summary>
internal sealed class Factor
{
    private const double MovesFromZero = 10;

    // One refused price among good ones is no outage.
    private static readonly TimeSpan LastingRefusal = TimeSpan.FromSeconds(5);

    private DateTime? first;
    private DateTime? basis;
    private DateTime? detached;
    private DateTime? refused;
    private ScaleWatch? scale;

    public Factor(string name, UniverseSettings settings, FactorState? saved)
    {
        Name = name;
        Movement = settings.Of(name).Moves;
        Kind = settings.Of(name).Kind;
        Unit = settings.Of(name).Unit;
        Calendar = settings.Of(name).Schedule ?? settings.Schedule;
        Tape = new(saved?.Tape);
        Adjustments = new(saved?.Actions ?? []);
        Log = new(Movement, Adjustments, settings.Schedule.Length, settings.WatchSplits && Kind == FactorKind.Price, saved?.Moves == Movement ? saved.Log : null);
        Corrections = new(Calendar, Tape, Log, saved?.Corrections ?? []);
        Pending = new(Tape, settings.Schedule, saved?.Pending);
        first = saved?.First;
        basis = saved?.Basis;
        detached = saved?.Detached;
        refused = saved?.Refused;
        scale = saved?.Scale;
    }

    public string Name { get; }

    public Movement Movement { get; }

    public FactorKind Kind { get; }

    /// <inheritdoc cref="SymbolSettings.Unit"/>
    public double Unit { get; }

    /// <summary>Its own, or else the universe's.</summary>
    public IBarSchedule Calendar { get; }

    public Tape Tape { get; }

    public Adjustments Adjustments { get; }

    public MoveLog Log { get; }

    public Corrections Corrections { get; }

    public PendingPrints Pending { get; }

    /// <summary>The time of its first close that later prices can be compared with.</summary>
    public DateTime? First => first <= detached ? null : first;

    /// <summary>The time in whose shares configured positions count.</summary>
    public DateTime Basis => (basis <= detached ? null : basis) ?? FirstLive?.Time ?? basis ?? default;

    /// <summary>Whether its latest price is on another scale than its history.</summary>
    public bool IsOffScale => scale is { Stray: not null, Matched: null } && Tape.At(DateTime.MaxValue) is { } latest && scale.Doubts(latest, Adjustments);

    /// <summary>Null unless it <see cref="IsOffScale"/>.</summary>
    public string? ScaleFinding => IsOffScale ? scale!.Finding(Name) : null;

    /// <summary>Null unless its last move looks like a split that nobody declared.</summary>
    public string? SplitQuestion => Log.Question is { Split: not null } question && !IsOffScale ? TextOf(question) : null;

    /// <summary>Null unless something else is wrong with its prices.</summary>
    public string? PriceQuestion => this switch
    {
        { ScaleFinding: { } finding } => $"{finding} It has no value until a tick comes on the history's scale. Give the feed its fields.scale, or correct the history "
            + "and start under a new kafka.group. If there was a split, declare it, or a split of 1 if the move was real.",
        { refused: { } since } => $"The prices of {Name} have been refused since {Rfc3339.Of(since)}, and it is carried at its last good one. The rejects say why.",
        { Log.Question: { Split: null } question } => TextOf(question),
        { Log: { Halted: true, Last: { } last }, Calendar.Length.IsDaily: true } =>
            Invariant($"Each close of {Name} since {Rfc3339.Of(last.Time)} has been {last.Price}. Is it halted? These closes count as missing."),
        _ => null,
    };

    /// <summary>The price from which today's move counts: its last close or, if none can be compared with, its first price.</summary>
    public Print? DayBase => First is null ? FirstLive : Log.Last;

    private Print? FirstLive => Tape.After(detached ?? default);

    /// <summary>The price that stands at this time, unless its scale is in doubt.</summary>
    public Print? PriceAt(DateTime time) => Tape.At(time) is { } print && scale?.Doubts(print, Adjustments) != true ? print : null;

    /// <summary>Adjusted for splits, dividends and rolls.</summary>
    public double Move(Print from, Print to) => Movement.Between(Adjustments.Adjust(from), Adjustments.Adjust(to));

    /// <summary>Today's move to a price, as the models would see it at a close so many bars after the last. Null if they would see none.</summary>
    public (double Move, bool IsBelieved)? Preview(Print print, int bars) =>
        DayBase is { } from && Log.Preview(from, print, Move(from, print), bars) is var seen && double.IsFinite(seen.Move) ? seen : null;

    /// <summary>True if this begins or ends a lasting refusal of its prices, or a doubt about their scale.</summary>
    public bool Take(DateTime time, double price)
    {
        var wasOffScale = IsOffScale;
        scale = scale?.After(new(time, price), Adjustments);
        Tape.Put(new(time, price));
        if (time.TimeOfDay == TimeSpan.Zero)
        {
            Adjustments.JudgeAtMidnight(Tape);
        }

        var before = refused;
        if (!double.IsNaN(price))
        {
            refused = time >= refused ? null : refused;
        }
        else if (Tape.After(time) is null && time - (Tape.At(time)?.Time ?? default) >= LastingRefusal)
        {
            refused ??= time;
        }

        return refused != before || IsOffScale != wasOffScale;
    }

    /// <summary>Null for a first close, and while the factor is halted.</summary>
    public FactorMove? Close(long bar, Print print, BarSlot slot)
    {
        Tape.Put(print);
        if (First is not null && Log.Last is not null)
        {
            return Log.Close(bar, print, slot);
        }

        basis = Basis;
        first = First ?? print.Time;
        Log.Begin(bar, print);
        return null;
    }

    /// <summary>The last price so far is the history's.</summary>
    public void EndHistory() => basis = Tape.At(DateTime.MaxValue)?.Time;

    /// <summary>The prices that follow come from another source, and so perhaps in other units. A price near zero has no scale to compare with.</summary>
    public void WatchScale() =>
        scale = Tape.At(DateTime.MaxValue) is { } last && (Movement == Movement.Relative || Math.Abs(last.Price) > MovesFromZero * Log.UsualSize) ? new(last) : null;

    /// <summary>The move from the history that ended at this time to the next price is no return and no P&amp;L. Null: it is one.</summary>
    public void Detach(DateTime? historyEnd) => detached = historyEnd;

    /// <summary>Gives the time after which its marks have changed.</summary>
    public DateTime Declare(CorporateAction action)
    {
        scale = IsOffScale && action.DoesNothing ? null : scale;
        var before = Adjustments.At(action.Time);
        var answered = Log.Question is { } question && question.IsAnsweredBy(action) ? question : null;
        var effective = before?.Effective ?? answered?.Within(action.Time) ?? action.Time;
        Adjustments.Put(action, effective);
        Adjustments.JudgeAtMidnight(Tape);
        if (action.DoesNothing && before is null)
        {
            Log.Affirm(effective);
        }

        if (answered is not null && action.DoesNothing && before is null)
        {
            Log.Withdraw(answered.To.Time);
            Log.Correct(answered.To);
        }
        else
        {
            if (Log.Around(effective) is var (earlier, later) && later.Time <= (detached ?? basis))
            {
                Adjustments.JudgeAgainstHistory(earlier, later, Movement);
            }

            Log.Withdraw(answered?.To.Time);
            Log.Reconsider(effective);
        }

        return effective;
    }

    public FactorState Save() => new(Movement, Tape.Save(), Adjustments.Save(), Log.Save(), Corrections.Save(), first, basis, detached, refused, Pending.Save(), scale);

    private string TextOf(Question question) =>
        question.Text(Name) + (question.From.Time == basis && !question.Reverted ? " Or is the history on another scale than the ticks?" : "");
}

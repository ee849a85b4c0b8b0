using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Factors;

/// <param name="Effective">It holds for prices after this time. That is the action's own, unless a jump in the price says otherwise.</param>
/// <param name="InPrices">The history was adjusted for it already, so it does nothing to prices. A split still multiplies older positions.</param>
internal sealed record PlacedAction(CorporateAction Action, DateTime Effective, bool InPrices = false)
{
    /// <summary>Positions count in the new shares after this time.</summary>
    public DateTime Counted => Effective == Action.Time || Effective == Action.Time.AddTicks(1) ? Action.Dawn ?? Action.Time : Effective;
}

/// <summary>
/// One factor's splits, dividends and rolls. They turn a quoted price into a mark of one original share, and a quantity into
/// original shares, so that an action is no event for any book, whenever it is declared.
/// </summary>
internal sealed class Adjustments(IEnumerable<PlacedAction> saved)
{
    private readonly List<PlacedAction> actions = [.. saved];

    public bool HasSplits => actions.Exists(placed => placed.Action.Split != 1);

    /// <summary>The mark of one original share.</summary>
    public Mark Adjust(Print quoted) => Adjust(quoted, static placed => placed.Effective);

    /// <summary>The same for the price of a trade, which goes with its quantity.</summary>
    public Mark AdjustTraded(Print traded)
    {
        // A trade from before a split is in old shares, even where the history's prices are in new ones.
        var price = traded.Price;
        foreach (var placed in actions)
        {
            price /= placed.InPrices && placed.Counted >= traded.Time ? placed.Action.Split : 1;
        }

        return Adjust(traded with { Price = price }, static placed => placed.Counted);
    }

    /// <summary>What one original share has become, for a position of this time.</summary>
    public double SharesAt(DateTime time) => actions.Count == 0 ? 1 : AdjustTraded(new(time, 1)).Price;

    /// <summary>The rolls that hold for the prices after one time, up to and at another.</summary>
    public IEnumerable<PlacedAction> RollsBetween(DateTime from, DateTime to) =>
        actions.Count == 0 ? [] : actions.Where(placed => placed is { Action.Roll: not 0, InPrices: false } && placed.Effective >= from && placed.Effective < to);

    /// <summary>The declaration that stands for this time.</summary>
    public PlacedAction? At(DateTime time) => actions.Find(placed => placed.Action.Time == time);

    /// <summary>A second split, dividend or roll at the same time corrects the first. An action that does nothing withdraws all three.</summary>
    public void Put(CorporateAction action, DateTime effective)
    {
        if (At(action.Time) is { Action: var before } same)
        {
            actions.Remove(same);
            action = action.DoesNothing ? action : action with
            {
                Split = action.Split == 1 ? before.Split : action.Split,
                Dividend = action.Dividend == 0 ? before.Dividend : action.Dividend,
                Roll = action.Roll == 0 ? before.Roll : action.Roll,
            };
        }

        if (!action.DoesNothing)
        {
            actions.Insert(actions.Count(other => other.Effective <= effective), new(action, effective));
        }
    }

    /// <summary>A history may be adjusted already, so there the actions between two prices count only if they lessen the move.</summary>
    public void JudgeAgainstHistory(Print before, Print after, Movement movement)
    {
        var first = actions.FindIndex(placed => placed.Effective >= before.Time && placed.Effective < after.Time);
        if (first < 0)
        {
            return;
        }

        double MoveWith(bool inPrices)
        {
            for (var index = first; index < actions.Count && actions[index].Effective < after.Time; index++)
            {
                actions[index] = actions[index] with { InPrices = inPrices };
            }

            return Math.Abs(movement.Between(Adjust(before), Adjust(after)));
        }

        if (MoveWith(inPrices: false) <= MoveWith(inPrices: true))
        {
            MoveWith(inPrices: false);
        }
    }

    /// <summary>
    /// Among prices with times of day, one at the very midnight of a split may be the old day's last or the new day's first. It is
    /// whichever makes the smaller move.
    /// </summary>
    public void JudgeAtMidnight(Tape tape)
    {
        for (var index = 0; index < actions.Count; index++)
        {
            var eve = actions[index].Action.Time;
            if (actions[index] is { Action.Split: not 1 and var split, InPrices: false } placed && placed.Effective == eve && eve.AddTicks(1) is { TimeOfDay.Ticks: 0 } midnight
                && tape.At(eve) is { } before && tape.At(midnight) is { } at && at.Time == midnight && before.Time > midnight.AddDays(-1)
                && Math.Abs(Math.Log(at.Price / before.Price)) < Math.Abs(Math.Log(split * at.Price / before.Price)))
            {
                actions[index] = placed with { Effective = midnight };
            }
        }
    }

    /// <summary>Splits stay, since an old position may still be sent in old shares.</summary>
    public void ForgetIncomeBefore(DateTime time)
    {
        if (actions.Count > 0 && actions[0].Effective < time)
        {
            actions.RemoveAll(placed => placed.Effective < time && placed.Action.Split == 1);
        }
    }

    public IReadOnlyList<PlacedAction> Save() => [.. actions];

    private Mark Adjust(Print print, Func<PlacedAction, DateTime> holdsAfter)
    {
        var shares = 1.0;
        var income = 0.0;
        foreach (var placed in actions)
        {
            if (holdsAfter(placed) < print.Time && !placed.InPrices)
            {
                income += shares * (placed.Action.Dividend - placed.Action.Roll);
                shares *= placed.Action.Split;
            }
        }

        return new(print.Price * shares, Income: income);
    }
}

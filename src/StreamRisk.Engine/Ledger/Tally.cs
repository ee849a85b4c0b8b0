namespace StreamRisk.Engine.Ledger;

/// <summary>A sum of P&amp;L that knows what it leaves out. The default value is that of holding nothing.</summary>
/// <param name="Sum">NaN if a part is unknown that no forecast lists as missing.</param>
/// <param name="Counts">Some position is in it.</param>
/// <param name="LeavesOut">Some position has no price, and is not in it.</param>
internal readonly record struct Tally(double Sum, bool Counts = true, bool LeavesOut = false)
{
    public static Tally LeftOut { get; } = new(0, Counts: false, LeavesOut: true);

    /// <summary>Null if it is unknown, or leaves out all that is held.</summary>
    public double? Amount => double.IsFinite(Sum) && (Counts || !LeavesOut) ? Sum : null;

    public static Tally operator +(Tally left, Tally right) => new(left.Sum + right.Sum, left.Counts || right.Counts, left.LeavesOut || right.LeavesOut);
}

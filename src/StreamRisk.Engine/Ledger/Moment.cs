namespace StreamRisk.Engine.Ledger;

/// <summary>A place in the order of facts: by the market's time, and then as their records were written.</summary>
internal readonly record struct Moment(DateTime Time, DateTime Written = default, long Offset = 0) : IComparable<Moment>
{
    /// <summary>After every fact of this time.</summary>
    public static Moment Through(DateTime time) => new(time, DateTime.MaxValue, long.MaxValue);

    public static bool operator <(Moment left, Moment right) => left.CompareTo(right) < 0;

    public static bool operator >(Moment left, Moment right) => left.CompareTo(right) > 0;

    public static bool operator <=(Moment left, Moment right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Moment left, Moment right) => left.CompareTo(right) >= 0;

    public int CompareTo(Moment other) =>
        Time != other.Time ? Time.CompareTo(other.Time) : Written != other.Written ? Written.CompareTo(other.Written) : Offset.CompareTo(other.Offset);
}

namespace StreamRisk.Engine.Settings;

/// <summary>What it means when several rows of a table name one book and symbol.</summary>
internal enum SeveralRows
{
    /// <summary>They may be lots, or the same position at several times. The latest counts, and the book is incomplete.</summary>
    AreInDoubt,
    AddUp,
    LatestCounts,
}

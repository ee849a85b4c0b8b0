namespace StreamRisk.Engine.Factors;

/// <summary>How the prices that follow a history relate to it.</summary>
internal enum HistoryJoin
{
    /// <summary>They come from another source, and perhaps much later.</summary>
    OtherSource,

    /// <summary>They go on from the same series, so that any gap is a true one.</summary>
    SameSeries,

    /// <summary>It is an index made from returns, whose level says nothing of them.</summary>
    ReturnsOnly,
}

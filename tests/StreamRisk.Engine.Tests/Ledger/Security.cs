namespace StreamRisk.Engine.Tests.Ledger;

internal enum Paper
{
    Share,
    Future,
    Pair,
}

/// <summary>The terms of a symbol, as a broker would state them.</summary>
internal sealed record Security(string Symbol, Paper Paper, double Multiplier = 1)
{
    /// <summary>The prices by which an amount of its currency is multiplied to give the reporting currency.</summary>
    public string[] Times { get; init; } = [];

    /// <summary>And those by which it is divided.</summary>
    public string[] Over { get; init; } = [];

    public bool MayBeNegative { get; init; }

    public IEnumerable<string> Needs => [Symbol, .. Times, .. Over];
}

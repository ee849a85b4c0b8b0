namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>Something that happened, whenever it was told. Facts of one instant take effect in the order of their rank.</summary>
internal abstract record Fact(DateTime Time, int Rank);

internal sealed record Quote(DateTime Time, string Symbol, double Price) : Fact(Time, 0);

internal enum Author
{
    Topic,
    Configuration,

    /// <summary>The configuration no longer gives the position.</summary>
    Removal,
}

/// <summary>A book's whole position from now on: in units or, in a rebalanced book, in money.</summary>
internal sealed record Deal(DateTime Time, string Book, string Symbol, double Quantity, double? Price = null, Author Author = Author.Topic) : Fact(Time, 1);

/// <summary>A bar ends. It has had a quote.</summary>
internal sealed record Bell(DateTime Time) : Fact(Time, 2);

/// <summary>At the last instant before an ex-date.</summary>
internal sealed record ExDate(DateTime Time, string Symbol, double Split = 1, double Dividend = 0, double Roll = 0) : Fact(Time, 3);

/// <summary>A history ends, and the prices that follow cannot be compared with it.</summary>
internal sealed record Discontinuity(DateTime Time) : Fact(Time, 4);

namespace StreamRisk.Engine.Ledger;

/// <summary>A change, and where it stands.</summary>
internal sealed record Entry(Account Account, Line Line, Change Change);

using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>A record of the positions or the actions topic.</summary>
/// <param name="Sent">Where the market was when it was written.</param>
internal abstract record Message(DateTime Sent);

/// <param name="NamesTime">If not, it is sent at the time of the deal.</param>
internal sealed record Ticket(DateTime Sent, Deal Deal, bool NamesTime) : Message(Sent);

internal sealed record Declaration(DateTime Sent, string Symbol, DateOnly Date, double Split = 1, double Dividend = 0, double Roll = 0) : Message(Sent)
{
    public CorporateAction For(UniverseSettings settings) => settings.ActionOn(Symbol, Date) with { Split = Split, Dividend = Dividend, Roll = Roll };
}

/// <param name="Wrong">The last quote of its symbol on that date.</param>
internal sealed record Erratum(DateTime Sent, DateOnly Date, Quote Wrong, double Price) : Message(Sent);

using StreamRisk.Engine.Books;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine;

/// <summary>Takes the options and bonds of the instruments topic, and values what is held of them anew.</summary>
/// <param name="abandon">Gives up the open scores of the positions in a listing.</param>
internal sealed class Definitions(DerivedListings derived, PositionLedger ledger, BookTree books, Action<int> abandon)
{
    public void Apply(InstrumentDefined defined, IEngineOutput output)
    {
        var before = derived.Catalogue.TermsOf(defined.Symbol);
        if (defined is { Terms: null, IsRefused: false })
        {
            derived.Catalogue.Withdraw(defined.Symbol);
        }
        else if (!derived.Catalogue.Define(defined.Symbol, defined.Terms))
        {
            output.Refused(defined.Origin, RejectReasons.TooManyInstruments, "The topic has defined as many options and bonds as the universe allows. Raise maxInstruments.");
            return;
        }

        if (derived.Catalogue.TermsOf(defined.Symbol) == before)
        {
            return;
        }

        if (derived.Find(defined.Symbol) is { } listing)
        {
            abandon(listing);
        }

        derived.Renew(defined.Symbol);
        ledger.Relist(defined.Symbol);
        foreach (var book in books.All.Where(book => book.Account.Find(defined.Symbol) is not null))
        {
            book.AwaitCheck();
        }
    }
}

using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine.Books;

/// <summary>Applies what changes positions between closes: a position message, and a split that is declared late.</summary>
internal sealed class PositionKeeper(UniverseParts parts)
{
    public void Set(PositionSet position, IEngineOutput output)
    {
        var known = parts.Market.Symbols.TryGetValue(position.Symbol, out var symbol);
        if (!position.Claims && parts.Books.Find(position.Book) is null)
        {
            parts.Books.KeepStray(position.Book, position.Symbol, position.Quantity);
            return;
        }

        if (parts.Books.Open(position.Book) is not { } book)
        {
            output.Refused(position.Origin, RejectReasons.TooManyBooks, $"The universe has its limit of {parts.Settings.MaxBooks} books. Raise maxBooks.");
            return;
        }

        if (!known && position.Quantity != 0)
        {
            output.Refused(position.Origin, RejectReasons.UnknownSymbol, $"{position.Symbol} is not a symbol of the universe. The book is incomplete until the position is 0, or the symbol is added.");
        }

        var quantity = known ? position.Quantity / SplitSinceClose(symbol, position.Origin.Time) : position.Quantity;
        if (known)
        {
            NoteTrade(book, symbol, quantity - book.Positions.GetValueOrDefault(position.Symbol));
        }

        book.Set(position.Symbol, quantity);
    }

    /// <summary>False for an action whose time has passed, and that answers no question about a split.</summary>
    public bool Declare(CorporateAction action)
    {
        if (!parts.Market.Symbols.TryGetValue(action.Symbol, out var symbol))
        {
            return true;
        }

        if (parts.Splits.Answer(symbol, action))
        {
            parts.Books.Split(action.Symbol, action.Split);
            return true;
        }

        var ahead = action.Time >= parts.Market.Quotes[symbol].Time;
        if (ahead)
        {
            parts.Market.Actions.Add(action);
        }

        return ahead;
    }

    // Books count in the shares of the last close. On old data the record's timestamp is far ahead, so the open bar bounds it.
    private double SplitSinceClose(int symbol, DateTime time)
    {
        if (parts.Last is not { } last || parts.Market.Quotes[symbol] is not { Price: > 0, Detached: false })
        {
            return 1;
        }

        var end = (parts.Bars.First?.Bar ?? parts.Settings.Schedule.After(last.End)).End;
        return parts.Market.Actions.Before(symbol, time < end ? time : end).Split;
    }

    private void NoteTrade(Book book, int symbol, double quantity)
    {
        var growth = Exposures.Growth(parts.Market.Value(symbol, parts.Bars.First).Return, parts.Settings.Linear);
        var missed = quantity * parts.Market.Value(symbol, null).UnitValue * growth;
        foreach (var each in book.AndAncestors())
        {
            each.Ledger = each.Ledger with { Traded = each.Ledger.Traded + (double.IsFinite(missed) ? missed : 0), Unchecked = true };
        }
    }
}

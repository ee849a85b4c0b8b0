using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Markets;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Books;

/// <summary>The P&amp;L of books from the last close to a later valuation.</summary>
/// <param name="newDay">The later valuation is in another trading day.</param>
internal sealed class Accounts(Valuation close, Valuation now, bool newDay, UniverseSettings settings)
{
    private readonly double[] growth = [.. now.Returns.Select(each => Exposures.Growth(each, settings.Linear))];

    public static bool StartsDay(Bar last, Bar next) =>
        next.Slot.Index <= last.Slot.Index || next.Slot.Gap >= Gap.Overnight || next.End - last.End >= TimeSpan.FromDays(1);

    /// <summary>The book's ledger as it would stand if the bar closed now.</summary>
    public Ledger Of(Book book)
    {
        var (ledger, exposures) = (book.Ledger, book.Holdings.At(close.UnitValues));
        var known = now.Comparable && (exposures.Symbols.Length > 0 || book.Holdings is { Symbols: [], Unknown: [] });
        var actual = known ? exposures.Pnl(growth) - ledger.Traded : (double?)null;
        var losers = book.Limits is { Loss: null, DayLoss: null } ? null : LimitWatch.Largest(exposures.Losses(growth, settings.Symbols));
        return new(ledger.Held, 0, known ? ledger.Held?.Pnl(growth) : null, actual, actual + (newDay ? 0 : ledger.Day ?? 0), losers);
    }
}

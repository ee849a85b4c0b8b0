using StreamRisk.Contracts;
using StreamRisk.Engine.Derived;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Forecasts;

/// <summary>What a forecast must say of a book's options and bonds.</summary>
internal static class BookNotes
{
    private const int MostListed = 100;
    private const int MostInADetail = 3;

    /// <summary>Why something is left out comes first. Null if there is nothing to say.</summary>
    /// <param name="scenarios">Null without any.</param>
    public static List<InstrumentNote>? Of(Holdings holdings, Exposures modelled, Valuation valuation, DerivedListings derived, Func<FactorScenarios?> scenarios)
    {
        if (holdings.Unknown is [] && (holdings.Symbols is not [.., var last] || valuation[last].Appraisal is null))
        {
            return null;
        }

        var notes = (from name in holdings.Unknown let why = derived.WhyUnlisted(name) where why is not null select new InstrumentNote(name, NoteKinds.Unpriced, why)).ToList();
        foreach (var symbol in holdings.Symbols.Where(symbol => valuation[symbol].Appraisal is not null))
        {
            var name = valuation.Listings[symbol].Name;
            if (valuation[symbol] is { Appraisal.Price: not double.NaN, Mark.Price: double.NaN })
            {
                notes.Add(new(name, NoteKinds.Unpriced, "No rate converts its currency."));
            }
            else if (valuation[symbol].Appraisal!.Note is var (kind, text))
            {
                notes.Add(new(name, kind, text));
            }
        }

        // One note speaks for all that borrow alike.
        var factors = scenarios();
        var borrowers = from symbol in modelled.Symbols
                        let text = factors is null ? null : valuation[symbol].Appraisal?.BorrowingIn(factors)
                        where text is not null
                        select new InstrumentNote(valuation.Listings[symbol].Derived!.Underlying, NoteKinds.Borrowed, text);
        notes.InsertRange(0, borrowers.Distinct());
        return notes.Count == 0 ? null : [.. notes.OrderBy(note => note.Kind != NoteKinds.Unpriced).Take(MostListed)];
    }

    /// <summary>The notes that make a model's status less than <c>ok</c>, as sentences.</summary>
    public static IEnumerable<string> Details(IReadOnlyList<InstrumentNote>? notes) => (notes ?? [])
        .Where(note => note.Kind is NoteKinds.Unpriced or NoteKinds.Borrowed)
        .DistinctBy(note => note.Text)
        .Take(MostInADetail)
        .Select(note => note.Kind == NoteKinds.Unpriced ? $"{note.Symbol} cannot be priced. {note.Text}" : note.Text);
}

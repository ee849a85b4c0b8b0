using StreamRisk.Contracts;

namespace StreamRisk.Monitor.Metrics;

/// <summary>What a forecast says of a book with options or bonds.</summary>
internal sealed class GreekGauges(GaugeSweep gauges)
{
    private const int LargestUnderlyings = 5;

    private static readonly string[] KindsOfNote = [NoteKinds.Unpriced, NoteKinds.Borrowed, NoteKinds.BadQuote, NoteKinds.OldPrice, NoteKinds.ThinCurve];

    private static readonly (string Name, Func<Sensitivities, double> Of)[] Greeks =
    [
        ("delta", greeks => greeks.Delta),
        ("gamma", greeks => greeks.Gamma),
        ("vega", greeks => greeks.Vega),
        ("theta", greeks => greeks.Theta),
        ("dv01", greeks => greeks.Dv01),
    ];

    private readonly GaugeSweep.Setter
        ofBook = gauges.Define("greek", "A book's delta, gamma, vega, theta or DV01, in money.", "universe", "book", "greek"),
        ofUnderlying = gauges.Define("underlying_greek", "The same for its five largest underlyings, and for any with a limit.", "universe", "book", "underlying", "greek"),
        ofTenor = gauges.Define("tenor_dv01", "The gain if one tenor's zero rate falls by a basis point.", "universe", "book", "curve", "tenor"),
        factorVar = gauges.Define("factor_var", "Component VaR of one kind of factor.", "universe", "book", "kind"),
        factorEs = gauges.Define("factor_es", "Component ES of one kind of factor.", "universe", "book", "kind"),
        notes = gauges.Define("instrument_notes", "The notes on a book's options and bonds.", "universe", "book", "kind");

    public void Write(Forecast forecast)
    {
        var (universe, book) = (forecast.Universe, forecast.Book);
        if (forecast.Greeks is { } whole)
        {
            WriteGreeks(forecast, whole);
        }

        foreach (var part in forecast.Factors ?? [])
        {
            factorVar(part.Var, universe, book, part.Kind);
            factorEs(part.Es, universe, book, part.Kind);
        }

        foreach (var kind in forecast is { Greeks: null, Notes: null } ? [] : KindsOfNote)
        {
            notes(forecast.Notes?.Count(note => note.Kind == kind) ?? 0, universe, book, kind);
        }
    }

    private void WriteGreeks(Forecast forecast, Sensitivities whole)
    {
        var (universe, book) = (forecast.Universe, forecast.Book);
        var underlyings = forecast.Underlyings ?? [];
        var limited = (forecast.Limits ?? []).Select(use => use.Measure).ToHashSet();
        foreach (var (greek, of) in Greeks)
        {
            ofBook(of(whole), universe, book, greek);
            var largest = underlyings.Where(part => of(part.Greeks) != 0).OrderByDescending(part => Math.Abs(of(part.Greeks))).Take(LargestUnderlyings);
            foreach (var part in largest.Union(underlyings.Where(part => limited.Contains($"{greek}:{part.Underlying}"))))
            {
                ofUnderlying(of(part.Greeks), universe, book, part.Underlying, greek);
            }
        }

        foreach (var curve in underlyings)
        {
            foreach (var tenor in curve.Tenors ?? [])
            {
                ofTenor(tenor.Dv01, universe, book, curve.Underlying, tenor.Tenor);
            }
        }
    }
}

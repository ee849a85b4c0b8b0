using StreamRisk.Models.Baselines;
using StreamRisk.Models.Dependence;
using StreamRisk.Models.Joint;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Rolling;

/// <param name="Bars">The number of bars observed so far.</param>
/// <param name="Window">Adjusted returns, bar by bar.</param>
/// <param name="Seasons">Those of the universe's calendar. Null when no return has been adjusted.</param>
/// <param name="Intraday">Whether any bar so far had a time of day.</param>
internal sealed record RollingModelState(
    ModelSpec Spec, string[] Symbols, long Bars, bool Intraday, double[] Window,
    SeasonalState? Seasons, EwmaState Ewma, CopulaState Copula, RefitSchedule Refits)
{
    /// <summary>By name, the seasons of the calendars that symbols have of their own. Null for none.</summary>
    public Dictionary<string, SeasonalState>? OtherSeasons { get; init; }

    public static RollingModelState Empty(ModelSpec spec, string[] symbols)
    {
        var ewma = new EwmaState(new double[Triangle.Size(symbols.Length)], new double[symbols.Length], new int[symbols.Length]);
        return new(spec, symbols, 0, false, [], null, ewma, new(new Marginals.MarginalState?[symbols.Length], null, []), new());
    }

    /// <summary>What of this state holds for another spec and other symbols. <paramref name="rebuilt"/> gets a sentence for each thing that does not.</summary>
    public RollingModelState For(ModelSpec spec, string[] symbols, List<string> rebuilt)
    {
        if (Intraday && spec.AdjustsForSeasons() != Spec.AdjustsForSeasons())
        {
            rebuilt.Add($"The {spec.Name} model starts anew: its saved returns were {(Spec.AdjustsForSeasons() ? "" : "not ")}adjusted for the time of day.");
            return Empty(spec, symbols);
        }

        var state = symbols.SequenceEqual(Symbols) ? this : WithSymbols(symbols, rebuilt);
        return spec == Spec ? state : state.WithSpec(spec, rebuilt);
    }

    /// <summary>One calendar's seasons, without the patterns of symbols that have left it.</summary>
    /// <param name="calendars">By symbol, the calendar that it has now.</param>
    public SeasonalState? SeasonsOf(string calendar, string[] calendars)
    {
        var seasons = calendar == CalendarSeasons.Universe ? Seasons : OtherSeasons?.GetValueOrDefault(calendar);
        return seasons?.Rearranged([.. calendars.Select((own, symbol) => own == calendar ? symbol : -1)]);
    }

    private RollingModelState WithSymbols(string[] symbols, List<string> rebuilt)
    {
        var from = Array.ConvertAll(symbols, symbol => Array.IndexOf(Symbols, symbol));
        T[] Moved<T>(T[] old, Func<T> absent) => Array.ConvertAll(from, index => index < 0 ? absent() : old[index]);

        if (symbols.Except(Symbols).ToArray() is [_, ..] added)
        {
            rebuilt.Add($"The {Spec.Name} model has no saved returns of {string.Join(", ", added)}.");
        }

        var products = from.SelectMany((a, row) => from.Take(row + 1).Select(b => a < 0 || b < 0 ? 0 : Ewma.Products[Triangle.Index(a, b)]));
        var members = Array.ConvertAll(Copula.Members, member => member < 0 ? member : Array.IndexOf(from, member));
        return this with
        {
            Symbols = symbols,
            Window = [.. Window.Chunk(Symbols.Length).SelectMany(bar => Moved(bar, () => double.NaN))],
            Seasons = Seasons?.Rearranged(from),
            OtherSeasons = OtherSeasons?.ToDictionary(pair => pair.Key, pair => pair.Value.Rearranged(from)),
            Ewma = new([.. products], Moved(Ewma.Weights, () => 0), Moved(Ewma.Observations, () => 0)),
            Copula = Copula with { Marginals = Moved(Copula.Marginals, () => null), Members = members },
            Refits = Refits with { Pending = null, LastFullStart = null, Misfitted = null },
        };
    }

    private RollingModelState WithSpec(ModelSpec spec, List<string> rebuilt)
    {
        var (was, now, copula) = (Spec.ForMarginals(), spec.ForMarginals(), Copula);
        var sameMarginals = spec.IsFitted() && (was.Volatility, was.Innovations, was.Estimation) == (now.Volatility, now.Innovations, now.Estimation);
        if (!sameMarginals && copula.Marginals.Any(marginal => marginal is not null))
        {
            rebuilt.Add("The symbols' saved models are of another kind, and are dropped; their returns are kept.");
            copula = copula with { Marginals = new Marginals.MarginalState?[Symbols.Length] };
        }

        if ((spec.Kind, spec.Structure, spec.CommonVolatility) != (Spec.Kind, Spec.Structure, Spec.CommonVolatility) && copula.Dependence is not null)
        {
            rebuilt.Add($"The saved {Spec.Name} dependence is of another kind, and is dropped; the returns are kept.");
            copula = copula with { Dependence = null, Members = [], Groups = null, Common = null, Recent = null };
        }

        return this with { Spec = spec, Copula = copula, Refits = Refits with { Pending = null, LastFullStart = null, Failure = null } };
    }
}

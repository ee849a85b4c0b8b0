using StreamRisk.Configuration.Stresses;
using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

/// <summary>The standing stress tests of a universe.</summary>
internal static class StressesSection
{
    private const string VolatilityKey = "volatility";

    /// <summary>The universe, with these tests. Its history is read only if one of them is a replay.</summary>
    public static ConfiguredUniverse Read(Setting setting, ConfiguredUniverse universe)
    {
        var written = setting.Entries().ConvertAll(entry => Test(entry, universe.Settings));
        var replayed = Replays([.. written.Select(each => each.Replay).OfType<Setting>()], universe);
        var tests = written.ConvertAll(each => each.Replay is null ? each.Test : each.Test with { Replayed = replayed[each.Replay] });
        return universe with { Settings = universe.Settings with { Stresses = tests } };
    }

    private static (StressTest Test, Setting? Replay) Test(Setting setting, UniverseSettings universe)
    {
        bool IsTarget(Setting entry) => ShiftTargets.KindOf(universe, entry.Name) is not null;

        // In the bare form a symbol's name goes before a key's.
        var entries = setting.Entries();
        if (entries.Exists(IsTarget) && !entries.Exists(entry => entry.IsMapping))
        {
            var common = entries.Find(entry => entry.Name == VolatilityKey && !IsTarget(entry));
            return (Moves(setting, [.. entries.Where(entry => entry != common)], common, universe), null);
        }

        var stress = setting.Section("shocks", VolatilityKey, "conditional", "replay");
        var conditional = stress["conditional"]?.Flag() ?? false;
        if (stress["replay"] is { } replay)
        {
            return conditional || (stress["shocks"] ?? stress[VolatilityKey]) is not null
                ? throw setting.Error("a replay moves every symbol as the history has it. Give shocks, volatility and conditional a test of their own.")
                : (new(setting.Name, new Dictionary<string, double>()), replay);
        }

        var shocks = stress[VolatilityKey] is null || conditional ? stress.Required("shocks", "{ SPY: -5% }") : stress["shocks"];
        var test = Moves(setting, shocks?.Entries() ?? [], stress[VolatilityKey], universe);
        return conditional && test.Shocks.Count + test.Shifts.Count == 0
            ? throw setting.Error("a conditional test needs a shock for the other symbols to follow.")
            : (test with { Conditional = conditional }, null);
    }

    private static StressTest Moves(Setting test, List<Setting> moves, Setting? volatility, UniverseSettings universe)
    {
        var shocks = new Dictionary<string, double>();
        var shifts = new Dictionary<string, double>();
        foreach (var move in moves)
        {
            var kind = ShiftTargets.KindOf(universe, move.Name) ?? throw move.Error(Symbols.Unknown(universe.Symbols.Concat(universe.Curves.Keys).ToHashSet(), move.Name));
            if (Shift(move, kind) is { } shift)
            {
                shifts[move.Name] = shift;
            }
            else
            {
                shocks[move.Name] = SymbolShock(move, universe);
            }
        }

        return moves.Count > 0 || volatility is not null
            ? new(test.Name, shocks) { Shifts = shifts, Volatility = volatility is null ? null : VolatilityShock(volatility) }
            : throw test.Error("there must be at least one shock.");
    }

    /// <summary>Null unless it is written in basis points or points.</summary>
    private static double? Shift(Setting setting, FactorKind kind)
    {
        if (WithUnit(setting) is not var (number, meantFor))
        {
            return null;
        }

        if (kind != meantFor)
        {
            throw setting.Error(kind switch
            {
                FactorKind.Rate => $"{setting.Name} is a rate, which is shifted in basis points. Write a rise of 1% as 100bp.",
                FactorKind.Volatility => $"{setting.Name} is a volatility, which is shifted in points. Write a rise from 20% to 30% as 10pt.",
                _ => $"{setting.Name} is a price. Write a fall of 5% as -5%, or give it type: rate or type: volatility under instruments.",
            });
        }

        var perUnit = kind == FactorKind.Rate ? ShiftTargets.BasisPointsInOne : ShiftTargets.PointsInOne;
        var largest = ShiftTargets.Largest(kind) * perUnit;
        return Math.Abs(number) <= largest
            ? number / perUnit
            : throw setting.Error(FormattableString.Invariant($"{setting.Shown} is too large a shift. The most is {largest:0}, up or down."));
    }

    private static (double Number, FactorKind MeantFor)? WithUnit(Setting setting) => setting.Word().ToLowerInvariant().TrimEnd('s') switch
    {
        [.. var digits, 'b', 'p'] when Values.Parse(digits) is { } number => (number, FactorKind.Rate),
        [.. var digits, 'p', 't'] when Values.Parse(digits) is { } number => (number, FactorKind.Volatility),
        _ => null,
    };

    private static double SymbolShock(Setting setting, UniverseSettings universe)
    {
        if (!universe.Symbols.Contains(setting.Name))
        {
            throw setting.Error($"{setting.Name} is a curve, which is shifted in basis points. Write a rise of 1% as 100bp.");
        }

        var symbol = universe.Of(setting.Name);
        var shock = SimpleReturn(setting, symbol.Moves);
        if (symbol.Kind == FactorKind.Rate && shock != 0)
        {
            setting.Warn(FormattableString.Invariant(
                $"{setting.Shown} is a share of the rate itself, so that 4% becomes {4 * (1 + shock):0.####}%. To add to the rate, write {shock * ShiftTargets.BasisPointsInOne:0.##}bp."));
        }

        return shock;
    }

    private static double VolatilityShock(Setting setting) => WithUnit(setting) is null && setting.Fraction() > -1
        ? SimpleReturn(setting, Movement.Relative)
        : throw setting.Error($"{setting.Shown} is not a change of every volatility. Write one as +50%, which takes 20% to 30%. Points are for one symbol, as in VIX: 10pt.");

    private static double SimpleReturn(Setting setting, Movement moves)
    {
        // Without a percent sign, 5 or -5 is more likely a slip than a shock of 500%.
        var size = setting.Fraction();
        var isClear = size is >= -1 and < 1 || setting.Word().EndsWith('%');
        return isClear && (size > -1 || moves == Movement.Absolute)
            ? size
            : throw setting.Error(
                $"{setting.Shown} is not a shock. Write a fall of 5% as -5% or -0.05; a price cannot fall by 100% unless it has moves: absolute.");
    }

    private static Dictionary<Setting, Dictionary<string, double>> Replays(List<Setting> replays, ConfiguredUniverse universe)
    {
        if (replays is not [var first, ..])
        {
            return [];
        }

        var stretches = replays.ConvertAll(StretchOf);
        var history = new ReplayHistory(
            universe.Settings, universe.History ?? throw first.Error("a replay takes its moves from the universe's history, and it has none. Add history: FILE."));
        foreach (var (replay, stretch) in replays.Zip(stretches))
        {
            if (history.FaultOf(stretch) is { } fault)
            {
                throw replay.Error(fault);
            }
        }

        var moves = replays.Zip(history.MovesOver(stretches)).ToDictionary();
        foreach (var (replay, moved) in moves)
        {
            if (moved.Count == 0)
            {
                throw replay.Error($"{ReplayHistory.NothingMoves} Choose other dates.");
            }

            if (universe.Settings.Symbols.Except(moved.Keys).ToList() is [_, ..] absent)
            {
                replay.Warn($"the history has no move of {Prose.List(absent, 10)} between these dates, so a book that depends on one of them has no result.");
            }
        }

        return moves;
    }

    private static Stretch StretchOf(Setting setting)
    {
        var dates = setting.Section("from", "to");
        return new(dates.Required("from", "2020-02-19").Date(), dates.Required("to", "2020-03-23").Date());
    }
}

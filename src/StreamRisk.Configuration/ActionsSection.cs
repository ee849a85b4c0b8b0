using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

/// <summary>Splits, cash dividends and rolls, by ex-date, and corrected closes.</summary>
internal static class ActionsSection
{
    /// <summary>The universe, with these actions.</summary>
    public static UniverseSettings Read(Setting setting, UniverseSettings universe)
    {
        var symbols = universe.Symbols.ToHashSet();
        var names = new InstrumentNames(universe);
        var actions = new Dictionary<(string, DateOnly), CorporateAction>();
        var corrections = new Dictionary<(string, DateOnly), CloseCorrection>();
        foreach (var item in setting.Items())
        {
            var entry = item.Section("symbol", "date", "exDate", "split", "dividend", "roll", "close");
            var named = entry.Required("symbol", "AAPL");
            var date = (entry["exDate"] ?? entry.Required("date", "2020-08-31")).Date();
            var isStep = (entry["split"] ?? entry["dividend"] ?? entry["roll"]) is not null;
            if (isStep == (entry["close"] is not null) || (entry["date"] is not null && entry["exDate"] is not null))
            {
                throw item.Error("an action has one date, and a split or a dividend or a roll, as in { symbol: AAPL, date: 2020-08-31, split: 4 }. "
                    + "A corrected close is an entry of its own.");
            }

            if (Objection(named.Word(), names) is { } objection)
            {
                throw named.Error(objection);
            }

            var symbol = Symbols.Among(symbols, named, named.Word());
            if (entry["close"] is { } close)
            {
                if (!corrections.TryAdd((symbol, date), universe.CloseOn(symbol, date, Price(close, universe.Of(symbol).Moves))))
                {
                    throw item.Error("this symbol already has a corrected close on this date. Remove one.");
                }
            }
            else if (!actions.TryAdd((symbol, date), Step(entry, universe.ActionOn(symbol, date))))
            {
                throw item.Error("this symbol already has an action on this date. Give one entry both the split and the dividend.");
            }
        }

        return universe with
        {
            Actions = [.. actions.Values.OrderBy(action => action.Time)],
            Corrections = [.. corrections.Values.OrderBy(correction => correction.To)],
        };
    }

    /// <summary>Null unless the name is that of an option or a bond.</summary>
    public static string? Objection(string name, InstrumentNames names) => names.TermsOf(name) switch
    {
        OptionTerms option => $"{name} is an option, and an action names a symbol. Declare it for the underlying, {option.Underlying}, and its options follow.",
        BondTerms => $"{name} is a bond, and an action names a symbol. Its coupons follow from its terms, and its price from its curve.",
        _ => null,
    };

    private static CorporateAction Step(Section entry, CorporateAction dated) => dated with
    {
        Split = entry["split"] is { } split ? Ratio(split) : 1,
        Dividend = entry["dividend"]?.Positive() ?? 0,
        Roll = entry["roll"]?.Number() ?? 0,
    };

    private static double Price(Setting setting, Movement moves) => moves.Allows(setting.Number())
        ? setting.Number()
        : throw setting.Error($"{setting.Shown} must be above zero, unless the symbol has moves: absolute under instruments.");

    private static double Ratio(Setting setting) => SplitRatio.Parse(setting.Word())
        ?? throw setting.Error($"{setting.Shown} is not a split. Give new shares for old, as in 4 or \"4:1\", or \"1:10\" for a reverse split.");
}

using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Configuration;

/// <summary>The keys that an option may have of its own, or share with the others on its underlying under that symbol's <c>options</c>.</summary>
internal static class OptionsSection
{
    private const int LongestRoot = 6;

    public static string[] SharedKeys { get; } = ["style", "multiplier", "volatility", "rate", "dividendYield", "foreignRate", "settlement"];

    /// <summary>The universe, with what its symbols say of the options on them.</summary>
    public static UniverseSettings Apply(UniverseSettings universe, IEnumerable<InstrumentTerms> terms)
    {
        var inputs = new PricingInputs(universe);
        var symbols = universe.Instruments.ToDictionary();
        foreach (var each in terms.Where(each => each.Options is not null))
        {
            var underlying = universe.Of(each.Symbol);
            var usual = new ListedOptions { Roots = Roots(each.Options), Multiplier = underlying.Unit == 1 ? null : 100 * underlying.Unit };
            symbols[each.Symbol] = underlying with { Options = Over(usual, each.Options!.Section([.. SharedKeys, "roots"]), underlying, inputs) };
        }

        return universe with { Instruments = symbols };
    }

    public static List<string> Roots(Setting? options) => options?.Find("roots")?.Items().ConvertAll(Root) ?? [];

    public static void CheckRoots(IEnumerable<InstrumentTerms> terms)
    {
        var owners = new Dictionary<string, string>();
        foreach (var (root, each) in from each in terms from root in Roots(each.Options).Distinct() select (root, each))
        {
            if (!owners.TryAdd(root, each.Symbol))
            {
                throw each.Options!.Error($"{root} is a root of {owners[root]} too. Keep it under one of them.");
            }
        }
    }

    /// <summary>What the section says, and otherwise what is usual.</summary>
    public static ListedOptions Over(ListedOptions usual, Section options, SymbolSettings underlying, PricingInputs inputs) => usual with
    {
        Style = options["style"]?.OneOf<ExerciseStyle>() ?? usual.Style,
        Multiplier = (options["multiplier"]?.Positive() * underlying.Unit) ?? usual.Multiplier,
        Volatility = options["volatility"] is { } volatility ? inputs.Volatility(volatility, underlying.Moves) : usual.Volatility,
        Rate = options["rate"] is { } rate ? inputs.Rate(rate) : usual.Rate,
        Yield = YieldOf(options, underlying) is { } yield ? inputs.Rate(yield) : usual.Yield,
        Delivers = options["settlement"] is { } settlement ? settlement.OneOf(["cash", "physical"]) == "physical" : usual.Delivers,
    };

    private static Setting? YieldOf(Section options, SymbolSettings underlying)
    {
        if (options["dividendYield"] is not null && options["foreignRate"] is { } twice)
        {
            throw twice.Error("this is another name for dividendYield. Keep one of them.");
        }

        var yield = options["dividendYield"] ?? options["foreignRate"];
        if (underlying.Instrument is Future)
        {
            yield?.Warn("the price of a future allows for this already, so it has no effect. Remove it.");
        }

        return yield;
    }

    private static string Root(Setting setting) =>
        setting.Word() is { Length: <= LongestRoot } root && root.All(letter => char.IsAsciiLetterUpper(letter) || char.IsAsciiDigit(letter) || letter == '.')
            ? root
            : throw setting.Error($"{setting.Shown} is not the root of an OCC symbol, which has up to {LongestRoot} capitals and digits, as SPXW has.");
}

using System.CommandLine;
using StreamRisk.MarketData;
using StreamRisk.Models.Specification;

namespace StreamRisk.Commands;

/// <summary>The values of options, checked with errors that name the option.</summary>
internal static class OptionValues
{
    public static int? Count(this ParseResult parsed, Option<int?> option, int least, int most = int.MaxValue) =>
        parsed.GetValue(option) is { } count ? option.Within(count, least, most) : null;

    /// <summary>The items of <c>--option a,b --option c</c>.</summary>
    public static IEnumerable<string> List(this ParseResult parsed, Option<string[]> option) =>
        (parsed.GetValue(option) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    public static T? Choice<T>(this ParseResult parsed, Option<string> option) where T : struct, Enum => parsed.GetValue(option) is { } name
        ? Names.Parse<T>(name) ?? throw new InputException($"{option.Name} takes {string.Join(", ", Names.All<T>())}; not {Prose.Clip(name)}.")
        : null;

    public static int Within(this Option option, int value, int least, int most) => value >= least && value <= most
        ? value
        : throw new InputException($"{option.Name} takes a number from {least} {(most == int.MaxValue ? "up" : $"to {most}")}; not {value}.");
}

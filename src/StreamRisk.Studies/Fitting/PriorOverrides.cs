using System.Globalization;
using System.Text.RegularExpressions;
using StreamRisk.Inference.Posteriors;
using StreamRisk.MarketData;
using StreamRisk.Models.Series;

namespace StreamRisk.Studies.Fitting;

/// <summary>Priors as users state them, such as <c>nu=gamma(2, 0.1)</c>, and the same in the standardised units that the model works in.</summary>
internal sealed partial record PriorOverrides(IReadOnlyDictionary<string, Prior> Stated, IReadOnlyDictionary<string, Prior> Standardised)
{
    public const string Families =
        "normal(mean, sd), cauchy(location, scale), uniform(low, high), exponential(rate), gamma(shape, rate), inverse-gamma(shape, scale), lognormal(mean, sd), beta(a, b)";

    public static PriorOverrides Parse(IEnumerable<string> texts, SeriesModel model, Standardiser units)
    {
        var (stated, standardised) = (new Dictionary<string, Prior>(), new Dictionary<string, Prior>());
        foreach (var text in texts)
        {
            var match = Statement().Match(text);
            var numbers = Array.ConvertAll(match.Groups["numbers"].Value.Split(','), Number);
            var prior = Create(match.Groups["family"].Value.ToLowerInvariant(), numbers)
                ?? throw Error(
                    text, $"write NAME=FAMILY(NUMBERS), as in \"nu=gamma(2, 0.1)\", with shapes, scales and rates above zero. The families are {Families}.");
            var parameter = Array.Find(model.Parameters, known => known.Name.Equals(match.Groups["name"].Value, StringComparison.OrdinalIgnoreCase))
                ?? throw Error(text, $"the priors of {model.Name} are on {string.Join(", ", model.Parameters.Select(known => known.Name))}.");
            var (offset, factor) = model.UnitOf(parameter.Name, units);
            var converted = (offset, factor) == (0, 1) ? prior : prior.Standardised(offset, factor);
            if (converted is null || parameter.Under(converted) is var under && under.Lower >= under.Upper)
            {
                throw Error(text, $"this prior does not suit the range of {parameter.Name}.");
            }

            standardised[parameter.Name] = stated.TryAdd(parameter.Name, prior) ? converted : throw Error(text, $"{parameter.Name} already has a prior.");
        }

        return new(stated, standardised);
    }

    /// <summary>Each parameter's prior in words.</summary>
    public Dictionary<string, string> Describe(SeriesModel model, Standardiser units) => model.Parameters.ToDictionary(parameter => parameter.Name, parameter =>
    {
        var prior = Stated.GetValueOrDefault(parameter.Name, parameter.Prior);
        var above = parameter.Lower > prior.Lower ? FormattableString.Invariant($", above {parameter.Lower}") : "";
        var below = parameter.Upper < prior.Upper ? FormattableString.Invariant($", below {parameter.Upper}") : "";
        var unit = prior == parameter.Prior && model.UnitOf(parameter.Name, units) != (0, 1) ? ", on standardised returns" : "";
        return $"{prior}{above}{below}{unit}";
    });

    private static Prior? Create(string family, double[] numbers) => (family, numbers) switch
    {
        _ when !numbers.All(double.IsFinite) => null,
        ("normal", [var mean, > 0 and var sd]) => new Prior.Gauss(mean, sd),
        ("cauchy", [var location, > 0 and var scale]) => new Prior.Cauchy(location, scale),
        ("uniform", [var low, var high]) when low < high => new Prior.Uniform(low, high),
        ("exponential", [> 0 and var rate]) => new Prior.Gamma(1, rate),
        ("gamma", [> 0 and var shape, > 0 and var rate]) => new Prior.Gamma(shape, rate),
        ("inverse-gamma", [> 0 and var shape, > 0 and var scale]) => new Prior.InverseGamma(shape, scale),
        ("lognormal", [var mean, > 0 and var sd]) => new Prior.LogNormal(mean, sd),
        ("beta", [> 0 and var a, > 0 and var b]) => new Prior.Beta(a, b),
        _ => null,
    };

    private static double Number(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private static InputException Error(string text, string cause) => new($"--prior {Prose.Clip(text)}: {cause}");

    [GeneratedRegex(@"^\s*(?<name>\w+)\s*[=~]\s*(?<family>[a-zA-Z-]+)\s*\((?<numbers>[^()]*)\)\s*$")]
    private static partial Regex Statement();
}

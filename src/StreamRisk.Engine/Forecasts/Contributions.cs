using StreamRisk.Contracts;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Models.Risk;

namespace StreamRisk.Engine.Forecasts;

/// <summary>The parts of a book's risk that its positions and its children have.</summary>
internal static class Contributions
{
    /// <summary>The name under which the smallest positions of a very long book stand together.</summary>
    public const string Others = "*";

    // These keep a forecast under a broker's limit of 1 MB, whatever the positions topic has named.
    private const int MostPositions = 2500;
    private const int MostChildren = 300;

    public static Contribution[] OfPositions(Exposures exposures, BookRisk risk, Valuation valuation)
    {
        var contributions = new Contribution[exposures.Symbols.Length];
        for (var i = 0; i < contributions.Length; i++)
        {
            var symbol = exposures.Symbols[i];
            var size = exposures.Amounts[i];
            var money = valuation[symbol].Money;
            contributions[i] = new(valuation.Listings[symbol].Name, size * money, size * risk.MarginalEs[i])
            {
                Var = size * risk.MarginalVar[i],
                MarginalVar = Known(risk.MarginalVar[i] / money),
                MarginalEs = Known(risk.MarginalEs[i] / money),
            };
        }

        if (contributions.Length <= MostPositions)
        {
            return contributions;
        }

        Contribution[] bySize = [.. contributions.OrderByDescending(part => Math.Abs(part.Es))];
        var rest = bySize[MostPositions..];
        return [.. bySize[..MostPositions], new(Others, rest.Sum(part => part.Exposure), rest.Sum(part => part.Es)) { Var = rest.Sum(part => part.Var) }];
    }

    public static List<ChildContribution> OfChildren(string parent, IEnumerable<(string Name, Exposures Exposures)> parts, Exposures whole, BookRisk risk)
    {
        var children = parts.Select(part => Share(part.Name, part.Exposures, whole, risk)).ToList();
        if (children.Count <= MostChildren)
        {
            return children;
        }

        var bySize = children.OrderByDescending(child => Math.Abs(child.Es)).ToList();
        return [.. bySize[..MostChildren], new($"{parent}/{Others}", bySize[MostChildren..].Sum(child => child.Var), bySize[MostChildren..].Sum(child => child.Es))];
    }

    private static double? Known(double amount) => double.IsFinite(amount) ? amount : null;

    private static ChildContribution Share(string name, Exposures part, Exposures whole, BookRisk risk)
    {
        double var = 0, es = 0;
        for (var i = 0; i < part.Symbols.Length; i++)
        {
            var place = Array.BinarySearch(whole.Symbols, part.Symbols[i]);
            var += part.Amounts[i] * risk.MarginalVar[place];
            es += part.Amounts[i] * risk.MarginalEs[place];
        }

        return new(name, var, es);
    }
}

using StreamRisk.Engine.Tests.Pricing;
using StreamRisk.Engine.Tests.Pricing.Options;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.EarlyExercise;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Benchmarks.Pricing;

/// <summary>How far the kernels move VaR and ES from exact pricing, over random American options and their narrow vertical spreads.</summary>
internal static class OptionRiskError
{
    private const int Options = 1000;
    private const int Scenarios = 2000;
    private const double Strike = 100;
    private const double Bound = 0.005;
    private static readonly double[] Horizons = [OptionTrial.Minute, OptionTrial.Day, OptionTrial.Day, 10 * OptionTrial.Day];

    public static void Run()
    {
        var rng = new Rng(1);
        var outcomes = Enumerable.Range(0, Options).SelectMany(_ => Measure(rng)).ToList();
        foreach (var kind in outcomes.GroupBy(outcome => outcome.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            var figures = kind.SelectMany(outcome => outcome.Figures).ToList();
            var misses = kind.Count(outcome => outcome.Figures.Any(figure => figure.Relative > Bound));
            var worst = figures.Where(figure => Math.Abs(figure.Exact) > 0.05 * figure.Leg).Max(figure => figure.Relative);
            Console.WriteLine(FormattableString.Invariant(
                $"{kind.Key}: {misses} of {kind.Count()} miss 0.5%; worst {worst:P3} among figures above 5% of a leg's ES, and {figures.Max(figure => figure.OfLeg):P3} of that ES among all"));
        }
    }

    private static Outcome[] Measure(Rng rng)
    {
        var contract = new OptionContract((OptionModel)rng.Next(4), (OptionRight)rng.Next(2), ExerciseStyle.American, Strike);
        var years = 3e-4 * Math.Pow(1e4, rng.NextDouble());
        var volatility = 0.05 * Math.Pow(20, rng.NextDouble());
        var deviation = Math.Min(volatility * Math.Sqrt(years), 0.5);
        var underlying = Strike * Math.Exp(1.7 * deviation * rng.NextNormal());
        var now = new OptionInputs(underlying, years, contract.IsLognormal ? volatility : Strike * volatility, Rate(rng), Rate(rng));
        var trial = OptionTrial.Drawn(now, Horizons[rng.Next(Horizons.Length)], Scenarios, volatilityOfVolatility: rng.Next(4) == 0 ? 0 : 1.2);

        var other = contract with { Strike = Strike * (1 + 0.25 * deviation) };
        var exact = trial.Exactly(contract);
        var actual = trial.ByKernel(contract);
        var leg = HeavyTails.Risk(exact).Max(Math.Abs);
        var suffix = EquivalentPut.Of(contract, now).Put.Region == ExerciseRegion.Band ? " with two boundaries" : "";
        return
        [
            new("contracts" + suffix, Compare(exact, actual, leg)),
            new("spreads" + suffix, Compare(Less(exact, trial.Exactly(other)), Less(actual, trial.ByKernel(other)), leg)),
        ];
    }

    private static double Rate(Rng rng) => rng.Next(8) switch
    {
        0 => 0,
        1 or 2 => -0.02 * rng.NextDouble(),
        3 => 0.25 * rng.NextDouble(),
        _ => 0.07 * rng.NextDouble(),
    };

    private static double[] Less(double[] first, double[] second) => [.. first.Zip(second, (one, other) => one - other)];

    private static Figure[] Compare(double[] exact, double[] actual, double leg) =>
        [.. HeavyTails.Risk(exact).Zip(HeavyTails.Risk(actual), (expected, found) => new Figure(expected, Math.Abs(found - expected), leg))];

    private sealed record Outcome(string Kind, Figure[] Figures);

    /// <summary>An error below 1e-10 of the strike counts as none.</summary>
    private sealed record Figure(double Exact, double Error, double Leg)
    {
        public double Relative => Error > 1e-10 * Strike ? Error / Math.Abs(Exact) : 0;

        public double OfLeg => Error > 1e-10 * Strike ? Error / Leg : 0;
    }
}

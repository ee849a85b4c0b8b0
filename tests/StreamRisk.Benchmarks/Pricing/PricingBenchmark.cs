using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Benchmarks.Pricing;

/// <summary>One bar of a <see cref="DerivativesDesk"/> on one core, beside QuantLib. The two take turns, and each figure is a median.</summary>
internal static class PricingBenchmark
{
    private const int Rounds = 7;

    public static void Run()
    {
        var desk = new DerivativesDesk();
        var put = desk.Americans[1];
        Print($"the first contract of the process, with compilation: {1000 * Time(() => desk.WhatIf(put.Contract, put.Inputs)):0} ms");

        var zeros = DerivativesDesk.Curve().Zeros;
        Part[] parts =
        [
            new("European", 1000, () => desk.Revalue(desk.Europeans), desk.Europeans.Sum(option => option.Contract.Price(option.Inputs)), Target: 5),
            new("American", 1000, () => desk.Revalue(desk.Americans), desk.Americans.Sum(option => option.Contract.Price(option.Inputs)), Target: 500),
            new("bonds", desk.Bonds.Length, desk.RevalueBonds, desk.Bonds.Sum(held => held.Bond.Dirty(zeros, held.Spread)), Target: 500),
        ];
        Bar(desk, parts);
        Print($"one new American put, with its Greeks and new rows: {1000 * MedianTime(() => desk.WhatIf(put.Contract, put.Inputs)):0.00} ms");
        var inBand = put.Inputs with { Rate = -0.005, Yield = -0.01 };
        Print($"  with two exercise boundaries: {1000 * MedianTime(() => desk.WhatIf(put.Contract, inBand)):0.00} ms");
        Print($"1,000 implied volatilities: European {1000 * Invert(desk.Europeans):0.0} ms, American {1000 * Invert(desk.Americans):0.0} ms");
    }

    private static void Bar(DerivativesDesk desk, Part[] parts)
    {
        using var peer = QuantLibPeer.IsInstalled ? new QuantLibPeer() : null;
        peer?.Compile();

        // Compiles the hot paths.
        desk.LoadRows();
        Array.ForEach(parts, part => MedianTime(part.Work));
        var rounds = Enumerable.Range(0, Rounds)
            .Select(_ => (Rows: Time(desk.LoadRows), Own: Array.ConvertAll(parts, part => Time(part.Work)), Peer: peer?.Time(desk)))
            .ToList();
        Print($"a bar: {1000 * Median(rounds.Select(round => round.Rows + round.Own.Sum())):0} ms");
        foreach (var (index, part) in parts.Index())
        {
            var prices = (double)part.Count * DerivativesDesk.Scenarios;
            var own = Median(rounds.Select(round => round.Own[index]));
            Print($"  {part.Count} {part.Name}: {1000 * own:0} ms, {1e9 * own / prices:0.0} ns for each instrument and scenario");
            if (peer is null)
            {
                Print($"    no peer: install g++ and libquantlib0-dev");
                continue;
            }

            var theirs = Median(rounds.Select(round => round.Peer![index].Seconds));
            var ratio = Median(rounds.Select(round => round.Peer![index].Seconds * prices / round.Own[index]));
            var difference = Math.Abs(rounds[0].Peer![index].Sum / part.Sum - 1);
            Print($"    QuantLib {1e9 * theirs:N0} ns: {ratio:N1} times (target {part.Target}); the sums of the prices differ by {difference:0e0}");
        }
    }

    private static double Invert((OptionContract Contract, OptionInputs Inputs, int Underlying)[] options)
    {
        var quotes = Array.ConvertAll(options, option => (option.Contract, option.Inputs, Price: option.Contract.Price(option.Inputs)));
        return MedianTime(() => Array.ForEach(quotes, quote => ImpliedVolatility.OfPrice(quote.Contract, quote.Inputs, quote.Price)));
    }

    private static double MedianTime(Action work) => Median(Enumerable.Range(0, Rounds).Select(_ => Time(work)));

    private static double Time(Action work) => CpuTime.Milliseconds(work) / 1000;

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);

    private static void Print(FormattableString line) => Console.WriteLine(FormattableString.Invariant(line));

    private sealed record Part(string Name, int Count, Action Work, double Sum, int Target);
}

using CsCheck;

namespace StreamRisk.Tests.Support;

/// <summary>Checks a property on the same cases in every run. The seed of CsCheck's own <c>Sample</c> fixes only its first case.</summary>
internal static class Properties
{
    private const int Cases = 100;

    public static void ForAll<T>(this Gen<T> inputs, Action<T> assert, int cases = Cases)
    {
        var random = new PCG(stream: 1, seed: 0x5EED_5EED_5EED_5EED);
        for (var number = 1; number <= cases; number++)
        {
            var input = inputs.Generate(random, null, out _);
            try
            {
                assert(input);
            }
            catch (Exception failure)
            {
                throw new Xunit.Sdk.XunitException($"Case {number} of {cases} fails: {Check.Print(input)}", failure);
            }
        }
    }

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> inputs, Action<T1, T2> assert, int cases = Cases) =>
        inputs.ForAll(x => assert(x.Item1, x.Item2), cases);

    public static void ForAll<T1, T2, T3>(this Gen<(T1, T2, T3)> inputs, Action<T1, T2, T3> assert, int cases = Cases) =>
        inputs.ForAll(x => assert(x.Item1, x.Item2, x.Item3), cases);

    public static void ForAll<T1, T2, T3, T4>(this Gen<(T1, T2, T3, T4)> inputs, Action<T1, T2, T3, T4> assert, int cases = Cases) =>
        inputs.ForAll(x => assert(x.Item1, x.Item2, x.Item3, x.Item4), cases);

    public static void ForAll<T1, T2, T3, T4, T5>(this Gen<(T1, T2, T3, T4, T5)> inputs, Action<T1, T2, T3, T4, T5> assert, int cases = Cases) =>
        inputs.ForAll(x => assert(x.Item1, x.Item2, x.Item3, x.Item4, x.Item5), cases);
}

using System.Numerics;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Tests.Pricing;

public class ResponseTests
{
    [Fact]
    public void The_vector_code_agrees_with_its_scalar_twin_at_every_length()
    {
        var random = new Rng(1);
        for (var length = 0; length <= 3 * Vector<float>.Count; length++)
        {
            float[] prices = [.. Enumerable.Range(0, length).Select(_ => (float)(0.1 * random.NextNormal()))];
            float[] rates = [.. Enumerable.Range(0, length).Select(_ => (float)(0.1 * random.NextNormal()))];
            float[] pnl = [.. prices];
            new Response(ToPrice: 0.7, ToRate: -3, ToBoth: 2).Apply(pnl, rates);
            Assert.All(pnl, (actual, i) => Assert.Equal(0.7 * prices[i] - 3.0 * rates[i] + 2.0 * prices[i] * rates[i], actual, 1e-6));
        }
    }
}

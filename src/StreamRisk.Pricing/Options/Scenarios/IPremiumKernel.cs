using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>Turns the results of a <see cref="EuropeanKernel"/> into those of the option itself.</summary>
internal interface IPremiumKernel
{
    void Apply(in ScenarioBlock block, scoped Span<Floats> results);
}

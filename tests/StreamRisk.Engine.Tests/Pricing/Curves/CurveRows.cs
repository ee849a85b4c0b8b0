using StreamRisk.Pricing.Curves;

namespace StreamRisk.Engine.Tests.Pricing.Curves;

internal static class CurveRows
{
    public static CurveScenarios Load(this CurveScenarios scenarios, QuotedCurve curve, ReadOnlyMemory<float>[] rows) =>
        scenarios.Load(curve, (tenor, changes) => rows[tenor].Span.CopyTo(changes));
}

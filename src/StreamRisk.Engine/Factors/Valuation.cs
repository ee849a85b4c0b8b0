using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Factors;

/// <summary>Every symbol at one time. Amounts are for one original share, and NaN without a price.</summary>
internal sealed class Valuation(IReadOnlyList<Listing> listings, Mark[] marks)
{
    public Mark[] Marks => marks;

    /// <inheritdoc cref="Pricer.Size"/>
    public double[] Sizes { get; } = [.. marks.Select((mark, symbol) => double.IsNaN(mark.Price) ? double.NaN : listings[symbol].Pricer.Size(mark))];

    public double[] Exposures { get; } = [.. marks.Select((mark, symbol) => listings[symbol].Pricer.Instrument.Exposure(mark))];

    public double[] Values { get; } = [.. marks.Select((mark, symbol) => listings[symbol].Pricer.Instrument.Value(mark))];

    /// <summary>By symbol, the P&amp;L of one unit of size from now to a later valuation.</summary>
    public double[] GrowthTo(Valuation later) =>
        [.. marks.Select((mark, symbol) => listings[symbol].Pricer.Gain(mark, later.Marks[symbol]) / Sizes[symbol])];
}

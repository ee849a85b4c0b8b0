using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Pricing.Scenarios;

/// <summary>An instrument with the way that its price moves. P&amp;L, scenarios, stress tests and scores all come from here.</summary>
/// <param name="linear">Takes P&amp;L as exposure × log return, as published tables do. It has no effect on a price that moves absolutely.</param>
internal sealed class Pricer(Instrument instrument, Movement movement, bool linear)
{
    public Instrument Instrument => instrument;

    public Movement Movement => movement;

    public bool IsLinear => linear && movement == Movement.Relative;

    /// <summary>
    /// What a unit makes when its price moves by 1: its exposure or, where moves are absolute, the worth of a point. The P&amp;L of a
    /// scenario is in proportion to it, so scenarios serve for a whole bar while prices move.
    /// </summary>
    public double Size(Mark mark) => instrument.Exposure(movement == Movement.Absolute ? mark with { Price = 1 } : mark);

    /// <inheritdoc cref="Instrument.Gain"/>
    public double Gain(Mark from, Mark to) =>
        IsLinear ? Size(from) * ResponseAt(from).Of(movement.Between(from, to), Math.Log(to.Rate / from.Rate)) : instrument.Gain(from, to);

    /// <summary>The P&amp;L of one unit of size, from a move of the price and the log return of the rate.</summary>
    public double Respond(Response response, double move, double rateReturn) => IsLinear
        ? response.Of(move, rateReturn)
        : response.Of(movement == Movement.Absolute ? move : Math.Exp(move) - 1, Math.Exp(rateReturn) - 1);

    /// <summary>Found by asking the instrument, whose gain is linear in its price and in its rate.</summary>
    public Response ResponseAt(Mark mark)
    {
        // Where moves are relative the response is the same at every mark, and at this one it is free of rounding.
        var from = new Mark(movement == Movement.Absolute ? mark.Price : 1);
        var size = Size(from);
        var toPrice = instrument.Gain(from, new(from.Price + 1)) / size;
        var toRate = instrument.Gain(from, new(from.Price, Rate: 2)) / size;
        var toBoth = instrument.Gain(from, new(from.Price + 1, Rate: 2)) / size - toPrice - toRate;
        return new(toPrice, toRate, IsLinear ? 0 : toBoth);
    }
}

using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Options;

/// <summary>The market of one option at one time, and what it implies.</summary>
internal sealed class Quotation(DateTime time, double bid, double ask)
{
    public const int PackedLength = 11;

    // Of the underlying's price. The two prices are seldom of one instant, and the rate and the dividends are not known exactly.
    private const double Leeway = 0.005;

    // Of the underlying's price. An option that is offered for so little may well have no bid.
    private const double NextToNothing = 0.002;

    // Of the underlying's price. A spread beyond this, and beyond half the middle, is a stub, which says nothing of the price.
    private const double WidestSpread = 0.01;

    private (double Strike, Inversion Inversion)? implied;

    public DateTime Time => time;

    public double Middle => 0.5 * (bid + ask);

    public double Spread => ask - bid;

    /// <summary>In the shares of its time. The volatility is that of the symbol which the option's terms name, if they name one.</summary>
    public OptionInputs Inputs { get; private set; }

    /// <summary>All the ticks of its time have come, so its inputs stand.</summary>
    public bool IsFinal { get; set; }

    /// <summary>It is so far from the quotes before it that it needs a second one to be believed.</summary>
    public bool IsLeap { get; set; }

    public bool IsTwoSided => bid > 0 && ask >= bid;

    public bool IsStub => bid > 0 && Spread > 0.5 * Middle && Spread > WidestSpread * Math.Abs(Inputs.Underlying);

    /// <summary>Of its underlying's surface, once that has taken it in.</summary>
    public SurfaceLevel? Level { get; set; }

    public static Quotation Unpack(ReadOnlySpan<long> times, ReadOnlySpan<double> numbers) => new(new(times[0], DateTimeKind.Utc), numbers[0], numbers[1])
    {
        Inputs = new(numbers[2], numbers[3], numbers[4], numbers[5], numbers[6]),
        IsFinal = numbers[7] != 0,
        IsLeap = numbers[10] != 0,
        Level = times[1] == 0 ? null : new(new(times[1], DateTimeKind.Utc), numbers[8], numbers[9]),
    };

    public long[] PackTimes() => [time.Ticks, Level?.Time.Ticks ?? 0];

    public double[] PackNumbers() =>
        [bid, ask, Inputs.Underlying, Inputs.Years, Inputs.Volatility, Inputs.Rate, Inputs.Yield, IsFinal ? 1 : 0, Level?.Near ?? 0, Level?.Far ?? 0, IsLeap ? 1 : 0];

    public void Take(OptionInputs inputs)
    {
        implied = inputs == Inputs ? implied : null;
        Inputs = inputs;
    }

    public Inversion Implied(OptionContract contract)
    {
        if (implied?.Strike != contract.Strike)
        {
            implied = (contract.Strike, ImpliedVolatility.OfQuote(contract, Inputs, bid, ask));
        }

        return implied!.Value.Inversion;
    }

    /// <summary>Whether its middle is the option's market price, even if it implies no volatility.</summary>
    public bool IsAPrice(OptionContract contract)
    {
        if (IsStub || IsLeap)
        {
            return false;
        }

        var size = contract.IsLognormal ? Inputs.Underlying : Math.Max(Math.Abs(Inputs.Underlying), Math.Abs(contract.Strike));
        return Implied(contract).Fault switch
        {
            null => true,
            QuoteFault.Invalid => IsTwoSided,
            QuoteFault.Zero => bid == 0 && ask > 0 && ask <= NextToNothing * size && contract.Intrinsic(Inputs.Underlying) <= ask,
            QuoteFault.BelowLowerBound => contract.Price(Inputs with { Volatility = 0 }) <= Math.Max(ask, Middle + Leeway * size),
            _ => false,
        };
    }

    /// <summary>Why it is no price, as the end of a sentence.</summary>
    public string Flaw(OptionContract contract) => Implied(contract).Fault switch
    {
        QuoteFault.Crossed => "is crossed",
        QuoteFault.Zero => "has no bid or no ask",
        _ when IsStub => "is too wide to say anything",
        QuoteFault.BelowLowerBound => "is below what the option is worth with no volatility",
        QuoteFault.AboveUpperBound => "is above what any volatility gives",
        _ => IsLeap ? "is far from those before it, with no second one like it yet" : "is no price",
    };

    /// <summary>From 0 to 1: how well it pins the volatility down, which needs time value beside its spread.</summary>
    public double Sharpness(OptionContract contract)
    {
        const double UsualSpread = 0.1;
        var timeValue = Math.Max(Middle - contract.Intrinsic(Inputs.Underlying), 0.01 * Middle);
        return 1 / (1 + Math.Pow(Spread / (UsualSpread * timeValue), 2));
    }
}

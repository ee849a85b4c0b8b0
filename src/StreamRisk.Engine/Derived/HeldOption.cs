using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Options;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Derived;

/// <summary>
/// An option on its underlying. It stays an option on the shares of the time when it was first held, which is what an exchange's
/// adjustment for a split comes to. At expiry its price leaves it as income.
/// </summary>
/// <param name="basis">The time in whose shares its strike is.</param>
internal sealed class HeldOption(BoundOption option, OptionVolatility volatility, Factor underlying, IBarSchedule bars, MarketTime clock, Func<DateTime> basis) : DerivedInstrument
{
    private readonly Recent<OptionAppraisal> recent = new();

    public BoundOption Option => option;

    /// <summary>Why it cannot be priced, whatever the market says. Null if it can.</summary>
    public string? Doubt { get; init; }

    public override string Underlying => option.Terms.Underlying;

    public override int[] Factors { get; } = [option.Underlying, .. volatility.Factors, .. option.Rate.Factors, .. option.Yield.Factors];

    public override int[] Drivers { get; } = [option.Underlying];

    /// <summary>What an original share had become in the shares of its strike.</summary>
    public double Shares => underlying.Adjustments.SharesAt(basis());

    public DateTime Basis => basis();

    /// <param name="time">The default value is that of a configured position.</param>
    public double SharesAt(DateTime time) => underlying.Adjustments.SharesAt(time == default ? underlying.Basis : time);

    public override Appraisal At(PricesAt prices)
    {
        if (IsSettledAt(prices))
        {
            return Settled(prices);
        }

        if (Doubt is not null)
        {
            return Appraisal.Unpriced(Doubt);
        }

        return StateAt(prices, out var fault) is { } state
            ? recent.Find(known => known.State == state) ?? recent.Add(new(option, state))
            : Appraisal.Unpriced(fault!);
    }

    public override bool IsSettledAt(PricesAt prices) => clock.Of(prices.Time, underlying.Calendar) >= option.Expiry;

    public override double QuoteAt(PricesAt prices, bool isExercised) => isExercised ? option.Contract.Intrinsic(Spot(prices)) : At(prices).Price;

    public override Mark MarkOfTrade(PricesAt prices, double quoted, DateTime traded) =>
        IsSettledAt(prices) ? new(0, Income: Payoff(prices) + Rolled(prices)) : new(quoted, Income: Rolled(prices));

    /// <summary>
    /// At the underlying's last price of the expiry date. Once that has left the tape this is 0, which changes no P&amp;L: all the marks that
    /// are still compared are then from after the expiry.
    /// </summary>
    public double Payoff(PricesAt prices) => Spot(AtExpiry(prices)) is not double.NaN and var spot ? option.Contract.Intrinsic(spot) : 0;

    private PricesAt AtExpiry(PricesAt prices)
    {
        var next = option.Terms.Expiry.AddDays(1);
        var last = new[] { underlying.Calendar.EveOf(next), bars.EveOf(next) }.Min();

        // Without sessions, a tick at midnight ends the day before, unless it is the dated close of the next.
        last = last.AddTicks(1) == option.Expiry && !clock.IsDated(option.Expiry) ? option.Expiry : last;
        return prices.Time <= last ? prices : new(prices.Market, last);
    }

    private SettledOption Settled(PricesAt prices)
    {
        var payoff = Payoff(prices);
        var isDue = option.Terms.Delivers && payoff > 0 && prices.Market.Closed is { } closed && !IsSettledAt(new(prices.Market, closed.Last.End));
        var units = isDue ? option.Contract.Sign : 0;
        var spot = isDue ? Spot(AtExpiry(prices)) : 0;
        var lastPrice = AtExpiry(prices).Of(option.Underlying)?.Time;
        var isOld = lastPrice <= bars.EveOf(option.Terms.Expiry) && lastPrice <= underlying.Calendar.EveOf(option.Terms.Expiry) && underlying.Calendar.TradesOn(option.Terms.Expiry);
        var expiredToday = !IsSettledAt(new(prices.Market, prices.Market.Closed?.DayStart ?? default));
        return new(option, units, spot, option.Contract.IsOnFuture ? 0 : units * spot, payoff + Rolled(prices))
        {
            Note = isOld && expiredToday ? (NoteKinds.OldPrice, $"{Underlying} had no price on the day of expiry, so it was settled at that of {Rfc3339.Of(lastPrice!.Value)}.") : null,
        };
    }

    private double Spot(PricesAt prices) => prices.Adjusted(option.Underlying) / Shares;

    /// <summary>Takes back what today's rolls of the underlying did to its price, since a roll is no gain and no loss.</summary>
    private double Rolled(PricesAt prices)
    {
        var income = 0.0;
        foreach (var roll in underlying.Adjustments.RollsBetween(prices.Market.Closed?.DayStart ?? default, prices.Of(option.Underlying)?.Time ?? default))
        {
            var before = new PricesAt(prices.Market, roll.Effective);
            if (!IsSettledAt(before) && StateAt(before, out _, income: 0) is { } state && OptionAppraisal.InputsOf(option, state) is var inputs)
            {
                income += option.Contract.Price(inputs) - option.Contract.Price(inputs with { Underlying = inputs.Underlying + roll.Action.Roll });
            }
        }

        return income;
    }

    private OptionState? StateAt(PricesAt prices, out string? fault, double? income = null)
    {
        var now = clock.Of(prices.Time, underlying.Calendar);
        var spot = Spot(prices);
        var rate = option.Rate.At(prices, option.Terms.Expiry);
        var yield = option.Yield.At(prices, option.Terms.Expiry);
        fault = double.IsNaN(spot) ? $"Its underlying {Underlying} has no price." : rate.Fault ?? yield.Fault;
        if (fault is not null)
        {
            return null;
        }

        var found = volatility.At(prices, now, new(spot, option.YearsFrom(now), 0, rate.Value, yield.Value), Shares);
        fault = found.Fault;
        return fault is null ? new(now, spot, found, rate, yield, income ?? Rolled(prices)) : null;
    }
}

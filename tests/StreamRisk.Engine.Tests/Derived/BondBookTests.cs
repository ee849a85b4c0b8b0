using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;
using static StreamRisk.Engine.Tests.Derived.Textbook;

namespace StreamRisk.Engine.Tests.Derived;

public class BondBookTests
{
    private const double Face = 1e6;
    private static readonly BondTerms Note = new("curve", new(2030, 3, 10), Coupon: 0.04, Frequency: 2, DayCount.ActualActual);

    [Fact]
    public void Value_and_risk_are_those_of_discounting_each_payment_over_the_weekend_with_its_coupon()
    {
        var pit = Walk(Holding(Note with { Spread = new(Name: "CS") }), new(2024, 9, 6));
        var (now, monday) = (pit.Closes[^1], pit.Next);
        var moved = pit.Closes.Zip(pit.Closes.Skip(1), (from, to) => now.Select((quote, symbol) => quote + to[symbol] - from[symbol]).ToArray()).ToList();

        Near(Value(now, pit.Today, spread: now[3]), pit.Last.Value);
        Near(Var(moved.Select(at => Value(at, monday, spread: at[3]) - Value(now, pit.Today, spread: now[3]))), pit.Last.Risk[^1].Var, 1e-3);
        Assert.Equal(["rate", "spread", "time"], pit.Last.Factors!.Select(part => part.Kind));
        Near(pit.Last.Risk[^1].Es, pit.Last.Factors!.Sum(part => part.Es));

        var before = pit.Close(now).Last.Value!.Value;
        Near(Value(now, pit.Close(now).Today, spread: now[3]) + 0.02 * Face - before, pit.Last.DayPnl);
    }

    [Fact]
    public void A_bill_at_a_negative_rate_is_pulled_down_to_par_and_is_then_gone()
    {
        var pit = Holding(new("curve", new(2024, 3, 8), Coupon: 0, Frequency: 0, DayCount.Actual360)).Close(-1, -1, -1, 0).Close(-1, -1, -1, 0);
        Near(Face * Math.Exp(0.01 / 365), pit.Last.Value);
        Near(Face * (1 - Math.Exp(0.01 / 365)), pit.Close(-1, -1, -1, 0).Last.DayPnl, 1e-6);
        Assert.Equal((0, 0, false), (pit.Close(5, 5, 5, 0).Last.Value, pit.Last.DayPnl, pit.Last.Incomplete));
    }

    [Fact]
    public void DV01_by_tenor_and_a_shift_of_the_curve_are_differences_of_the_value()
    {
        var pit = Holding(Note).Close(4, 4.2, 4.5, 0);
        double At(params double[] quotes) => Value(quotes, pit.Today);
        var curve = pit.Last.Underlyings!.Single();
        Near((At(3.99, 4.19, 4.49) - At(4.01, 4.21, 4.51)) / 2, curve.Greeks.Dv01);
        Near((At(4, 4.19, 4.5) - At(4, 4.21, 4.5)) / 2, curve.Tenors!.Single(tenor => tenor.Tenor == "5Y").Dv01, 1e-6);

        var test = new StressTest("s", new Dictionary<string, double>()) { Shifts = new Dictionary<string, double> { ["curve"] = 0.01, ["Y10"] = 0.02 } };
        Near(At(5, 5.2, 6.5) - At(4, 4.2, 4.5), pit.Desk.Universe.Inquiries.Stress(test, pit.Desk.Universe.Books.Find("b")!).Pnl);
    }

    [Fact]
    public void A_trade_is_at_a_clean_price_for_a_hundred_and_pays_the_accrued_interest()
    {
        var pit = Holding(Note, face: 0).Close(4, 4.2, 4.5, 0);
        pit.Desk.Trade(Pit.Stamp(pit.Next), "b", "N", Face, price: 98.5);

        // 179 of the 182 days from 10 September to 10 March.
        Near(Value([4, 4.2, 4.5], pit.Close(4, 4.2, 4.5, 0).Today) - Face * (0.985 + 0.02 * 179 / 182), pit.Last.DayPnl);
        pit.Desk.Trade(Pit.Stamp(pit.Next), "b", "N", 2 * Face, price: 0.985);
        Assert.Equal([RejectReasons.BadPrice], pit.Desk.Refusals);
    }

    [Theory]
    [InlineData(4, 4, double.NaN, true, "no recent quote for 10Y (Y10)")]
    [InlineData(double.NaN, 4, double.NaN, true, "no recent quote for 2Y (Y2), 10Y (Y10)")]
    [InlineData(double.NaN, 4, 4, false, "built from the others")]
    [InlineData(400, 400, 400, true, "Y2 stands at 400%")]
    public void A_curve_that_lacks_a_tenor_says_so_and_prices_only_what_it_can(double two, double five, double ten, bool isIncomplete, string why)
    {
        var last = Holding(Note).Close(two, five, ten, 0).Last;
        Assert.Equal((isIncomplete, isIncomplete ? NoteKinds.Unpriced : NoteKinds.ThinCurve), (last.Incomplete, last.Notes!.Single().Kind));
        Assert.Contains(why, last.Notes![0].Text);
    }

    [Fact]
    public void A_tenor_that_pauses_is_carried_for_a_week_and_then_left_out()
    {
        var pit = Holding(Note).Close(4, 4, 4, 0).Close(4, 4, double.NaN, 0);
        Assert.Equal((false, "N"), (pit.Last.Incomplete, pit.Last.StaleSymbols.Single()));
        Enumerable.Range(1, 5).ToList().ForEach(day => pit.Close(4 + 0.01 * day, 4 - 0.01 * day, double.NaN, 0));
        Assert.True(pit.Last.Incomplete);
    }

    private static Pit Holding(BondTerms terms, double face = Face) => new(Desk.Days("Y2 Y5 Y10 CS", Desk.Book("b", ("N", face))) with
    {
        Instruments = "Y2 Y5 Y10 CS".Split(' ').ToDictionary(symbol => symbol, _ => Pit.Rate),
        Curves = new Dictionary<string, CurveSettings> { ["curve"] = new(CurveQuotes.Zero, [.. new[] { 2, 5, 10 }.Select(years => (Tenor.Parse($"{years}Y")!.Value, $"Y{years}"))]) },
        Derived = new Dictionary<string, DerivedTerms> { ["N"] = terms },
        Model = new() { Kind = ModelKind.Hs },
    });

    private static Pit Walk(Pit pit, DateOnly through)
    {
        var random = new Rng(5);
        double[] quotes = [4, 4.2, 4.5, 0.8];
        while (pit.Today < through)
        {
            var level = 0.05 * random.NextNormal();
            pit.Close(quotes = [.. quotes.Select((quote, symbol) => quote + (symbol < 3 ? level : 0) + 0.02 * random.NextNormal())]);
        }

        return pit;
    }

    /// <summary>Of <see cref="Note"/>, on zero rates in percent.</summary>
    private static double Value(double[] quotes, DateOnly date, double spread = 0)
    {
        double Years(DateOnly until) => (until.DayNumber - date.DayNumber) / 365.0;
        var curve = MathNet.Numerics.Interpolate.Linear([0, Years(date.AddYears(2)), Years(date.AddYears(5)), Years(date.AddYears(10))], [quotes[0], quotes[0], quotes[1], quotes[2]]);
        var payments = Enumerable.Range(0, 20).Select(period => (Years: Years(Note.Maturity.AddMonths(-6 * period)), Amount: period == 0 ? 1.02 : 0.02));
        return Face * payments.Where(each => each.Years > 0).Sum(each => each.Amount * Math.Exp(-(curve.Interpolate(each.Years) + spread) / 100 * each.Years));
    }
}

using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Tests.Steps;
using StreamRisk.Models.Specification;
using StreamRisk.Pricing.Options;
using static StreamRisk.Engine.Tests.Derived.Textbook;

namespace StreamRisk.Engine.Tests.Derived;

public class ExpiryDayTests
{
    [Fact]
    public void At_noon_an_option_that_expires_today_risks_only_the_afternoon_and_at_the_close_it_pays_out()
    {
        var floor = new Floor(Floor.Settings(ModelKind.Ewma, Desk.Book("b"), Desk.Book("shares", ("A", 1000)))).Days(10).Trade(1, 39).Show(39);
        var desk = floor.Desk;
        var spot = floor.True[0];
        var terms = new OptionTerms("A", OptionRight.Put, spot, DateOnly.FromDateTime(floor.Today.End), ExerciseStyle.European, Multiplier: 100) { Volatility = new(0.2) };
        desk.Apply(new Journal.InstrumentDefined("P", terms, desk.Record("instruments"))).Trade(floor.Today.Start + 39 * Floor.Step, "b", "P", -10).Refresh();
        var premium = 1000 * Put(spot, spot, days: 3.25 / 24, 0.2);
        Near(-premium, desk.Last("b").Value);

        // Three eighths of a day's variance are left. The shares beside it run for a whole day.
        Near(Math.Sqrt(0.375) * floor.Var("shares"), floor.Var("b") + premium, share: 0.15);

        floor.Trade(40, Floor.StepsADay).Close();
        Near(premium - 1000 * Math.Max(spot - floor.True[0], 0), desk.Last("b").DayPnl);
        Assert.Equal((0, 0), (desk.Last("b").Value, floor.Var("b")));
    }

    [Fact]
    public void A_put_that_will_deliver_has_the_risk_of_the_shares_beyond_its_expiry_and_a_covered_call_has_none()
    {
        OptionTerms Deep(OptionRight right, double strike) => Pit.Option(right, strike, new(2024, 7, 11)) with { Rate = default, Yield = default, Delivers = true };
        var settings = Pit.Index(new() { ["P"] = Deep(OptionRight.Put, 200), ["C"] = Deep(OptionRight.Call, 50) }, ("P", -1));
        BookSettings[] books = [.. settings.Books, Desk.Book("shares", ("SPX", 100)), Desk.Book("covered", ("SPX", 100), ("C", -1))];
        var desk = new Pit(settings with { Books = books, Horizons = [10], Model = new() { Kind = ModelKind.Ewma } }).WalkTo(new(2024, 7, 10)).Desk;
        Near(desk.Last("shares").Risk[^1].Var, desk.Last("b").Risk[^1].Var, 1e-4);
        Assert.Equal(0, desk.Last("covered").Risk[^1].Es, 0.01);
    }

    [Fact]
    public void Over_ten_days_an_option_that_expires_in_two_risks_two_days_moves()
    {
        var settings = Pit.Index(new() { ["P"] = Pit.Option(OptionRight.Put, 200, new(2024, 7, 12)) with { Rate = default, Yield = default } }, ("P", -1));
        var pit = new Pit(settings with { Books = [.. settings.Books, Desk.Book("shares", ("SPX", 100))], Horizons = [2, 10], Model = new() { Kind = ModelKind.Ewma } });
        pit.WalkTo(new(2024, 7, 10));

        // So deep in the money, the short put is the shares until it expires.
        var twoDays = pit.Desk.Last("shares").Risk.Last(figure => figure.Horizon == 2).Var;
        Assert.All(pit.Last.Risk.Where(figure => figure.Confidence == 0.99), figure => Near(twoDays, figure.Var, share: 0.05));
    }
}

using StreamRisk.Contracts;
using StreamRisk.Engine.Journal;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;
using static StreamRisk.Engine.Tests.Derived.Textbook;

namespace StreamRisk.Engine.Tests.Derived;

public class QuotedOptionTests
{
    private static readonly DateOnly Expiry = new(2024, 12, 20);
    private static readonly int[] Strikes = [90, 95, 100, 105, 110];

    [Fact]
    public void An_option_is_marked_at_the_middle_of_its_quote_and_follows_the_underlying_without_one()
    {
        var pit = Holding((Name(100), 2));
        var price = Call(100, 100, Expiry.DayNumber - pit.Next.DayNumber, 0.3);
        Near(200 * price, pit.Quote(Name(100), price - 0.1, price + 0.1).Close(100).Last.Value);
        Near(200 * Call(104, 100, pit.Close(104).DaysTo(Expiry), 0.3), pit.Last.Value, 1e-6);
    }

    [Fact]
    public void An_option_that_has_no_quote_takes_its_neighbours_volatility()
    {
        var pit = Holding((Name(100), 1));
        var days = Expiry.DayNumber - pit.Next.DayNumber;
        pit.Quote(Name(90), Call(100, 90, days, 0.34)).Quote(Name(105), Call(100, 105, days, 0.28)).Close(100);
        Near(100 * Call(100, 100, days, 0.30), pit.Last.Value, 1e-6);
    }

    [Fact]
    public void Without_any_quote_its_book_is_incomplete_and_says_why()
    {
        var last = Holding((Name(100), 1)).Close(100).Last;
        Assert.True(last.Incomplete);
        Assert.Contains("No option on GOOG has a quote", last.Model.Detail);
    }

    [Theory]
    [InlineData(30, 20, "crossed")]
    [InlineData(0, 0, "no bid")]
    [InlineData(0, 40, "no bid")]
    [InlineData(1, 2, "below")]
    [InlineData(150, 151, "above")]
    [InlineData(0.05, 60, "too wide")]
    [InlineData(57.3, 57.3, "far from those before")]
    public void A_bad_quote_moves_no_volatility_and_no_mark(double bid, double ask, string why)
    {
        var quiet = Walk(Holding((Name(90), -5), (Name(102), 5)), 30).Close(100);
        var told = Walk(Holding((Name(90), -5), (Name(102), 5)), 30).Quote(Name(90), bid, ask).Close(100);
        Assert.Equal((quiet.Last.Value, Desk.Json(quiet.Last.Risk)), (told.Last.Value, Desk.Json(told.Last.Risk)));
        Assert.Contains(why, told.Last.Notes!.Single(note => note.Kind == NoteKinds.BadQuote).Text);
    }

    [Fact]
    public void A_leap_of_volatility_is_believed_from_its_second_quote()
    {
        var pit = Holding((Name(100), 1)).Quote(Name(100), 10).Close(100).Quote(Name(100), 40).Close(100);
        Assert.InRange(pit.Last.Value!.Value, 990, 1000);
        Near(4100, pit.Quote(Name(100), 41).Close(100).Last.Value);
    }

    [Fact]
    public void A_quote_just_before_a_gap_in_the_underlying_is_read_beside_the_new_price()
    {
        var desk = new Desk(Desk.Minutes("GOOG", Desk.Book("b", (Name(100), 1)))).Close(100);
        var time = desk.Now.AddSeconds(20);
        double Value(double spot, DateTime at) => Call(spot, 100, (Pit.Stamp(Expiry.AddDays(1)) - at).TotalDays, 0.3);
        var news = new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, new([], [], [], [], [], []), time, default, false);
        desk.Apply(news with { Quotes = [new(Name(100), time, Value(105, time), Value(105, time))] }).Tick(time.AddSeconds(1), 105).Close(105.01);
        Near(100 * Value(105.01, desk.Now), desk.Last("b").Value, 1e-6);
    }

    [Fact]
    public void The_risk_from_quotes_alone_is_near_that_from_the_volatility_behind_them()
    {
        var pit = Holding((Name(100), -10));
        var source = Walk(pit, 120).Closes.Zip(Volatilities(120), (close, volatility) => (Spot: close[0], Volatility: volatility)).ToList();
        var (now, days) = (source[^1], pit.DaysTo(Expiry));
        var moved = source.Zip(source.Skip(1), (from, to) => (Spot: now.Spot * to.Spot / from.Spot, Volatility: now.Volatility * to.Volatility / from.Volatility));
        var toNext = pit.Next.DayNumber - pit.Today.DayNumber;
        var exact = Var(moved.Select(at => -1000 * (Call(at.Spot, 100, days - toNext, at.Volatility) - Call(now.Spot, 100, days, now.Volatility))));

        Near(exact, pit.Last.Risk[^1].Var, 0.1);
        Assert.Equal(3, pit.Desk.Universe.Market.Factors.Count);
    }

    [Fact]
    public void A_spread_whose_quotes_are_noisy_is_not_taken_for_riskless()
    {
        var pit = Walk(Holding((Name(100), 10), (Name(101), -10)), 200, noise: 0.1, strikes: [100, 101]);
        var scores = pit.Desk.Scores.FindAll(score => score.Confidence.Level == 0.95 && score.Time > Desk.Start.AddDays(60));
        Assert.InRange(scores.Count(score => score.Outcome.Breached) / (double)scores.Count, 0.015, 0.1);
    }

    [Fact]
    public void The_first_option_on_an_underlying_brings_its_factors_with_no_restart_and_borrows_until_they_have_a_history()
    {
        var pit = Walk(Holding(("GOOG", 100)), 40);
        Assert.Single(pit.Desk.Universe.Market.Factors);

        pit.Desk.Position("b", Name(100), -1);
        Assert.Equal((false, NoteKinds.Borrowed, 3), (pit.Last.Incomplete, pit.Last.Notes!.Single().Kind, pit.Desk.Universe.Market.Factors.Count));
        Assert.Null(Walk(pit, 25).Last.Notes);
    }

    [Fact]
    public void A_restart_before_each_close_changes_no_forecast()
    {
        var steady = Walk(Holding((Name(100), -10), (Name(97), 3)), 40, noise: 0.05);
        var restarted = Walk(Holding((Name(100), -10), (Name(97), 3)), 40, noise: 0.05, beforeClose: pit => pit.Desk.Restart());
        Assert.Equal(steady.Desk.Forecasts.Select(Desk.Json), restarted.Desk.Forecasts.Select(Desk.Json));
    }

    [Fact]
    public void Bar_forecasts_are_the_same_whichever_partition_is_read_first()
    {
        var partitions = new Dictionary<string, int> { ["ticks"] = 2 };
        var random = new Rng(3);
        var times = Enumerable.Range(1, 600).Select(step => Desk.Start.AddSeconds(4 * step)).ToList();
        var prices = times.Select((time, step) => new PricesSeen(
            "ticks", 0, partitions, new(["GOOG"], [time.Ticks], [100 + 0.1 * random.NextNormal()], [step], [1], [time.Ticks]), time, time, false)).ToList();
        var quotes = times.Select(time => new PricesSeen("ticks", 1, partitions, new([], [], [], [], [], []), time, time, false)
        {
            Quotes = [new(Name(Strikes[random.Next(3)]), time.AddSeconds(-1), 14 + random.NextDouble(), 15.1)],
        }).ToList();
        IEnumerable<string> Forecasts(IEnumerable<PricesSeen> journal) =>
            journal.Aggregate(new Desk(Desk.Minutes("GOOG", Desk.Book("b", (Name(95), -1), (Name(97), 1)))), (desk, entry) => desk.Apply(entry)).Forecasts.Select(Desk.Json);

        var inStep = Forecasts(prices.Zip(quotes).SelectMany(pair => new[] { pair.First, pair.Second })).ToList();
        Assert.Contains("\"var\"", inStep[^1]);
        Assert.Equal(inStep, Forecasts([.. prices, .. quotes]));
        Assert.Equal(inStep, Forecasts([.. quotes, .. prices]));
    }

    private static string Name(int strike) => $"GOOG  241220C{strike * 1000:00000000}";

    private static Pit Holding(params (string, double)[] positions) => new(Desk.Days("GOOG", Desk.Book("b", positions)) with { Model = new() { Kind = ModelKind.Hs } });

    private static List<double> Volatilities(int days) => [.. Path(days).Select(day => day.Volatility)];

    private static IEnumerable<(double Spot, double Volatility)> Path(int days)
    {
        var random = new Rng(7);
        var (spot, volatility) = (100.0, 0.3);
        for (var day = 0; day < days; day++)
        {
            var shock = random.NextNormal();
            spot *= Math.Exp(0.01 * shock - 0.1 * Math.Log(spot / 100));
            volatility *= Math.Exp(0.03 * (random.NextNormal() - shock) - 0.1 * Math.Log(volatility / 0.3));
            yield return (spot, volatility);
        }
    }

    private static Pit Walk(Pit pit, int days, double noise = 0, int[]? strikes = null, Action<Pit>? beforeClose = null)
    {
        var random = new Rng(11);
        foreach (var (spot, volatility) in Path(days))
        {
            foreach (var strike in strikes ?? Strikes)
            {
                var middle = Call(spot, strike, Expiry.DayNumber - pit.Next.DayNumber, volatility) + noise * random.NextNormal();
                pit.Quote(Name(strike), middle - 0.1, middle + 0.1);
            }

            beforeClose?.Invoke(pit);
            pit.Close(spot);
        }

        return pit;
    }
}

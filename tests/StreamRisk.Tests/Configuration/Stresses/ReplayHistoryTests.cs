using StreamRisk.Configuration;
using StreamRisk.MarketData;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Configuration.Stresses;

public class ReplayHistoryTests
{
    /// <summary>From Monday to Monday. A splits in two on Wednesday, CL is rolled at a step of 3 then, and B trades no more.</summary>
    private const string Closes = """
        date,A,B,CL
        2024-03-04,100,50,20
        2024-03-05,98,51,19
        2024-03-06,48,,21
        2024-03-07,46,,20
        2024-03-08,45,,18
        2024-03-11,44,,17
        """;

    private const string Actions = "actions: [{ symbol: A, date: 2024-03-06, split: 2 }, { symbol: CL, date: 2024-03-06, roll: 3 }]";

    // The index closed at 3386.15 and 2237.40, and the VIX at 14.38 and 61.59.
    [Theory]
    [InlineData("")]
    [InlineData(", last: 100")]
    public void The_crash_of_2020_is_the_move_between_its_published_closes_however_little_warms_the_models(string last)
    {
        var yaml = $$"""
            symbols: [SPX, VIX]
            bar: 1d
            calendar: XNYS
            books: {}
            history: { path: '{{Repository.Shared("data/spx-vix.csv")}}'{{last}} }
            stresses: { covid: { replay: { from: 2020-02-19, to: 2020-03-23 } } }
            """;
        var moves = Configs.Load(yaml).Universes[0].Settings.Stresses[0].Replayed!;
        Assert.Equal(2237.40, 3386.15 * Math.Exp(moves["SPX"]), 0.01);
        Assert.Equal(61.59, 14.38 * Math.Exp(moves["VIX"]), 0.01);
    }

    [Fact]
    public void A_split_and_a_roll_are_no_move_and_a_weekend_takes_Fridays_close()
    {
        var moves = Moves("2024-03-04", "2024-03-10", Actions);
        Assert.Equal(0.9, Math.Exp(moves["A"]), 1e-12);
        Assert.Equal(-5, moves["CL"], 1e-12);
    }

    [Fact]
    public void A_split_that_the_history_is_adjusted_for_is_not_counted_again() =>
        Assert.Equal(44.0 / 46, Math.Exp(Moves("2024-03-07", "2024-03-11", "actions: { symbol: A, date: 2024-03-08, split: 4 }")["A"]), 1e-12);

    [Fact]
    public void A_dividend_is_no_loss() =>
        Assert.Equal(1, Math.Exp(Moves("2024-03-04", "2024-03-05", "actions: { symbol: A, date: 2024-03-05, dividend: 2 }")["A"]), 1e-12);

    [Fact]
    public void A_corrected_close_is_used() =>
        Assert.Equal(0.97, Math.Exp(Moves("2024-03-04", "2024-03-05", "actions: { symbol: A, date: 2024-03-05, close: 97 }")["A"]), 1e-12);

    [Theory]
    [InlineData("2024-03-04", "2024-03-11")]
    [InlineData("2024-03-05", "2024-03-07")]
    public void A_symbol_without_a_close_for_each_date_is_left_out_and_never_taken_to_stand_still(string from, string to)
    {
        var settings = Load(from, to, Actions);
        Assert.Equal(["A", "CL"], settings.Universes[0].Settings.Stresses[0].Replayed!.Keys);
        Assert.Contains("no move of B between these dates", Assert.Single(settings.Warnings));
    }

    [Theory]
    [InlineData("2024-03-01", "2024-03-08", "which runs from 2024-03-04 to 2024-03-11")]
    [InlineData("2024-03-04", "2024-03-12", "is not within the history")]
    [InlineData("2024-03-08", "2024-03-04", "has no day in it")]
    [InlineData("2024-03-09", "2024-03-10", "no symbol has a close")]
    public void Dates_that_cannot_be_replayed_are_an_error(string from, string to, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Load(from, to)).Message);

    private static IReadOnlyDictionary<string, double> Moves(string from, string to, string more) => Load(from, to, more).Universes[0].Settings.Stresses[0].Replayed!;

    private static MonitorSettings Load(string from, string to, string more = "") => Configs.Load(
        $$"""
        symbols: [A, B, CL]
        bar: 1d
        calendar: XNYS
        books: {}
        history: closes.csv
        instruments: { CL: { type: future, moves: absolute } }
        stresses: { s: { replay: { from: {{from}}, to: {{to}} } } }
        {{more}}
        """,
        ("closes.csv", Closes));
}

using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Rolling;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>One model's forecasts of one book at one confidence.</summary>
/// <param name="Bars">Those in which the book held something, each with its outcome.</param>
internal sealed record Trial(TrialBook Book, Confidence Confidence, List<(int Bar, Outcome Outcome)> Bars)
{
    public static readonly Confidence[] Levels = [Confidence.Defaults[0], Confidence.Defaults[^1]];

    public int Breaches => Bars.Count(bar => bar.Outcome.Breached);

    public double ExpectedBreaches => Bars.Count * Confidence.Tail;

    public double Pinball => Bars.Average(bar => Losses.Pinball(bar.Outcome, Confidence));

    /// <summary>By book, and within it by level. P&amp;L is weights × log returns.</summary>
    public static Trial[] Run(Market market, TrialBook[] books, ModelSpec spec)
    {
        var desk = new Desk(spec, market.Symbols).Train(market.Train, bar => market.Returns[bar], bar => market.Slots[bar]);
        var byBook = Array.ConvertAll(books, book => Array.ConvertAll(Levels, level => new Trial(book, level, [])));
        for (var bar = market.Train; bar < market.Returns.Length; bar++)
        {
            desk.Forecast(market.Slots[bar]);
            foreach (var trials in byBook)
            {
                Score(desk, bar, market.Returns[bar], trials);
            }

            desk.Close(market.Returns[bar], market.Slots[bar]);
        }

        return [.. byBook.SelectMany(trials => trials)];
    }

    private static void Score(Desk desk, int bar, double[] returns, Trial[] ofOneBook)
    {
        var weights = ofOneBook[0].Book.Held(bar, symbol => !double.IsNaN(returns[symbol]) && desk.Revaluation.Covers(symbol));
        var legs = Array.FindAll(desk.AllLegs, symbol => weights[symbol] != 0);
        if (legs.Length == 0)
        {
            return;
        }

        var pnl = legs.Sum(symbol => weights[symbol] * returns[symbol]);
        var tails = desk.Revaluation.Measure(legs, Array.ConvertAll(legs, symbol => weights[symbol]), details: false).Tails;
        foreach (var (trial, tail) in ofOneBook.Zip([tails[0], tails[^1]]))
        {
            trial.Bars.Add((bar, new(tail.Var, tail.Es, pnl)));
        }
    }
}

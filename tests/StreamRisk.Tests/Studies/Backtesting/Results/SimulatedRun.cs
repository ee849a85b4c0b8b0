using MathNet.Numerics.Distributions;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Tests.Studies.Backtesting.Results;

/// <summary>
/// The verdicts on independent books whose losses are Student's t, at a volatility that wanders and is known. Each horizon has
/// losses of its own. Independent tests are the hardest case for a bound on the chance that any rejects.
/// </summary>
internal sealed record SimulatedRun(int Books, int Periods, double Degrees, params int[] Horizons)
{
    /// <summary>The first book's forecast, from the true one at unit scale. Every other book's is true.</summary>
    public Func<Confidence, (double Var, double Es), (double Var, double Es)> Error { get; init; } = (_, truth) => truth;

    public List<Verdict> Verdicts(ulong seed)
    {
        var random = new Rng(seed);
        var truths = Confidence.Defaults.Select(Truth).ToArray();
        (double, double)[] wrong = [.. Confidence.Defaults.Zip(truths, Error)];
        var books = Enumerable.Range(0, Books)
            .Select(book => Horizons.SelectMany(horizon => Tracks(horizon, book == 0 ? wrong : truths, random)).ToArray())
            .Select(tracks => (Tracks: tracks, Trials: tracks.SelectMany(track => track.Test()).ToArray()))
            .ToList();
        var family = new TrialFamily(books.SelectMany(book => book.Trials));
        return books.ConvertAll(book => Verdict.Of(book.Tracks, book.Trials, family));
    }

    private (double Var, double Es) Truth(Confidence confidence)
    {
        var quantile = Numerics.Distributions.StudentT.Quantile(confidence.Level, Degrees);
        return (quantile, StudentT.PDF(0, 1, Degrees, quantile) / confidence.Tail * (Degrees + quantile * quantile) / (Degrees - 1));
    }

    private Track[] Tracks(int horizon, (double Var, double Es)[] forecasts, Rng random)
    {
        Track[] tracks = [.. Confidence.Defaults.Select(confidence => new Track("book", "model", horizon, confidence))];
        double logVolatility = 0;
        for (var period = 0; period < Periods / horizon; period++)
        {
            logVolatility = 0.97 * logVolatility + 0.1 * random.NextNormal();
            var volatility = Math.Exp(logVolatility);
            var pnl = volatility * StudentT.Sample(random, 0, 1, Degrees);
            for (var level = 0; level < tracks.Length; level++)
            {
                tracks[level].Add(DateTime.UnixEpoch.AddDays(period * horizon), new(volatility * forecasts[level].Var, volatility * forecasts[level].Es, pnl));
            }
        }

        return tracks;
    }
}

using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>Diebold–Mariano tests on the bars that two tracks share. A negative statistic favours <paramref name="Track"/>.</summary>
internal sealed record TrackComparison(Track Track, Track Against, TestStatistic? Pinball, TestStatistic? FisslerZiegel)
{
    public static TrackComparison Of(Track track, Track against)
    {
        var pairs = track.Beside(against).ToArray();
        TestStatistic? Test(Func<Outcome, Confidence, double> loss) =>
            DieboldMariano.Test(pairs.Select(pair => loss(pair.Own, track.Confidence) - loss(pair.Other, track.Confidence)));
        return new(track, against, Test(Losses.Pinball), Test(Losses.FisslerZiegel));
    }

    /// <summary>Each pair of models once, for each book, horizon and confidence.</summary>
    public static IEnumerable<TrackComparison> Among(IEnumerable<Track> tracks) =>
        from track in tracks
        group track by (track.Book, track.Horizon, track.Confidence) into rivals
        from first in rivals.Index()
        from second in rivals.Skip(first.Index + 1)
        select Of(first.Item, second);
}

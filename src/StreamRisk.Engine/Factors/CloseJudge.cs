using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Factors;

/// <summary>Decides which of a factor's closes to doubt, beside its usual moves. It changes nothing.</summary>
/// <param name="affirmed">The times across which a move has been declared real.</param>
internal sealed class CloseJudge(RecentCloses closes, Movement movement, bool watchesSplits, IReadOnlyList<DateTime> affirmed)
{
    private const int LongestSpike = 5;
    private const double TakenBack = 0.75;

    /// <summary>What to believe of the move to a close, and what to ask about it, if anything.</summary>
    public (Belief Belief, Question? Question) Judge(int index, UsualMoves usual)
    {
        var (before, span) = closes.Before(index);
        return Judge(closes[before].Print, closes[index].Print, closes.Between(before, index), span.Bars, usual);
    }

    /// <summary>The same for any move over so many bars.</summary>
    public (Belief Belief, Question? Question) Judge(Print from, Print to, double move, int bars, UsualMoves usual)
    {
        if (affirmed.Count > 0 && affirmed.Any(time => time >= from.Time && time < to.Time))
        {
            return (Belief.Believed, null);
        }

        var question = new Question(from, to);
        var mayBeSplit = watchesSplits && movement == Movement.Relative && usual.IsUnusual(move, bars, UnitAt(from));
        if (mayBeSplit && Question.SplitLike(move) is { } ratio)
        {
            return (Belief.LikeASplit, question with { Split = ratio });
        }

        if (usual.IsBeyondBelief(move, bars, movement))
        {
            return (Belief.BeyondBelief, question);
        }

        return (usual.IsLeap(move, bars, UnitAt(from)) ? Belief.Leap : Belief.Believed, null);
    }

    /// <summary>The doubtful close whose move the last one takes back, if there is one.</summary>
    public int? SpikeTakenBack()
    {
        var last = closes.Count - 1;
        for (var spike = last - 1; spike > 0 && last - spike <= LongestSpike; spike--)
        {
            var isSpike = closes[spike].Belief switch
            {
                Belief.BeyondBelief => TakesBack(last, spike),

                // A true crash may be made good within days, but not in one step.
                Belief.LikeASplit => TakesBack(last, spike) && Math.Abs(closes.Between(last - 1, last)) >= TakenBack * SizeOf(spike),
                Belief.Leap => spike == last - 1 && TakesBack(last, spike),
                _ => false,
            };
            if (isSpike)
            {
                return spike;
            }
        }

        return null;
    }

    private bool TakesBack(int later, int spike) => Math.Abs(closes.Between(closes.Before(spike).Index, later)) <= (1 - TakenBack) * SizeOf(spike);

    private double SizeOf(int index) => Math.Abs(closes.Between(closes.Before(index).Index, index));

    /// <summary>A move of the whole size of a close's price.</summary>
    private double UnitAt(Print close) => movement == Movement.Absolute ? Math.Abs(close.Price) : 1;
}

using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Steps;

namespace StreamRisk.Engine;

/// <summary>Carries a change of the past to all that rested on it: the ledger's sums, the models and the open scores.</summary>
internal sealed class Revisions(Market market, Instruments instruments, PositionLedger ledger, ModelSet models, Scorer scorer, DayWatch day, StepScorer stepScorer)
{
    /// <summary>Whether the standing scenarios are out of date.</summary>
    public bool Pending { get; set; }

    public void Declare(int symbol, CorporateAction action)
    {
        var factor = market.Factors[symbol];
        var effective = factor.Declare(action);
        ledger.Revise(symbol, effective);
        if (effective < factor.Log.Last?.Time)
        {
            Revise(symbol);
        }
        else if (effective < factor.Tape.At(DateTime.MaxValue)?.Time)
        {
            ReviseToday(symbol);
        }
    }

    /// <summary>Applies the corrections of the dates that are over.</summary>
    public void Correct()
    {
        foreach (var (symbol, factor) in market.Factors.Index())
        {
            foreach (var close in factor.Corrections.CorrectThrough(market.Closed?.Last.End ?? default))
            {
                Reprice(symbol, close);
                Revise(symbol);
            }
        }
    }

    /// <summary>The price of this time is no longer the one that trades were given.</summary>
    public void Reprice(int symbol, DateTime time) => ledger.Reprice(symbol, time);

    /// <summary>An option or a bond is no longer what it was.</summary>
    public void Abandon(int listing)
    {
        scorer.Abandon(held => held == listing);
        stepScorer.Abandon(held => held == listing);
    }

    private void Revise(int symbol)
    {
        models.Amend(market.TakeAmendments(unseen: 0));
        scorer.Abandon(held => instruments.Listings[held].Factors.Contains(symbol));
        day.ForgetShock(symbol);
        ReviseToday(symbol);
        Pending = true;
    }

    private void ReviseToday(int symbol)
    {
        day.Restate();
        stepScorer.Abandon(held => instruments.Listings[held].Factors.Contains(symbol));
    }
}

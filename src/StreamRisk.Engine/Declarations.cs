using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Pricing.Markets;
using static System.FormattableString;

namespace StreamRisk.Engine;

/// <summary>Takes splits, dividends, rolls and corrected closes, from the topic and from the configuration.</summary>
internal sealed class Declarations(Market market, Revisions revisions, PositionKeeper keeper)
{
    private const string Reach = "Dividends, rolls and corrections reach back to the close before today, or 256 closes if that is further.";

    /// <summary>Takes what the configuration has gained, and withdraws what it has lost that has not yet taken effect.</summary>
    public void Configure(ConfiguredFacts before, ConfiguredFacts now)
    {
        foreach (var action in before.Actions.Except(now.Actions))
        {
            if (market.Symbols.TryGetValue(action.Symbol, out var symbol) && !(action.Time < market.Factors[symbol].Log.Last?.Time))
            {
                revisions.Declare(symbol, new(action.Symbol, action.Time));
            }
        }

        var touched = before.Actions.Except(now.Actions).Concat(now.Actions.Except(before.Actions)).Select(action => (action.Symbol, action.Time)).ToHashSet();
        foreach (var action in now.Actions.Where(action => touched.Contains((action.Symbol, action.Time))))
        {
            Take(action);
        }

        foreach (var correction in before.Corrections.Except(now.Corrections).Where(correction => market.Symbols.ContainsKey(correction.Symbol)))
        {
            market.Factors[market.Symbols[correction.Symbol]].Corrections.Withdraw(correction);
        }

        foreach (var correction in now.Corrections.Except(before.Corrections))
        {
            Take(correction);
        }
    }

    public void Apply(ActionDeclared declared, IEngineOutput output)
    {
        if (!Take(declared.Action))
        {
            output.Refused(declared.Origin, RejectReasons.Late, Reach);
        }
    }

    public void Apply(CloseCorrected corrected, IEngineOutput output)
    {
        var correction = corrected.Correction;
        if (market.Symbols.TryGetValue(correction.Symbol, out var symbol) && !market.Factors[symbol].Movement.Allows(correction.Price))
        {
            output.Refused(corrected.Origin, RejectReasons.BadPrice, Invariant($"{correction.Price} is not a price of {correction.Symbol}."));
        }
        else if (!Take(correction))
        {
            output.Refused(corrected.Origin, RejectReasons.Late, $"No close of {correction.Symbol} on that date is known. {Reach}");
        }
    }

    /// <summary>False if it comes too late.</summary>
    private bool Take(CorporateAction action)
    {
        if (!market.Symbols.TryGetValue(action.Symbol, out var symbol))
        {
            return true;
        }

        if (action is { Split: 1, DoesNothing: false } && action.Time < market.ReachOf(market.Factors[symbol]))
        {
            return false;
        }

        keeper.TrustSymbol(action.Symbol);
        revisions.Declare(symbol, action);
        return true;
    }

    /// <summary>False if its date is over, and no close of that date is known.</summary>
    private bool Take(CloseCorrection correction)
    {
        if (!market.Symbols.TryGetValue(correction.Symbol, out var symbol))
        {
            return true;
        }

        keeper.TrustSymbol(correction.Symbol);
        if (market.Closed?.Last.End is { } closed && closed > correction.To && market.Factors[symbol].Corrections.CloseOf(correction, closed) is null)
        {
            return false;
        }

        market.Factors[symbol].Corrections.Await(correction);
        revisions.Correct();
        return true;
    }
}

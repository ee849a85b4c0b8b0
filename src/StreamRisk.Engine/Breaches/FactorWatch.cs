using StreamRisk.Contracts;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Breaches;

/// <summary>Keeps a <c>model</c> breach open for each question about a factor's prices.</summary>
/// <param name="quoted">The number of factors that have quotes of their own. Nobody could answer a question about the others.</param>
internal sealed class FactorWatch(Market market, OpenBreaches breaches, int quoted)
{
    public void Check(DateTime time, IEngineOutput output)
    {
        foreach (var factor in market.Factors.Take(quoted))
        {
            Check(factor, time, output);
        }
    }

    public void Check(Factor factor, DateTime time, IEngineOutput output)
    {
        var split = new BreachKey(BreachKinds.Model, "split", Symbol: factor.Name);
        if (factor.SplitQuestion is not null != breaches.IsOpen(split))
        {
            breaches.Toggle(split, time, new(factor.SplitQuestion ?? $"The question about a split of {factor.Name} is answered, or a week old."), output);
        }

        var price = new BreachKey(BreachKinds.Model, "price", Symbol: factor.Name);
        if (factor.IsOffScale && breaches.All.Any(open => OpenBreaches.KeyOf(open) == price && open.Message != factor.PriceQuestion))
        {
            breaches.Toggle(price, time, new($"Another question about the prices of {factor.Name} takes this one's place."), output);
        }

        if (factor.PriceQuestion is not null != breaches.IsOpen(price))
        {
            breaches.Toggle(price, time, new(factor.PriceQuestion ?? $"The question about the prices of {factor.Name} is answered, or a week old."), output);
        }
    }
}

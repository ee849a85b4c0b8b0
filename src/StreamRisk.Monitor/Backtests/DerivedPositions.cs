using StreamRisk.Contracts;
using StreamRisk.Engine.Breaches;

namespace StreamRisk.Monitor.Backtests;

/// <summary>
/// Today's options and bonds cannot be held through the past as money, so a backtest leaves them out. This says when what remains
/// would no longer stand for the book.
/// </summary>
internal static class DerivedPositions
{
    private const double LargestShare = 0.1;
    private const string NoBacktest = "There is no backtest of this book. Today's options and bonds cannot be held through the past, ";

    /// <summary>Null if the rest of the book may be tested alone.</summary>
    /// <param name="forecast">The book's latest, if it has one.</param>
    public static string? Refusal(HeldPositions held, Forecast? forecast)
    {
        if (held.Derived.Count == 0)
        {
            return null;
        }

        if (held.Underlyings.FirstOrDefault(symbol => held.Money.ContainsKey(symbol) || held.Quantities.ContainsKey(symbol)) is { } hedge)
        {
            return $"{NoBacktest}and its position in {hedge} would be tested without the options on it.";
        }

        var parts = (forecast?.Contributions ?? []).Where(part => held.Derived.Contains(part.Symbol)).ToList();
        if (forecast is null || Measure.Headline(forecast) is not { } risk || parts.Count < held.Derived.Count)
        {
            return $"{NoBacktest}and their share of its risk is not known.";
        }

        return parts.Sum(part => Math.Abs(part.Es)) > LargestShare * Math.Abs(risk.Es) ? $"{NoBacktest}and they bring more than a tenth of its risk." : null;
    }
}

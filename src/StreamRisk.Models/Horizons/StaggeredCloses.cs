using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;

namespace StreamRisk.Models.Horizons;

/// <summary>
/// Tokyo hears of New York's afternoon a bar late, so over several bars the two move together far more than over one. Paths of
/// independent bars miss that. This pairs each symbol's scenarios anew with the others', and changes none of its own values.
/// </summary>
/// <param name="holesAreMissed">By symbol: true when a bar without a return is a missed price, and false when its calendar was closed.</param>
internal sealed class StaggeredCloses(ReturnWindow window, IReadOnlyList<bool> holesAreMissed)
{
    private readonly List<float[]> moves = [];
    private (VarianceRatios? Ratios, double Strength)? learned;
    private RankMatcher matcher = new(0);
    private float[] guide = [];

    public void WindowChanged() => learned = null;

    /// <summary>Scenarios of one bar, and those of a market without leads, stay as they are.</summary>
    public void Apply(int horizon, ScenarioMatrix scenarios)
    {
        if (horizon == 1 || (learned ??= Learn()) is not ({ } ratios, var strength))
        {
            return;
        }

        var portfolios = ratios.Over(horizon);
        Reserve(portfolios.Length, scenarios.Count);
        double[] volatilities = [.. Enumerable.Range(0, scenarios.Symbols).Select(scenarios.Volatility)];
        foreach (var (portfolio, move) in portfolios.Zip(moves))
        {
            Revalue(portfolio, scenarios, volatilities, move);
        }

        // The guide is the symbol's move once each portfolio has been stretched to its true risk. Only its order is kept.
        var stretches = Array.ConvertAll(portfolios, portfolio => strength * (Math.Sqrt(portfolio.Ratio) - 1));
        foreach (var (symbol, row) in scenarios.Rows.Index().Where(item => volatilities[item.Index] > 0))
        {
            TensorPrimitives.Divide(row, (float)volatilities[symbol], guide);
            for (var part = 0; part < portfolios.Length; part++)
            {
                TensorPrimitives.MultiplyAdd(moves[part], (float)(stretches[part] * portfolios[part].Loadings[symbol]), guide, guide);
            }

            matcher.Match(row, guide);
        }
    }

    private static void Revalue(RatioPortfolio portfolio, ScenarioMatrix scenarios, double[] volatilities, float[] move)
    {
        Array.Clear(move);
        for (var symbol = 0; symbol < scenarios.Symbols; symbol++)
        {
            if (portfolio.Weights[symbol] != 0 && volatilities[symbol] > 0)
            {
                TensorPrimitives.MultiplyAdd(scenarios.Row(symbol), (float)(portfolio.Weights[symbol] / volatilities[symbol]), move, move);
            }
        }
    }

    private (VarianceRatios?, double) Learn()
    {
        if (window.Count < LevelledReturns.FewestReturns)
        {
            return default;
        }

        var series = LevelledReturns.Of(window);
        var leads = Leads.Among(series);
        return leads.Found.Count == 0 ? default : (new(series, holesAreMissed, LeadPortfolios.Of(leads.Found, series.Length)), leads.Strength);
    }

    private void Reserve(int portfolios, int scenarios)
    {
        if (matcher.Count != scenarios)
        {
            matcher = new(scenarios);
            guide = new float[scenarios];
            moves.Clear();
        }

        while (moves.Count < portfolios)
        {
            moves.Add(new float[scenarios]);
        }
    }
}

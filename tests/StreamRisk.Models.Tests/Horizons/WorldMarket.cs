using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Horizons;

/// <summary>A price of unit daily variance, of which <paramref name="Beta"/>² is the world's. It is taken at the end of an hour from 0 to 23.</summary>
internal readonly record struct Quoted(int Hour, double Beta);

/// <summary>Prices that share one Brownian motion, which never sleeps, but close at different hours. Their risk has a closed form.</summary>
internal sealed class WorldMarket(params Quoted[] quotes)
{
    public const double Volatility = 0.01;

    /// <summary>Daily log returns. A holiday is NaN, and the next return spans it.</summary>
    public double[][] Days(int count, ulong seed, double holidayRate = 0)
    {
        var random = new Rng(seed);
        var world = new double[24 * (count + 1)];
        for (var hour = 1; hour < world.Length; hour++)
        {
            world[hour] = world[hour - 1] + random.NextNormal() / Math.Sqrt(24);
        }

        double[][] days = [.. Enumerable.Range(0, count).Select(_ => new double[quotes.Length])];
        foreach (var (symbol, (hour, beta)) in quotes.Index())
        {
            double owed = 0;
            for (var day = 0; day < count; day++)
            {
                owed += beta * (world[24 * (day + 1) + hour] - world[24 * day + hour]) + Math.Sqrt(1 - beta * beta) * random.NextNormal();
                var closed = random.NextDouble() < holidayRate;
                days[day][symbol] = closed ? double.NaN : Volatility * owed;
                owed = closed ? owed : 0;
            }
        }

        return days;
    }

    /// <summary>The 99% VaR of amounts by symbol. Two periods of so many days overlap but for the hours between their closes.</summary>
    public double Var(double[] amounts, int days)
    {
        double Covariance(int a, int b) => a == b ? days : quotes[a].Beta * quotes[b].Beta * (days - Math.Abs(quotes[a].Hour - quotes[b].Hour) / 24.0);
        var variance = amounts.Index().Sum(a => amounts.Index().Sum(b => a.Item * b.Item * Covariance(a.Index, b.Index)));
        return 2.326348 * Volatility * Math.Sqrt(variance);
    }
}

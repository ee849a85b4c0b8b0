namespace StreamRisk.Models.Intraday;

/// <param name="Rates">By cell of the day, its variance, in any unit.</param>
/// <param name="Today">By cell, the squared moves so far. Empty before the first.</param>
internal sealed record DayProfileState(double[] Rates, int Days, double[] Today);

/// <summary>
/// How one symbol's variance is spread over the night and the half hours of its day. Each day votes with its shares, so a wild day
/// counts no more than a calm one. Places are those of <see cref="DayTime"/>.
/// </summary>
internal sealed class DayProfile(DayProfileState saved)
{
    // The night, and a day on which the clocks go back.
    private const int Cells = 1 + 50;
    private const int PriorDays = 5, MostDays = 250;

    // An hour in which nothing has ever traded may yet see a price.
    private const double LeastRate = 0.01;

    private static readonly double[] NightAndOpening = [4.5, 2.2, 1.5];

    private readonly double[] rates = [.. saved.Rates];
    private readonly double[] today = [.. saved.Today, .. new double[Cells - saved.Today.Length]];
    private int days = saved.Days;

    /// <summary>A market that closes has a night and a busy opening. One that does not is taken to be even.</summary>
    public static DayProfileState Prior(bool hasSessions)
    {
        double[] first = hasSessions ? NightAndOpening : [0];
        return new([.. first, .. Enumerable.Repeat(1.0, Cells - first.Length)], Days: 0, Today: []);
    }

    /// <summary>The share of the day's variance that lies between a place and a time.</summary>
    public double Share(double from, DayTime to) => Variance(from, to.Place) / Variance(0, to.Close.Place);

    /// <summary>A move that spans several cells is laid on them as the profile has them now.</summary>
    public void Note(double from, DayTime to, double move)
    {
        var whole = Variance(from, to.Place);
        for (var cell = (int)from; cell < Math.Min(to.Place, Cells) && whole > 0; cell++)
        {
            today[cell] += move * move * rates[cell] * Overlap(cell, from, to.Place) / whole;
        }
    }

    /// <summary>Takes the day's vote. A half day says nothing of the afternoon.</summary>
    public void Learn(DayTime close)
    {
        if (today.Sum() is > 0 and < double.PositiveInfinity and var squares)
        {
            days = Math.Min(days + 1, MostDays);
            var whole = Variance(0, close.Place);
            for (var cell = 0; cell < Math.Min(close.Place, Cells); cell++)
            {
                var seen = today[cell] / squares * whole / Overlap(cell, 0, close.Place);
                rates[cell] += (Math.Max(seen, cell == 0 ? 0 : LeastRate) - rates[cell]) / (days + PriorDays);
            }
        }
    }

    public void BeginDay() => Array.Clear(today);

    public DayProfileState Save() => new([.. rates], days, today.Sum() > 0 ? [.. today] : []);

    private static double Overlap(int cell, double from, double to) => Math.Min(to, cell + 1) - Math.Max(from, cell);

    private double Variance(double from, double to)
    {
        double variance = 0;
        for (var cell = (int)from; cell < Math.Min(to, Cells); cell++)
        {
            variance += rates[cell] * Overlap(cell, from, to);
        }

        return variance;
    }
}

using StreamRisk.Numerics.Approximation;
using StreamRisk.Pricing.EarlyExercise;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>
/// The logarithm of a put's premium, as a polynomial in the move of its volatility and in its position: the distance of its moneyness
/// from the exercise boundary, in widths of the <see cref="PremiumScale"/>. In those terms it is smooth, and the logarithm keeps it
/// accurate far out of the money. Both polynomials are centred on the scenario with no move.
/// </summary>
internal readonly ref struct PremiumSurface
{
    public const int PositionTerms = 8;

    /// <summary>The number of floats that it works in.</summary>
    public const int Room = MostVolatilityTerms * (PositionTerms + 1);

    private const int MostVolatilityTerms = 12;

    /// <param name="boundary">The moneyness of the boundary with no move.</param>
    public PremiumSurface(EquivalentPut equivalent, double boundary, VolatilityRange range, Span<float> room)
    {
        var put = equivalent.Put;
        Scale = new PremiumScale(put);
        Position = (equivalent.Moneyness - boundary) / Scale.Width(0);
        Farthest = 1 + (put.Ceiling - boundary) / Scale.Width(0);
        Centre = Math.Clamp(Position, 0, Farthest);

        var terms = VolatilityTerms(range);
        Span<double> moves = stackalloc double[terms];
        Span<double> steps = stackalloc double[PositionTerms];
        Span<double> depths = stackalloc double[terms];
        Span<double> logs = stackalloc double[terms * PositionTerms];
        Span<double> work = stackalloc double[BoundaryPremium.Room];
        PowerSeries.ChebyshevNodes(range.Lowest, range.Highest, moves);
        PowerSeries.ChebyshevNodes(-Centre, Farthest - Centre, steps);
        for (var row = 0; row < terms; row++)
        {
            var premium = new BoundaryPremium(put.Moved(moves[row]), work);
            var width = Scale.Width(moves[row]);
            var line = logs.Slice(row * PositionTerms, PositionTerms);
            depths[row] = (put.Ceiling - premium.Boundary) / width;
            for (var k = 0; k < PositionTerms; k++)
            {
                line[k] = Math.Log(premium.At(premium.Boundary + width * (Centre + steps[k])) + double.Epsilon);
            }

            PowerSeries.Interpolate(steps, line);
        }

        Depths = room[..terms];
        Logs = room.Slice(terms, logs.Length);
        InterpolateColumns(moves, depths, room[..terms]);
        InterpolateColumns(moves, logs, room.Slice(terms, logs.Length));
        CentralPremium = Math.Exp(logs[0]);
    }

    public PremiumScale Scale { get; }

    /// <summary>With no move. At zero or below, the put is exercised.</summary>
    public double Position { get; }

    /// <summary>The position beyond which the premium is negligible.</summary>
    public double Farthest { get; }

    /// <summary>The position on the surface that is nearest to <see cref="Position"/>.</summary>
    public double Centre { get; }

    public double CentralPremium { get; }

    /// <summary>The change of the boundary's depth below its ceiling, in widths, by powers of the volatility's move.</summary>
    public ReadOnlySpan<float> Depths { get; }

    /// <summary>The change of the logarithm: for each power of the volatility's move, the powers of the position less the centre.</summary>
    public ReadOnlySpan<float> Logs { get; }

    private static int VolatilityTerms(VolatilityRange range) => range.Width switch
    {
        0 => 1,
        _ => Math.Min(3 + (int)(1.25 * range.Width), MostVolatilityTerms),
    };

    /// <summary>Replaces each column with its polynomial, and writes them all without the one constant term.</summary>
    private static void InterpolateColumns(ReadOnlySpan<double> moves, Span<double> rows, Span<float> into)
    {
        var columns = rows.Length / moves.Length;
        Span<double> values = stackalloc double[moves.Length];
        for (var column = 0; column < columns; column++)
        {
            for (var row = 0; row < values.Length; row++)
            {
                values[row] = rows[row * columns + column];
            }

            PowerSeries.Interpolate(moves, values);
            for (var row = 0; row < values.Length; row++)
            {
                rows[row * columns + column] = values[row];
                into[row * columns + column] = (float)values[row];
            }
        }

        into[0] = 0;
    }
}

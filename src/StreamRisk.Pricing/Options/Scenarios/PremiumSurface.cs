using System.Numerics.Tensors;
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
    public const int PositionTerms = 10;

    /// <summary>The number of floats that it works in.</summary>
    public const int Room = MostVolatilityTerms * (PositionTerms + 1);

    private const int MostVolatilityTerms = 14;

    /// <param name="unmoved">The put's premium at its present volatility, which serves as one of the nodes.</param>
    public PremiumSurface(EquivalentPut equivalent, scoped BoundaryPremium unmoved, VolatilityRange range, Span<float> room)
    {
        var put = equivalent.Put;
        Scale = new PremiumScale(put);
        Position = (equivalent.Moneyness - unmoved.Boundary) / Scale.Width(0);
        Farthest = 1 + (put.Ceiling - unmoved.Boundary) / Scale.Width(0);
        Centre = Math.Clamp(Position, 0, Farthest);

        var terms = VolatilityTerms(put, range);
        Span<double> moves = stackalloc double[terms];
        Span<double> steps = stackalloc double[PositionTerms];
        Span<double> depths = stackalloc double[terms];
        Span<double> logs = stackalloc double[terms * PositionTerms];
        Span<double> work = stackalloc double[BoundaryPremium.Room];
        PowerSeries.ChebyshevNodes(range.Lowest, range.Highest, moves);
        moves[TensorPrimitives.IndexOfMinMagnitude<double>(moves)] = 0;
        PowerSeries.ChebyshevNodes(-Centre, Farthest - Centre, steps);
        for (var row = 0; row < terms; row++)
        {
            var premium = moves[row] == 0 ? unmoved : new BoundaryPremium(put.Moved(moves[row]), work);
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

    private static int VolatilityTerms(UnitPut put, VolatilityRange range)
    {
        var steepness = Math.Min(Math.Abs(put.Drift) / put.Deviation, 2);
        return range.Width == 0 ? 1 : Math.Min((int)(3.8 + (1.25 + steepness) * range.Width), MostVolatilityTerms);
    }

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

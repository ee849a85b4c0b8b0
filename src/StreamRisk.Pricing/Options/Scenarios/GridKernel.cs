using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StreamRisk.Numerics.Approximation;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Pricing.EarlyExercise;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>
/// Adds the change of the premium from a bicubic grid in the moves of the underlying and of the volatility. It asks nothing of the
/// premium's shape, and so serves the rare puts that a <see cref="PremiumSurface"/> does not, at several times its cost.
/// </summary>
internal readonly ref struct GridKernel : IPremiumKernel
{
    /// <summary>The number of doubles that it works in.</summary>
    public const int Room = MostRows * Columns;

    private const int Columns = 192;
    private const int MostRows = 32;
    private const double RowSpacing = 0.2;

    private readonly Span<double> premiums;
    private readonly GridAxis moves;
    private readonly GridAxis volatilityMoves;
    private readonly double unmoved;
    private readonly ExerciseGain exercise;

    public GridKernel(EquivalentPut equivalent, MoveRow underlying, VolatilityRange range, ExerciseGain exercise, Span<double> room)
    {
        const double Narrowest = 1e-6;
        this.exercise = exercise;
        var rows = range.Width > 0 ? Math.Min(4 + (int)(range.Width / RowSpacing), MostRows) : 1;
        volatilityMoves = new GridAxis(range.Lowest, range.Highest, rows);
        moves = new GridAxis(underlying.Lowest - Narrowest, underlying.Highest + Narrowest, Columns);
        premiums = room[..(rows * Columns)];
        Span<double> work = stackalloc double[PutPremium.RoomFor(equivalent.Put)];
        for (var row = 0; row < rows; row++)
        {
            var premium = new PutPremium(equivalent.Put.Moved(volatilityMoves.Node(row)), work);
            for (var column = 0; column < Columns; column++)
            {
                var move = moves.Node(column);
                var size = equivalent.Size * Math.Exp(equivalent.SizeSlope * move);
                premiums[row * Columns + column] = size * premium.At(equivalent.Moneyness + equivalent.Slope * move);
            }
        }

        unmoved = At(0, 0);
    }

    [MethodImpl(Lanes.Hot)]
    public void Apply(in ScenarioBlock block, scoped Span<Floats> results)
    {
        var underlying = MemoryMarshal.Cast<Floats, float>(block.Moves);
        var volatility = MemoryMarshal.Cast<Floats, float>(block.VolatilityMoves);
        var held = MemoryMarshal.Cast<Floats, float>(results);
        for (var scenario = 0; scenario < held.Length; scenario++)
        {
            held[scenario] += (float)(At(underlying[scenario], volatility[scenario]) - unmoved);
        }

        for (var i = 0; i < results.Length; i++)
        {
            results[i] = Vector.MaxNative(results[i], exercise.At(block.Changes[i]));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private double At(double move, double volatilityMove)
    {
        var column = moves.Stencil(move, out var across);
        if (premiums.Length == Columns)
        {
            return Along(column, across);
        }

        var first = volatilityMoves.Stencil(volatilityMove, out var up) * Columns + column;
        return PowerSeries.Cubic(Along(first, across), Along(first + Columns, across), Along(first + 2 * Columns, across), Along(first + 3 * Columns, across), up);
    }

    [MethodImpl(Lanes.Inline)]
    private double Along(int first, double at) => PowerSeries.Cubic(premiums[first], premiums[first + 1], premiums[first + 2], premiums[first + 3], at);
}

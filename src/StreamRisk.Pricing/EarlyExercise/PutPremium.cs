namespace StreamRisk.Pricing.EarlyExercise;

/// <summary>What a <see cref="UnitPut"/> is worth above its European twin, at any moneyness, by the method that suits it.</summary>
internal readonly ref struct PutPremium
{
    private readonly UnitPut put;
    private readonly BoundaryPremium boundary;
    private readonly LatticePremium lattice;

    /// <param name="room">Of the length <see cref="RoomFor"/> gives. It is in use for as long as this is.</param>
    public PutPremium(UnitPut put, Span<double> room)
    {
        this.put = put;
        if (put.Region == ExerciseRegion.BelowBoundary)
        {
            boundary = new BoundaryPremium(put, room);
        }
        else if (put.Region == ExerciseRegion.Band)
        {
            lattice = new LatticePremium(put, room);
        }
    }

    public static int RoomFor(UnitPut put) => put.Interest < 0 ? LatticePremium.Room : BoundaryPremium.Room;

    public static double Of(UnitPut put, double moneyness) => new PutPremium(put, stackalloc double[RoomFor(put)]).At(moneyness);

    /// <summary>Where immediate exercise is best this may fall short, so a price is never taken below its intrinsic value.</summary>
    public double At(double moneyness) => put.Region switch
    {
        ExerciseRegion.BelowBoundary => boundary.At(moneyness),
        ExerciseRegion.Band => lattice.At(moneyness),
        ExerciseRegion.Foreseen => Foreseen(moneyness),
        _ => 0,
    };

    public bool IsExercised(double moneyness) => put.Region switch
    {
        ExerciseRegion.BelowBoundary => moneyness <= boundary.Boundary,
        ExerciseRegion.Band => lattice.IsExercised(moneyness),
        _ => false,
    };

    /// <summary>The gain from exercising when the income on the underlying has come to equal the interest on the strike.</summary>
    private double Foreseen(double moneyness)
    {
        var time = (Math.Log(put.Interest / put.Income) - moneyness) / (put.Interest - put.Income);
        return time is > 0 and < 1 ? Math.Max(Payoff(moneyness, time) - Math.Max(Payoff(moneyness, 1), 0), 0) : 0;
    }

    private double Payoff(double moneyness, double time) => Math.Exp(-put.Interest * time) - Math.Exp(moneyness - put.Income * time);
}

namespace StreamRisk.Pricing.Options;

internal enum OptionRight
{
    Call,
    Put,
}

internal enum ExerciseStyle
{
    European,
    American,
}

internal enum OptionModel
{
    /// <summary>On a share or an index with a continuous yield.</summary>
    BlackScholesMerton,

    /// <summary>On a future or a forward. The premium is paid at once.</summary>
    Black76,

    /// <summary>On a currency. The yield is its own rate, and the rate is that of the currency it is quoted in.</summary>
    GarmanKohlhagen,

    /// <summary>On a future that moves by differences. It and the strike may be zero or negative.</summary>
    Bachelier,
}

/// <summary>An option on one unit of its underlying. Its expiry is given with each valuation, as <see cref="OptionInputs.Years"/>.</summary>
/// <param name="Strike">Above zero, except under Bachelier.</param>
internal readonly record struct OptionContract(OptionModel Model, OptionRight Right, ExerciseStyle Style, double Strike)
{
    /// <summary>1 for a call and −1 for a put.</summary>
    public int Sign => Right == OptionRight.Call ? 1 : -1;

    public bool IsLognormal => Model != OptionModel.Bachelier;

    public bool IsOnFuture => Model is OptionModel.Black76 or OptionModel.Bachelier;

    public double Intrinsic(double underlying) => Math.Max(Sign * (underlying - Strike), 0);

    /// <summary>A future costs nothing to hold, and so is priced as if it yielded the rate.</summary>
    public double YieldIn(OptionInputs inputs) => IsOnFuture ? inputs.Rate : inputs.Yield;
}

namespace StreamRisk.Numerics.Optimisation;

/// <summary>Brent's (1973) search along one variable: parabolic steps where they shrink, else golden sections.</summary>
internal static class Brent
{
    private const double Golden = 0.3819660112501051;

    /// <summary>A local maximum in the open interval, to within about twice <paramref name="tolerance"/>.</summary>
    public static (double At, double Value) Maximise(Func<double, double> function, double low, double high, double tolerance)
    {
        var start = low + Golden * (high - low);
        (double At, double Value) best = (start, function(start)), second = best, third = best;
        double step = 0, stepBefore = 0;
        while (Math.Max(best.At - low, high - best.At) > 2 * tolerance)
        {
            var widerSide = best.At - low > high - best.At ? low - best.At : high - best.At;
            var parabolic = StepToVertex(best, second, third);
            var isSafe = Math.Abs(stepBefore) > tolerance && Math.Abs(parabolic) < 0.5 * Math.Abs(stepBefore)
                && best.At + parabolic > low && best.At + parabolic < high;
            (stepBefore, step) = isSafe ? (step, parabolic) : (widerSide, Golden * widerSide);
            if (Math.Min(best.At + step - low, high - best.At - step) < 2 * tolerance && isSafe)
            {
                step = Math.CopySign(tolerance, widerSide);
            }

            var at = best.At + Math.CopySign(Math.Max(Math.Abs(step), tolerance), step);
            (double At, double Value) trial = (at, function(at));
            if (trial.Value >= best.Value || double.IsNaN(best.Value))
            {
                (low, high) = at < best.At ? (low, best.At) : (best.At, high);
                (best, second, third) = (trial, best, second);
                continue;
            }

            (low, high) = at < best.At ? (at, high) : (low, at);
            if (trial.Value >= second.Value || second == best)
            {
                (second, third) = (trial, second);
            }
            else if (trial.Value >= third.Value || third == best || third == second)
            {
                third = trial;
            }
        }

        return best;
    }

    private static double StepToVertex((double At, double Value) x, (double At, double Value) w, (double At, double Value) v)
    {
        double r = (x.At - w.At) * (x.Value - v.Value), q = (x.At - v.At) * (x.Value - w.Value);
        return ((x.At - v.At) * q - (x.At - w.At) * r) / (2 * (r - q));
    }
}

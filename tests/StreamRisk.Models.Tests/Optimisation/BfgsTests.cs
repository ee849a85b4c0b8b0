using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Models.Tests.Optimisation;

public class BfgsTests
{
    private static readonly Objective Rosenbrock = new(x =>
    {
        var valley = x[1] - x[0] * x[0];
        return (-(1 - x[0]) * (1 - x[0]) - 100 * valley * valley, [2 * (1 - x[0]) + 400 * x[0] * valley, -200 * valley]);
    });

    [Fact]
    public void It_follows_a_curved_valley_to_the_top()
    {
        var optimum = Bfgs.Maximise(Rosenbrock, [-1.2, 1], tolerance: 1e-8);
        Assert.Equal(OptimiserStatus.Converged, optimum.Status);
        Assert.All(optimum.Point, coordinate => Assert.Equal(1, coordinate, 1e-6));
    }

    [Fact]
    public void Out_of_iterations_it_gives_its_best_point_and_a_status()
    {
        var optimum = Bfgs.Maximise(Rosenbrock, [-1.2, 1], maxIterations: 3);
        Assert.Equal(OptimiserStatus.OutOfIterations, optimum.Status);
        Assert.Equal(Rosenbrock.Evaluate(optimum.Point, new double[2]), optimum.Value);
        Assert.True(optimum.Value > -24.2);
    }

    [Fact]
    public void It_steps_back_from_where_the_function_is_undefined() =>
        Assert.Equal(0.01, Bfgs.Maximise(new Objective(x => (Math.Log(x[0]) - 100 * x[0], [1 / x[0] - 100])), [0.5]).Point[0], 1e-6);

    [Fact]
    public void An_undefined_start_is_a_status() =>
        Assert.Equal(OptimiserStatus.UndefinedAtStart, Bfgs.Maximise(new Objective(_ => (double.NaN, [0])), [0]).Status);

    [Fact]
    public void The_inverse_information_at_the_top_is_the_closed_form() => Assert.Equal(
        [0.5, 1, 1, 2.005], Curvature.Invert(Curvature.Information(Rosenbrock, [1, 1], [1e-6, 1e-6]), 2)!, (left, right) => Math.Abs(left - right) < 1e-5);

    [Fact]
    public void A_saddle_has_no_covariance() => Assert.Null(Curvature.Invert([1, 2, 2, 1], 2));
}

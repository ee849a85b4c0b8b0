using System.Numerics.Tensors;

namespace StreamRisk.Models.Dependence;

/// <summary>
/// Fits <see cref="Dcc"/> by the composite likelihood of pairs of columns. It inverts no matrix, so it takes hundreds of
/// columns, identical ones and missing values.
/// </summary>
internal static class DccFit
{
    // Each column is paired with this many of those before it.
    private const int Neighbours = 4;

    /// <param name="groups">Columns that trade at the same times. Pairs are taken within these or, if there are none, among all.</param>
    public static (Dcc Model, double A, double B) Of(double[][] uniforms, int[][] groups, CancellationToken cancellation)
    {
        var shocks = Array.ConvertAll(uniforms, column => Array.ConvertAll(column, Dcc.Shock));
        var target = Target(shocks);
        int[][] paired = groups.Length > 0 ? groups : [[.. Enumerable.Range(0, shocks.Length)]];
        var (a, b) = Maximise((a, b) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return paired.Sum(group => Enumerable.Range(0, group.Length)
                .Sum(i => Enumerable.Range(1, Math.Min(i, Neighbours)).Sum(back => LogLikelihood(a, b, shocks, target, group[i], group[i - back]))));
        });

        var model = new Dcc(new(a, b, target, target));
        for (var bar = 0; bar < uniforms[0].Length; bar++)
        {
            model.Advance(Array.ConvertAll(uniforms, column => column[bar]));
        }

        return (model, a, b);
    }

    // The correlation about zero, over the bars that each pair shares.
    private static double[] Target(double[][] shocks)
    {
        var seen = Array.ConvertAll(shocks, column => Array.ConvertAll(column, shock => double.IsNaN(shock) ? 0.0 : 1));
        var filled = Array.ConvertAll(shocks, column => Array.ConvertAll(column, shock => double.IsNaN(shock) ? 0 : shock));
        var squares = Array.ConvertAll(filled, column => Array.ConvertAll(column, shock => shock * shock));
        var target = new double[Triangle.Size(shocks.Length)];
        for (var i = 0; i < shocks.Length; i++)
        {
            target[Triangle.Index(i, i)] = 1;
            for (var j = 0; j < i; j++)
            {
                var scale = Math.Sqrt(TensorPrimitives.Dot<double>(squares[i], seen[j]) * TensorPrimitives.Dot<double>(squares[j], seen[i]));
                target[Triangle.Index(i, j)] = scale > 0 ? TensorPrimitives.Dot<double>(filled[i], filled[j]) / scale : 0;
            }
        }

        return target;
    }

    private static double LogLikelihood(double a, double b, double[][] shocks, double[] target, int i, int j)
    {
        var mean = target[Triangle.Index(i, j)];
        double xx = 1, yy = 1, xy = mean, total = 0;
        for (var bar = 0; bar < shocks[i].Length; bar++)
        {
            double x = shocks[i][bar], y = shocks[j][bar];
            if (!double.IsNaN(x * y))
            {
                var rho = Math.Clamp(xy / Math.Sqrt(xx * yy), -0.9999, 0.9999);
                total -= (Math.Log(1 - rho * rho) + (x * x - 2 * rho * x * y + y * y) / (1 - rho * rho)) / 2;
                (xx, yy, xy) = (Dcc.Next(a, b, 1, xx, x * x), Dcc.Next(a, b, 1, yy, y * y), Dcc.Next(a, b, mean, xy, x * y));
            }
        }

        return total;
    }

    // A compass search over the logits of a + b and of a's share of it, which keeps the process stationary.
    private static (double A, double B) Maximise(Func<double, double, double> logLikelihood)
    {
        static (double A, double B) Parameters((double Persistence, double Share) logits)
        {
            double persistence = 1 / (1 + Math.Exp(-logits.Persistence)), share = 1 / (1 + Math.Exp(-logits.Share));
            return (persistence * share, persistence * (1 - share));
        }

        var known = new Dictionary<(double, double), double>();
        double Value((double, double) logits) =>
            known.TryGetValue(logits, out var value) ? value : known[logits] = logLikelihood(Parameters(logits).A, Parameters(logits).B);

        var best = (Persistence: 3.5, Share: -3.5);
        for (var step = 1.0; step > 0.02;)
        {
            var (x, y) = best;
            (double, double)[] around =
                [(x, y), (Math.Min(x + step, 7), y), (Math.Max(x - step, -2), y), (x, Math.Min(y + step, 2)), (x, Math.Max(y - step, -9))];
            best = around.MaxBy(Value);
            step /= best == (x, y) ? 2 : 1;
        }

        return Parameters(best);
    }
}

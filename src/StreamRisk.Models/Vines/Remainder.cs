using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using StreamRisk.Models.Copulas;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Models.Vines;

/// <summary>
/// The t copula that stands for all the higher trees (Brechmann, Czado and Aas, 2012). It has a full correlation matrix:
/// a few factors would miss the close pairs and small groups that a long-short book is made of.
/// </summary>
/// <param name="Root">The Cholesky root of the members' <see cref="CleanCorrelations"/>.</param>
/// <param name="Nu">Null for a Gaussian copula.</param>
internal sealed record Remainder(int[] Members, float[][] Root, double? Nu)
{
    // The matrix is singular: the factor is a sum of the members, and there may be fewer bars than members.
    private const double Ridge = 1e-4;

    // So many scenarios of 500 rows stay in the second-level cache.
    private const int Tile = 256;

    private const int PairsForNu = 100;

    public static Remainder Fit(int[] members, float[][] scores)
    {
        var standard = Array.ConvertAll(scores, Scores.Standardised);
        var sample = CreateMatrix.Dense(members.Length, members.Length, (i, j) => i == j ? 1 : (1 - Ridge) * Scores.Correlation(standard[i], standard[j]));
        var clean = CleanCorrelations.Of(sample, bars: scores[0].Length);
        var root = Cholesky.Root(members.Length, (i, j) => (1 - Ridge) * clean[i, j], Ridge);
        return new Remainder(members, root, EstimateNu(standard));
    }

    public int Parameters() => Members.Length * (Members.Length - 1) / 2 + (Nu is null ? 0 : 1);

    /// <summary>Joins independent scores. Rows are by variable, and those of the members are replaced by new arrays.</summary>
    /// <param name="scalePoints">The scores that decide each scenario's common scale.</param>
    /// <param name="given">The scores of some members. The rest are drawn given these.</param>
    public void Join(float[][] rows, float[] scalePoints, Dictionary<int, float[]> given)
    {
        var mixed = Correlate(Array.ConvertAll(Members, symbol => rows[symbol]));
        var known = new Known(this, given, scalePoints.Length);
        var scales = StudentScales.Of(Nu, scalePoints, known.Distances, given.Count);

        // Takes from each draw what the given members' draws explain, and puts what their values explain in its place.
        var drawn = Array.ConvertAll(known.Indices, index => mixed[index].ToArray());
        Cholesky.Whiten(known.Root, drawn);
        var loadings =
            Array.ConvertAll(known.Indices, index => Enumerable.Range(0, Members.Length).Select(other => (float)Correlation(index, other)).ToArray());
        Cholesky.Whiten(known.Root, loadings);
        var kernel = Nu is { } nu ? new StudentTKernel(nu) : null;
        foreach (var index in Enumerable.Range(0, Members.Length).Except(known.Indices))
        {
            var row = mixed[index];
            AddEach(drawn, -1);
            TensorPrimitives.Multiply(row, scales, row);
            AddEach(known.Whitened, 1);
            kernel?.ToNormal(row, row);

            void AddEach(float[][] terms, float sign)
            {
                for (var k = 0; k < terms.Length; k++)
                {
                    TensorPrimitives.MultiplyAdd(terms[k], sign * loadings[k][index], row, row);
                }
            }
        }

        foreach (var (symbol, row) in Members.Zip(mixed))
        {
            rows[symbol] = given.GetValueOrDefault(symbol, row);
        }
    }

    /// <summary>Adds the log density of the given members' own copula, but for a constant.</summary>
    public void AddLogDensity(Dictionary<int, float[]> given, float[] sums)
    {
        var known = new Known(this, given, sums.Length);
        for (var s = 0; s < sums.Length; s++)
        {
            var margins = 0.0;
            foreach (var values in known.Values)
            {
                margins += LogKernel(values[s] * values[s], 1);
            }

            sums[s] += (float)(LogKernel(known.Distances[s], given.Count) - margins);
        }

        double LogKernel(double distance, int dimensions) => -0.5 * (Nu is { } nu ? (nu + dimensions) * Math.Log(1 + distance / nu) : distance);
    }

    /// <summary>By the likelihood of separate pairs, because the full one degenerates as the members come to outnumber the bars.</summary>
    private static double? EstimateNu(float[][] scores)
    {
        var half = scores.Length / 2;
        var pairs = Enumerable.Range(0, Math.Min(half, PairsForNu)).Select(k => k * half / Math.Min(half, PairsForNu))
            .Select(i => (A: scores[i], B: scores[i + half], Rho: (1 - Ridge) * Scores.Correlation(scores[i], scores[i + half]))).ToArray();
        var (nu, logLikelihood) = StudentCopula.BestNu(nu => Total(new StudentCopula(0, new(nu), new(nu + 1)).With));
        return logLikelihood > Total(rho => new Gaussian(rho)) ? nu : null;

        double Total(Func<double, Copula> copula) => pairs.Sum(pair => new PairCopula(copula(pair.Rho)).LogLikelihood(pair.A, pair.B));
    }

    private double Correlation(int a, int b) => TensorPrimitives.Dot<float>(Root[Math.Min(a, b)], Root[Math.Max(a, b)].AsSpan(0, Math.Min(a, b) + 1));

    private float[][] Correlate(float[][] independent)
    {
        var count = independent[0].Length;
        var mixed = Scores.Rows(Members.Length, count);
        for (var start = 0; start < count; start += Tile)
        {
            for (var i = 0; i < mixed.Length; i++)
            {
                RowKernels.Combine(independent, Root[i], mixed[i].AsSpan(start, Math.Min(Tile, count - start)), start);
            }
        }

        return mixed;
    }

    /// <summary>The given members' t values, the same with their correlation taken out, and each scenario's squared Mahalanobis distance.</summary>
    private sealed class Known
    {
        public Known(Remainder remainder, Dictionary<int, float[]> given, int count)
        {
            var kernel = remainder.Nu is { } nu ? new StudentTKernel(nu) : null;
            var indices = Indices = [.. given.Keys.Select(symbol => Array.IndexOf(remainder.Members, symbol))];
            Root = Cholesky.Root(given.Count, (i, j) => remainder.Correlation(indices[i], indices[j]), Ridge);
            Values = [.. given.Values.Select(row => row.ToArray())];
            Array.ForEach(Values, row => kernel?.FromNormal(row, row));
            Whitened = Array.ConvertAll(Values, row => row.ToArray());
            Cholesky.Whiten(Root, Whitened);
            Distances = Scores.SquaredLengths(Whitened, count);
        }

        public int[] Indices { get; }

        public float[][] Root { get; }

        public float[][] Values { get; }

        public float[][] Whitened { get; }

        public float[] Distances { get; }
    }
}

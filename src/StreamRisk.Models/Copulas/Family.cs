using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Models.Copulas;

/// <summary>A family of pair copulas. To add one, write its <see cref="Copula"/> and name it in <see cref="All"/>.</summary>
/// <param name="Rotates">Whether its tails differ, so that its rotations are other copulas.</param>
/// <param name="Estimate">The maximum-likelihood parameters for two rows of normal scores, in a rotation.</param>
internal sealed record Family(
    string Name, string[] ParameterNames, bool Rotates, Func<double[], Copula> Create, Func<float[], float[], int, double[]> Estimate)
{
    public static IReadOnlyList<Family> All =>
    [
        Independence.Family,
        Gaussian.Family,
        StudentCopula.Family,
        Clayton.Family,
        Gumbel.Family,
        Frank.Family,
    ];

    public static Family Named(string name) =>
        All.FirstOrDefault(family => family.Name == name) ?? throw new ArgumentException($"No pair-copula family is named {name}.", nameof(name));

    /// <summary>A family whose one parameter is sought as a function of a variable in which the likelihood is nearer to a parabola.</summary>
    public static Family OfOneParameter(
        string name, string parameter, bool rotates, Func<double, Copula> create, (double Low, double High, Func<double, double> Parameter) search)
    {
        return new(name, [parameter], rotates, parameters => create(parameters[0]), Estimate);

        double[] Estimate(float[] a, float[] b, int rotation)
        {
            var best = Brent.Maximise(s => new PairCopula(create(search.Parameter(s)), rotation).LogLikelihood(a, b), search.Low, search.High, 1e-4);
            return [search.Parameter(best.At)];
        }
    }
}

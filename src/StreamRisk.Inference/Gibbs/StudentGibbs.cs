using System.Runtime.CompilerServices;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Numerics.Optimisation;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Inference.Gibbs;

/// <summary>
/// Metropolis within Gibbs for the location, squared scale and ν of independent t data, written as a scale mixture of normals.
/// The weights and the squared scale are drawn from their conditionals. The location and ln ν take random-walk steps with the weights
/// integrated out, just before these are drawn again: given the weights ν can hardly move.
/// </summary>
internal sealed class StudentGibbs(double[] data, Parameter[] parameters, IObjective likelihood, Rng random)
{
    private const int DefaultBurnIn = 500, DefaultThin = 5;
    private const int Location = 0, SquaredScale = 1, Nu = 2;
    private readonly Prior.InverseGamma onSquaredScale = (Prior.InverseGamma)parameters[SquaredScale].Prior;
    private readonly Posterior posterior = new(parameters, likelihood);
    private readonly RandomWalk locationWalk = new(2 / Math.Sqrt(data.Length)), nuWalk = new(0.3);
    private readonly double[] free = Array.ConvertAll(parameters, parameter => parameter.Free(parameter.Start) + random.NextNormal() / 2);
    private readonly double[] gradient = new double[3];

    public static bool IsConjugate(Parameter[] parameters) => parameters[SquaredScale].Prior is Prior.InverseGamma;

    public static GibbsEstimate Sample(double[] data, Parameter[] parameters, Func<IObjective> likelihood, ChainSettings settings)
    {
        var (burnIn, thin, draws) = (settings.WarmUp ?? DefaultBurnIn, settings.Thin ?? DefaultThin, settings.EmptyDraws(3));
        var chains = new StudentGibbs[settings.Chains];
        settings.ForEachChain(index =>
        {
            var chain = chains[index] = new(data, parameters, likelihood(), settings.RandomOf(index));
            chain.Sweep(burnIn, burningIn: true);
            for (var draw = 0; draw < settings.Draws; draw++)
            {
                chain.Sweep(thin, burningIn: false);
                for (var i = 0; i < draws.Length; i++)
                {
                    draws[i][index * settings.Draws + draw] = chain.Value(i);
                }

                settings.Kept(draw);
            }
        });
        return new(parameters, draws, burnIn, thin, new Dictionary<string, double>
        {
            [parameters[Location].Name] = chains.Average(chain => chain.locationWalk.AcceptanceRate),
            [parameters[Nu].Name] = chains.Average(chain => chain.nuWalk.AcceptanceRate),
        });
    }

    private double Value(int parameter) => parameters[parameter].Constrain(free[parameter], out _, out _);

    private void Sweep(int times, bool burningIn)
    {
        for (var time = 0; time < times; time++)
        {
            free[Location] = locationWalk.Step(free[Location], to => DensityWith(Location, to), random, burningIn);
            free[Nu] = nuWalk.Step(free[Nu], to => DensityWith(Nu, to), random, burningIn);
            var precision = new GammaVariate(onSquaredScale.Shape + data.Length / 2.0).Draw(random, onSquaredScale.Scale + WeightedSquares() / 2);
            free[SquaredScale] = parameters[SquaredScale].Free(1 / precision);
        }
    }

    private double DensityWith(int parameter, double value)
    {
        free[parameter] = value;
        return posterior.Evaluate(free, gradient);
    }

    /// <summary>Draws each weight λ, and gives Σ λ (y − μ)².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WeightedSquares()
    {
        var (location, squaredScale, nu, sum) = (Value(Location), Value(SquaredScale), Value(Nu), 0.0);
        var weight = new GammaVariate((nu + 1) / 2);
        foreach (var value in data)
        {
            var square = (value - location) * (value - location);
            sum += weight.Draw(random, (nu + square / squaredScale) / 2) * square;
        }

        return sum;
    }
}

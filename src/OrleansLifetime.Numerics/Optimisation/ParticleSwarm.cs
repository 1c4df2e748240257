using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>Global search by particle swarm. It needs no derivatives and no starting point.</summary>
public static class ParticleSwarm
{
    /// <summary>Searches a finite box. The same seed gives the same result; a value that is not finite ranks worst.</summary>
    public static unsafe Minimum Minimize(Objective objective, IReadOnlyList<double> lower, IReadOnlyList<double> upper, SwarmOptions? options = null, long seed = 1)
    {
        var box = Box.Checked(lower, upper);
        if (!lower.Concat(upper).All(double.IsFinite))
        {
            throw new ArgumentException("A swarm needs a finite box.");
        }

        var point = new double[box.Dimension];
        void Negated(double* points, double* values)
        {
            for (var lane = 0; lane < Kernel.Lanes; lane++)
            {
                for (var i = 0; i < point.Length; i++)
                {
                    point[i] = points[(i * Kernel.Lanes) + lane];
                }

                values[lane] = -objective(point);
            }
        }

        options ??= new SwarmOptions();
        var swarm = new Swarm(box.Dimension, options);
        var best = swarm.Run(Negated, box, RandomKey.FromSeed(seed));
        return new Minimum(swarm.Leader.ToArray(), -best, swarm.Iterations, swarm.Iterations < options.MaxIterations);
    }
}

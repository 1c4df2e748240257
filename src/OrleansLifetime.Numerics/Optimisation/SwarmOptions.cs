namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>Settings of a particle swarm. Marinho et al. (2019) use 0.5 for the inertia and for both pulls.</summary>
public sealed record SwarmOptions
{
    /// <summary>The size of the swarm.</summary>
    public int Particles { get; init; } = 150;

    /// <summary>The share of its velocity that a particle keeps at each iteration.</summary>
    public double Inertia { get; init; } = 0.7298;

    /// <summary>The pull towards the best point that the particle itself has seen.</summary>
    public double PersonalPull { get; init; } = 1.49618;

    /// <summary>The pull towards the best point that any particle has seen.</summary>
    public double GlobalPull { get; init; } = 1.49618;

    /// <summary>The search stops once the best values of the last <see cref="Window"/> iterations have at most this variance.</summary>
    public double VarianceTolerance { get; init; } = 1e-4;

    /// <summary>How many iterations the stopping rule looks back over.</summary>
    public int Window { get; init; } = 10;

    /// <summary>The stopping rule does not apply before this many iterations.</summary>
    public int MinIterations { get; init; } = 20;

    /// <summary>The search always stops after this many iterations.</summary>
    public int MaxIterations { get; init; } = 500;
}

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>A function of a point.</summary>
public delegate double Objective(ReadOnlySpan<double> point);

/// <summary>The lowest point that a search found.</summary>
public sealed class Minimum
{
    internal Minimum(double[] point, double value, int iterations, bool converged) =>
        (Point, Value, Iterations, Converged) = (point, value, iterations, converged);

    /// <summary>The point, inside the box.</summary>
    public IReadOnlyList<double> Point { get; }

    /// <summary>The objective there; positive infinity if it was finite nowhere.</summary>
    public double Value { get; }

    /// <summary>How many iterations the search took.</summary>
    public int Iterations { get; }

    /// <summary>Whether the search met its stopping rule before its iteration cap.</summary>
    public bool Converged { get; }
}

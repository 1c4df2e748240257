using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>The log-likelihood at a point, with its derivatives in the search coordinates.</summary>
/// <param name="Hessian">Packed as a <see cref="Triangle"/>.</param>
internal sealed record LocalShape(double Value, double[] Gradient, double[] Hessian);

/// <summary>
/// One sample's log-likelihood as a function of the search coordinates. Cheap to build, and thread-safe.
/// On a small sample sixteen points cost the same as one, so pass many at a time. A value that is not finite reads as negative infinity.
/// </summary>
internal sealed unsafe class LikelihoodSurface
{
    private const int Lanes = Kernel.Lanes;
    private const uint AllLanes = (1u << Lanes) - 1;
    private const int MostPointsPerLane = 256;

    // Studies build millions of surfaces, so the working memory belongs to the thread.
    [ThreadStatic]
    private static Workspace? threadWorkspace;

    private readonly double[] constants;

    public LikelihoodSurface(SearchLaw law, double[] constants, LifetimeData data)
        : this(law.Coordinates.Count, constants, new SampleTerms(law, data).Groups)
    {
    }

    public LikelihoodSurface(int dimension, double[] constants, TermPoints[] groups)
    {
        (Dimension, this.constants, Groups) = (dimension, constants, groups);
        PointCount = groups.Sum(group => group.Count);
    }

    public int Dimension { get; }

    public IReadOnlyList<TermPoints> Groups { get; }

    /// <summary>The distinct terms in the sum, which set the cost of an evaluation.</summary>
    public int PointCount { get; }

    private bool IsDealt => PointCount > MostPointsPerLane;

    public double Value(double[] point) => Values([point])[0];

    public double[] Values(IReadOnlyList<double[]> points, CancellationToken cancellation = default)
    {
        var (function, results) = (ValueFunction(cancellation), new double[points.Count]);
        var inputs = stackalloc double[(Dimension + 1) * Lanes];
        var values = inputs + (Dimension * Lanes);
        for (var first = 0; first < points.Count; first += Lanes)
        {
            var count = Transpose(points, first, inputs);
            function(inputs, values, (1u << count) - 1);
            for (var lane = 0; lane < count; lane++)
            {
                results[first + lane] = FiniteOrWorst(values[lane]);
            }
        }

        return results;
    }

    public LocalShape Shape(double[] point) => Shapes([point])[0];

    public LocalShape[] Shapes(IReadOnlyList<double[]> points, CancellationToken cancellation = default)
    {
        var (objective, results) = (Objective(cancellation), new LocalShape[points.Count]);
        var inputs = stackalloc double[Dimension * Lanes];
        var jets = stackalloc double[(1 + Dimension + Triangle.Size(Dimension)) * Lanes];
        for (var first = 0; first < points.Count; first += Lanes)
        {
            var count = Transpose(points, first, inputs);
            objective.Differentiate(inputs, jets, (1u << count) - 1);
            for (var lane = 0; lane < count; lane++)
            {
                results[first + lane] = new LocalShape(
                    FiniteOrWorst(jets[lane]), Column(jets + Lanes + lane, Dimension), Column(jets + ((1 + Dimension) * Lanes) + lane, Triangle.Size(Dimension)));
            }
        }

        return results;
    }

    /// <summary>A bounded Newton ascent from each start, which is first moved into the box.</summary>
    public Summit[] Climb(IReadOnlyList<double[]> starts, Box box, ClimbLimits limits, CancellationToken cancellation = default) =>
        Climb(starts, _ => box, limits, cancellation);

    /// <summary>As above, with a box for each start: a whole profile can be climbed at once.</summary>
    public Summit[] Climb(IReadOnlyList<double[]> starts, Func<int, Box> boxOf, ClimbLimits limits, CancellationToken cancellation = default) =>
        Load().Newton(Dimension).Climb(Objective(cancellation), starts, boxOf, limits, cancellation);

    /// <summary>Runs a swarm over a finite box, and returns up to so many of its best points, best first and well apart.</summary>
    public double[][] SwarmLeaders(Box box, SwarmOptions options, RandomKey key, int leaders, double separation, CancellationToken cancellation = default)
    {
        var (function, swarm) = (ValueFunction(cancellation), Load().Swarm(Dimension, options));
        swarm.Run((points, values) => function(points, values, AllLanes), box, key, cancellation);
        var found = new double[leaders * Dimension];
        return [.. found.Take(swarm.Leaders(separation, found) * Dimension).Chunk(Dimension)];
    }

    private static double FiniteOrWorst(double value) => double.IsFinite(value) ? value : double.NegativeInfinity;

    private static double[] Column(double* first, int rows)
    {
        var values = new double[rows];
        for (var row = 0; row < rows; row++)
        {
            values[row] = first[row * Lanes];
        }

        return values;
    }

    private int Transpose(IReadOnlyList<double[]> points, int first, double* inputs)
    {
        var count = Math.Min(Lanes, points.Count - first);
        for (var lane = 0; lane < Lanes; lane++)
        {
            var point = points[first + Math.Min(lane, count - 1)];
            for (var i = 0; i < Dimension; i++)
            {
                inputs[(i * Lanes) + lane] = point[i];
            }
        }

        return count;
    }

    private ILaneObjective Objective(CancellationToken cancellation) =>
        IsDealt ? new DealtLikelihood(Load().Likelihood, Dimension, cancellation) : Load().Likelihood;

    private MaskedFunction ValueFunction(CancellationToken cancellation)
    {
        var likelihood = Load().Likelihood;
        return IsDealt ? new DealtLikelihood(likelihood, Dimension, cancellation).Values : (points, values, _) => likelihood.Values(points, values);
    }

    private Workspace Load()
    {
        var workspace = threadWorkspace ??= new Workspace();
        if (workspace.Owner != this)
        {
            workspace.Owner = null;
            workspace.Likelihood.Reset(Dimension, constants);
            foreach (var group in Groups)
            {
                if (IsDealt)
                {
                    workspace.Likelihood.Add(group.Kernels, (group.Count + Lanes - 1) / Lanes).Deal(group);
                }
                else
                {
                    workspace.Likelihood.Add(group.Kernels, group.Count).Share(group.Features, group.Weights);
                }
            }

            workspace.Owner = this;
        }

        return workspace;
    }

    private delegate void MaskedFunction(double* points, double* values, uint lanes);

    private sealed class Workspace
    {
        private readonly Dictionary<int, LaneNewton> newtons = [];
        private (int Dimension, SwarmOptions Options, Swarm Swarm)? lastSwarm;

        public LaneLikelihood Likelihood { get; } = new();

        public LikelihoodSurface? Owner { get; set; }

        public LaneNewton Newton(int dimension) => newtons.TryGetValue(dimension, out var newton) ? newton : newtons[dimension] = new LaneNewton(dimension);

        public Swarm Swarm(int dimension, SwarmOptions options)
        {
            if (lastSwarm?.Dimension != dimension || lastSwarm.Value.Options != options)
            {
                lastSwarm = (dimension, options, new Swarm(dimension, options));
            }

            return lastSwarm.Value.Swarm;
        }
    }
}

using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// A likelihood is unbounded where the density can grow without end on one failure (Cheng and Traylor 1995). Such a spike is
/// known by its shape: at some failure time the density stands well above its values on both sides, within less than the gap
/// to the next failure. A law that merely ends at a failure falls on one side only.
/// </summary>
internal static class Spikes
{
    // A density has fallen when it is lower by a factor of e.
    private const double LogHeight = 1;

    // How far beside a failure the density is read, as shares of the gap to the nearest other one.
    private const double NarrowShare = 1e-3;
    private const double WideShare = 0.5;
    private const double ShareOfLoneTime = 0.02;

    // Three equally spaced distances along a ray, in search coordinates.
    private static readonly double[] RayLengths = [12, 18, 24];

    /// <summary>The time of a spike far narrower than the gaps around it, if there is one.</summary>
    public static double? Formed(Landscape landscape, double[] point) => Find(landscape, point, NarrowShare, sides: 2);

    /// <summary>The time of a peak narrower than the gaps around it: a spike in the making, if the likelihood is still rising.</summary>
    public static double? Forming(Landscape landscape, double[] point) => Find(landscape, point, WideShare, sides: 2);

    /// <summary>Whether the density falls off a cliff on at least one side of some failure.</summary>
    public static bool HasEdge(Landscape landscape, double[] point) => Find(landscape, point, NarrowShare, sides: 1) is not null;

    /// <summary>A place on the spike that is wide enough for the rounded parameters still to hit the failure.</summary>
    public static Peak Reportable(Landscape landscape, Peak spike)
    {
        var space = landscape.Space;
        bool SurvivesRounding(Peak peak) =>
            Math.Abs(landscape.Objective.Value(space.ToPoint(space.ToParameters(peak.Point))) - peak.Value) < Tolerances.SameHeight;
        double[] Corner(double offset) => [.. space.Middle.Select((middle, i) => space.Box.Clamp(i, middle + offset))];

        for (var reach = RayLengths[^1]; reach > 1 && !SurvivesRounding(spike); reach /= 2)
        {
            var box = new Box(Corner(-reach), Corner(reach));
            var nearer = landscape.Climb([spike.Point, space.Middle], iterations: 100, boxOf: _ => box).MaxBy(summit => summit.Value)!;
            spike = spike with { Point = nearer.Point, Value = nearer.Value };
        }

        return spike;
    }

    /// <summary>
    /// Looks for a spike that no climb would reach, because the path to it first goes far down. On each ray some shapes grow or
    /// shrink exponentially, and a spike adds the same amount to the log-likelihood at every stride.
    /// </summary>
    public static Peak? OnRay(Landscape landscape)
    {
        const double LeastGain = 1;
        const double Unevenness = 0.05;
        var rays = Rays(landscape).ToList();
        var heights = landscape.WithoutReach().Objective.Values([.. rays.SelectMany(ray => ray.Points)], landscape.Cancellation);
        foreach (var ((signs, points), height) in rays.Zip(heights.Chunk(RayLengths.Length)))
        {
            var (first, second) = (height[1] - height[0], height[2] - height[1]);
            if (first > LeastGain && Math.Abs((second / first) - 1) < Unevenness && Formed(landscape, points[^1]) is { } time)
            {
                var courses = Array.ConvertAll(signs, sign => sign == 0 ? default : new Course(CourseKind.RunsOff, sign));
                return new Peak(points[^1], height[^1], courses) { SpikeTime = time };
            }
        }

        return null;
    }

    /// <summary>
    /// The simplest first. Each has the scale at the last failure, and then so little earlier that the inner law's cumulative
    /// hazard there grows with the shapes.
    /// </summary>
    private static IEnumerable<(int[] Signs, double[][] Points)> Rays(Landscape landscape)
    {
        const int MostShapes = 5;
        var shapes = Starts.Shapes(landscape);
        IEnumerable<int[]> rays = shapes.Length is > 0 and <= MostShapes ? [new int[landscape.Dimension]] : [];
        foreach (var shape in shapes)
        {
            rays = from ray in rays from sign in (int[])[0, 1, -1] select ray.Select((other, i) => i == shape ? sign : other).ToArray();
        }

        return from ray in rays.OrderBy(ray => ray.Count(sign => sign != 0))
               from early in (int[])[0, 1]
               let points = Array.ConvertAll(RayLengths, length =>
                   Starts.AtFailure(landscape, ^1, i => ray[i] * length, early * length * Portable.Exp(Starts.LogOfTwo - length)))
               where landscape.Space.Box.Contains(points[^1])
               select (ray, points);
    }

    private static double? Find(Landscape landscape, double[] point, double shareOfGap, int sides)
    {
        if (landscape.Sample.Failures is not { } failures)
        {
            return null;
        }

        var (times, densities, beside) = (failures.Times, new double[failures.Count], new double[2 * failures.Count]);
        for (var i = 0; i < times.Length; i++)
        {
            var offset = shareOfGap * (failures.Covariates is [] ? Gap(times, i, landscape.Space.Law.Start) : GapOfRegression(times[i], landscape.Space));
            (beside[2 * i], beside[(2 * i) + 1]) = (times[i] - offset, times[i] + offset);
        }

        double[] inputs = [.. point, .. landscape.Space.ConstantsWithoutReach];
        var features = new double[beside.Length * failures.Kernels.FeatureCount];
        failures.Kernels.ComputeFeatures([.. beside, .. failures.Covariates.SelectMany(value => Enumerable.Repeat(value, 2))], features);
        failures.Kernels.Pointwise.Evaluate(inputs, features, beside);
        failures.Kernels.Pointwise.Evaluate(inputs, failures.Features, densities);

        // A density that is not a number beside the failure has underflowed.
        int Falls(int i, int side) => beside[(2 * i) + side] > densities[i] - LogHeight ? 0 : 1;
        var spike = Enumerable.Range(0, times.Length).FirstOrDefault(i => Falls(i, 0) + Falls(i, 1) >= sides, -1);
        return spike < 0 ? null : times[spike];
    }

    /// <summary>Other units' failures belong to other laws, so each time is taken to stand alone.</summary>
    private static double GapOfRegression(double time, ParameterSpace space) =>
        ShareOfLoneTime * (space.Law.Start == 0 ? time : Portable.Exp(space.Scale.LogUnit));

    private static double Gap(double[] times, int i, double supportStart)
    {
        if (times.Length == 1)
        {
            return ShareOfLoneTime * (times[0] == 0 ? 1 : Math.Abs(times[0]));
        }

        var before = i > 0 ? times[i] - times[i - 1] : double.MaxValue;
        var after = i + 1 < times.Length ? times[i + 1] - times[i] : double.MaxValue;
        return Math.Min(Math.Min(before, after), (times[i] - supportStart) / 2);
    }
}

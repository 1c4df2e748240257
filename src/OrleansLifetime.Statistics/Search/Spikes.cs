using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Recognises a spike by the shape of the fitted density: at some failure time it stands well above its values on both sides,
/// within less than the gap to the next failure. A law that merely ends at a failure falls on one side only.
/// </summary>
internal static class Spikes
{
    private const double LogHeight = 1;

    /// <summary>The time of a spike far narrower than the gaps around it, if there is one.</summary>
    public static double? Formed(Landscape landscape, double[] point) => Find(landscape, point, shareOfGap: 1e-3, sides: 2);

    /// <summary>The time of a peak narrower than the gaps around it: a spike in the making, if the likelihood is still rising.</summary>
    public static double? Forming(Landscape landscape, double[] point) => Find(landscape, point, shareOfGap: 0.5, sides: 2);

    /// <summary>Whether the density falls off a cliff on at least one side of some failure.</summary>
    public static bool HasEdge(Landscape landscape, double[] point) => Find(landscape, point, shareOfGap: 1e-3, sides: 1) is not null;

    /// <summary>
    /// Looks for a spike that no climb would reach, because the path to it first goes far down. On each ray some shapes grow or
    /// shrink exponentially; a spike adds the same amount to the log-likelihood at every stride. Each is tried with the scale at the
    /// last failure, and so little earlier that the inner law's cumulative hazard there grows with the shapes.
    /// </summary>
    public static Peak? OnRay(Landscape landscape)
    {
        const int MostShapes = 5;
        double[] lengths = [12, 18, 24];
        var (shapes, box) = (Starts.Shapes(landscape), landscape.Space.Box);
        IEnumerable<int[]> rays = shapes.Length is > 0 and <= MostShapes ? [new int[landscape.Dimension]] : [];
        foreach (var shape in shapes)
        {
            rays = rays.SelectMany(ray => ((int[])[0, 1, -1]).Select(sign => ray.Select((other, i) => i == shape ? sign : other).ToArray()));
        }

        var tried = rays.OrderBy(ray => ray.Count(sign => sign != 0))
            .SelectMany(ray => ((bool[])[false, true]).Select(early => (Signs: ray, Points: Array.ConvertAll(lengths, length =>
                Starts.AtLastFailure(landscape, i => ray[i] * length, early ? length * Portable.Exp(0.7 - length) : 0)))))
            .Where(ray => ray.Points[^1].Index().All(each => box.Clamp(each.Index, each.Item) == each.Item)).ToList();
        var values = landscape.WithoutReach().Surface.Values([.. tried.SelectMany(ray => ray.Points)], landscape.Cancellation).Chunk(lengths.Length);
        return tried.Zip(values, (ray, value) =>
            value[1] - value[0] > 1 && Math.Abs(((value[2] - value[1]) / (value[1] - value[0])) - 1) < 0.05 && Formed(landscape, ray.Points[^1]) is { } time
                ? new Peak(ray.Points[^1], value[^1], Array.ConvertAll(ray.Signs, sign => sign == 0 ? default : new Course(CourseKind.RunsOff, sign))) { SpikeTime = time }
                : null).FirstOrDefault(spike => spike is not null);
    }

    private static double? Find(Landscape landscape, double[] point, double shareOfGap, int sides)
    {
        if (landscape.Surface.Groups.FirstOrDefault(group => group.Kind == TermKind.Density) is not { } failures)
        {
            return null;
        }

        double[] inputs = [.. point, .. landscape.Space.ConstantsWithoutReach];
        var (times, densities) = (failures.Times, new double[failures.Count]);
        failures.Kernels.Pointwise.Evaluate(inputs, failures.Features, densities);

        var beside = new double[2 * times.Length];
        for (var i = 0; i < times.Length; i++)
        {
            var gap = Math.Min(i > 0 ? times[i] - times[i - 1] : double.MaxValue, i + 1 < times.Length ? times[i + 1] - times[i] : double.MaxValue);
            gap = times.Length == 1 ? (times[i] == 0 ? 0.02 : 0.02 * Math.Abs(times[i])) : Math.Min(gap, (times[i] - landscape.Space.Law.Start) / 2);
            (beside[2 * i], beside[(2 * i) + 1]) = (times[i] - (shareOfGap * gap), times[i] + (shareOfGap * gap));
        }

        var features = new double[beside.Length * failures.Kernels.FeatureCount];
        failures.Kernels.ComputeFeatures(beside, features);
        failures.Kernels.Pointwise.Evaluate(inputs, features, beside);

        // A density that is not a number beside the failure has underflowed.
        int Falls(int i, int side) => beside[(2 * i) + side] > densities[i] - LogHeight ? 0 : 1;
        var spike = Enumerable.Range(0, times.Length).FirstOrDefault(i => Falls(i, 0) + Falls(i, 1) >= sides, -1);
        return spike < 0 ? null : times[spike];
    }
}

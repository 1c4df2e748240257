using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>Places from which to climb.</summary>
internal static class Starts
{
    /// <summary>A shape of e⁶, about 400, gives a law a sharp feature, yet leaves it smooth enough to climb.</summary>
    public const double LogSharpness = 6;

    /// <summary>The logarithm of 2, near enough. Shapes start at a half, so that the tails are heavy and no time is impossible.</summary>
    public const double LogOfTwo = 0.7;

    /// <summary>Random points near moderate parameters, each then slid along the time axis to where the data lie.</summary>
    public static List<double[]> Scattered(Landscape landscape, int count, ref RandomSource random)
    {
        // In shares of the start box. Where the likelihood is mostly not finite, later attempts reach further.
        ReadOnlySpan<double> reaches = [0.4, 0.7, 1, 1.3];
        const int MostAttempts = 20;
        const int AttemptsPerWidening = 5;
        var (space, starts) = (landscape.Space, new List<double[]>());
        for (var attempt = 0; attempt < MostAttempts && starts.Count < count; attempt++)
        {
            var points = new double[count][];
            for (var i = 0; i < count; i++)
            {
                points[i] = RandomPoint(space, reaches[i % reaches.Length] * (1 + (attempt / AttemptsPerWidening)), ref random);
            }

            var values = landscape.Objective.Values(points, landscape.Cancellation);
            starts.AddRange(points.Where((_, i) => double.IsFinite(values[i])).Take(count - starts.Count));
        }

        return space.Dimension < 3 || !space.Model.HasScale
            ? starts
            : [.. landscape.Climb(starts, iterations: 8, tolerance: 0.5, i => ScaleOnly(space, starts[i])).Select(summit => summit.Point)];
    }

    /// <summary>Points spread evenly over the start box.</summary>
    public static double[][] Uniform(ParameterSpace space, int count, RandomKey key)
    {
        var (random, box) = (key.Open(), space.StartBox);
        double Between(double lower, double upper) => lower + ((upper - lower) * random.NextUniform());
        return [.. Enumerable.Range(0, count).Select(_ => box.Lower.Zip(box.Upper, Between).ToArray())];
    }

    /// <summary>The corners of the user's box, near which a maximum has a small basin; none if there are too many, or no box.</summary>
    public static List<double[]> Corners(ParameterSpace space)
    {
        const int MostDimensions = 5;
        double[] Corner(int bits) => [.. space.Middle.Select((_, i) => space.End(i, ((bits >> i) & 1) == 0 ? -1 : 1))];
        return space.IsBoxed && space.Dimension <= MostDimensions ? [.. Enumerable.Range(0, 1 << space.Dimension).Select(Corner)] : [];
    }

    /// <summary>A point some way from a summit in about half of its coordinates.</summary>
    public static double[] Jump(ParameterSpace space, double[] summit, ref RandomSource random)
    {
        const double FurthestOrigin = 8;
        const double Span = 5;
        var point = new double[summit.Length];
        for (var i = 0; i < point.Length; i++)
        {
            var near = Math.Clamp(summit[i], space.Middle[i] - FurthestOrigin, space.Middle[i] + FurthestOrigin);
            point[i] = random.NextIndex(2) == 0 ? near : near + (Span * (random.NextUniform() - 0.5));
        }

        return point;
    }

    /// <summary>The same law at somewhat earlier and later times. One with a kink has a hill wherever the kink meets a failure.</summary>
    public static IEnumerable<double[]> Slid(ParameterSpace space, double[] point) =>
        from logFactor in space.Model.HasScale ? (double[])[-1, -0.5, -0.2, 0.2, 0.5, 1] : []
        select point.Select((value, i) => value + (space.Coordinates[i].TimePower * logFactor)).ToArray();

    /// <summary>
    /// Laws with a sharp feature at the first or the last failure: one shape is large and another may be as small. Spikes, and
    /// laws that end abruptly, have basins too narrow in the scale for a random start to hit.
    /// </summary>
    public static IEnumerable<(int Held, double[] Point)> Sharp(Landscape landscape, double logSharpness = LogSharpness) =>
        from large in Shapes(landscape)
        from small in Shapes(landscape)
        from failure in (Index[])[^1, 0]
        select (large, AtFailure(landscape, failure, i => i == large ? logSharpness : i == small ? -logSharpness : 0));

    /// <summary>The coordinates that have no unit; none unless the model has a scale and some unit failed at a known time.</summary>
    public static int[] Shapes(Landscape landscape) =>
        landscape is { Space: { Model.HasScale: true, Law.Start: 0 } space, Sample.Failures: not null }
            ? [.. Enumerable.Range(0, space.Dimension).Where(i => space.Coordinates[i].IsShape)]
            : [];

    /// <summary>The law whose scale is a failure time, and whose shapes are about a half, times exp of their offsets.</summary>
    public static double[] AtFailure(Landscape landscape, Index failure, Func<int, double> offsetOfShape, double logEarlier = 0)
    {
        var space = landscape.Space;
        var shift = Portable.Log(landscape.Sample.Failures!.Times[failure]) - logEarlier - space.Scale.LogUnit;
        double Half(int i) => space.Middle[i] - LogOfTwo > space.Box.Lower[i] ? space.Middle[i] - LogOfTwo : space.Middle[i];
        return [.. space.Coordinates.Select((each, i) => each.IsShape ? Half(i) + offsetOfShape(i) : space.Middle[i] + (each.TimePower * shift))];
    }

    private static double[] RandomPoint(ParameterSpace space, double reach, ref RandomSource random)
    {
        var point = new double[space.Dimension];
        for (var i = 0; i < point.Length; i++)
        {
            var (offset, middle) = (reach * ((2 * random.NextUniform()) - 1), space.Middle[i]);
            var (lower, upper) = (space.StartBox.Lower[i], space.StartBox.Upper[i]);
            middle = middle == lower || middle == upper ? (lower + upper) / 2 : middle;
            point[i] = space.Box.Clamp(i, middle + (offset * (offset < 0 ? middle - lower : upper - middle)));
        }

        return point;
    }

    private static Box ScaleOnly(ParameterSpace space, double[] point) => new(
        [.. point.Select((value, i) => space.Coordinates[i].TimePower == 0 ? value : space.Box.Lower[i])],
        [.. point.Select((value, i) => space.Coordinates[i].TimePower == 0 ? value : space.Box.Upper[i])]);
}

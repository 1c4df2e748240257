using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Properties;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>Places from which to climb.</summary>
internal static class Starts
{
    /// <summary>Random points near moderate parameters, each then slid along the time axis to where the data lie.</summary>
    public static List<double[]> Scattered(Landscape landscape, int count, ref RandomSource random)
    {
        var space = landscape.Space;
        var starts = new List<double[]>();
        for (var attempt = 0; attempt < 20 && starts.Count < count; attempt++)
        {
            var points = new double[count][];
            for (var i = 0; i < count; i++)
            {
                points[i] = RandomPoint(space, (0.4 + (0.3 * (i % 4))) * (1 + (attempt / 5)), ref random);
            }

            var values = landscape.Surface.Values(points, landscape.Cancellation);
            starts.AddRange(points.Where((_, i) => double.IsFinite(values[i])).Take(count - starts.Count));
        }

        if (space.Dimension < 3 || !space.Model.HasScale)
        {
            return starts;
        }

        return [.. landscape.Climb(starts, i => ScaleOnly(space, starts[i]), iterations: 8, tolerance: 0.5).Select(summit => summit.Point)];
    }

    /// <summary>A point some way from a summit in about half of its coordinates.</summary>
    public static double[] Jump(ParameterSpace space, double[] summit, ref RandomSource random)
    {
        var point = new double[summit.Length];
        for (var i = 0; i < point.Length; i++)
        {
            var near = Math.Clamp(summit[i], space.Middle[i] - 8, space.Middle[i] + 8);
            point[i] = random.NextIndex(2) == 0 ? near : near + (5 * (random.NextUniform() - 0.5));
        }

        return point;
    }

    /// <summary>
    /// Laws with a sharp feature at the last failure: one shape is large and another may be as small. Spikes, and laws that
    /// end abruptly, have basins too narrow in the scale for a random start to hit.
    /// </summary>
    public static List<double[]> Sharp(Landscape landscape)
    {
        const double LogSharpness = 6;
        var shapes = Shapes(landscape);
        return [.. from large in shapes from small in shapes select AtLastFailure(landscape, i => i == large ? LogSharpness : i == small ? -LogSharpness : 0)];
    }

    /// <summary>The coordinates that have no unit; none unless the model has a scale and some unit failed at a known time.</summary>
    public static int[] Shapes(Landscape landscape) =>
        landscape.Space is { Model.HasScale: true, Law.Start: 0 } space && landscape.Surface.Groups.Any(group => group.Kind == TermKind.Density)
            ? [.. Enumerable.Range(0, space.Dimension).Where(i => space.Coordinates[i].TimePower == 0)]
            : [];

    /// <summary>The law whose scale is the last failure time, and whose shapes are about a half, times exp of their offsets.</summary>
    public static double[] AtLastFailure(Landscape landscape, Func<int, double> offsetOfShape, double logEarlier = 0)
    {
        var space = landscape.Space;
        var shift = Portable.Log(landscape.Surface.Groups.First(group => group.Kind == TermKind.Density).Times[^1]) - logEarlier - space.Scale.LogUnit;
        double Half(int i) => space.Middle[i] - 0.7 > space.Box.Lower[i] ? space.Middle[i] - 0.7 : space.Middle[i];
        return [.. space.Coordinates.Select((coordinate, i) => coordinate.TimePower == 0 ? Half(i) + offsetOfShape(i) : space.Middle[i] + (coordinate.TimePower * shift))];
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

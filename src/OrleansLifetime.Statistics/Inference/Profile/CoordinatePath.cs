using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>The profile of a parameter that depends on one coordinate alone, which is simply pinned.</summary>
internal sealed class CoordinatePath(Landscape landscape, int coordinate, double[] fitted) : IProfilePath
{
    public bool Increases => landscape.Space.Coordinates[coordinate].Increases;

    public int ExtraStarts => 12;

    public double PositionOf(double[] point) => point[coordinate];

    public double[] Slopes(double[] point) => [.. point.Select((_, i) => i == coordinate ? 1.0 : 0)];

    public double Middle(double estimate) => landscape.Space.Middle[coordinate];

    public double TargetAt(double position)
    {
        double[] point = [.. fitted];
        point[coordinate] = position;
        return landscape.Space.ToParameters(point)[landscape.Space.Coordinates[coordinate].Index];
    }

    public double OpenLimit(ProfilePoint last, int direction, bool blocked) => landscape.Space.Limit(coordinate, direction);

    public ProfilePoint[] Climb(IReadOnlyList<double[]> starts, double goal, double reach)
    {
        var box = landscape.Space.Box.Pinning(coordinate, landscape.Space.Box.Clamp(coordinate, goal));
        return Array.ConvertAll(
            landscape.Climb(starts, _ => box, iterations: 60), summit => new ProfilePoint(summit.Point, box.Lower[coordinate], summit.Value, summit.End));
    }
}

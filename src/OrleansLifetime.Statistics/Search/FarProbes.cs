using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Looks for a model's limiting laws, which often fit a small sample best (Cheng and Iles 1990). A valley usually parts them
/// from moderate parameters, so each shape is held far out while the others settle, and is then walked further.
/// </summary>
internal static class FarProbes
{
    private const int MostWalks = 16;

    /// <param name="best">The highest summit so far. Probes far below it are given up.</param>
    public static Summit[] Climb(Landscape landscape, Summit best)
    {
        var space = landscape.Space;
        var fromBest =
            from shape in Enumerable.Range(0, space.Dimension)
            where space.Coordinates[shape].IsShape
            from direction in (int[])[-1, 1]
            let far = space.Middle[shape] + (direction * Starts.LogSharpness)
            select (Held: shape, Point: best.Point.Select((value, i) => i == shape ? far : value).ToArray());
        Leg[] legs =
        [
            .. from start in fromBest.Concat(Starts.Sharp(landscape)).Concat(Starts.Sharp(landscape, 2 * Starts.LogSharpness))
            let position = start.Point[start.Held]
            where position > landscape.Box.Lower[start.Held] && position < landscape.Box.Upper[start.Held]
            select new Leg(new CoordinatePath(landscape, start.Held), start.Point, position, ProfileWalk.UsualStep),
        ];

        var promising = legs.Zip(ProfilePath.Climb(legs), (leg, point) => (leg.Path, Point: point))
            .Where(probe => probe.Point.Value > best.Value - Tolerances.ResampleGap)
            .OrderByDescending(probe => probe.Point.Value)
            .DistinctBy(probe => Math.Round(probe.Point.Value / Tolerances.Miss))
            .Take(MostWalks);
        ProfileWalk Outwards(ProfilePath path, ProfilePoint from) =>
            new(path, from, path.FarGoal(from.Position, from.Position < path.Middle ? -1 : 1)) { Drop = Tolerances.RivalGap };
        ProfileWalk[] walks = [.. promising.Select(probe => Outwards(probe.Path, probe.Point))];
        ProfileWalk.Run(walks);
        return landscape.Climb([.. walks.Select(walk => walk.Best.Point)], iterations: 100);
    }
}

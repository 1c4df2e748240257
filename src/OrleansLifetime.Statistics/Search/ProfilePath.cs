using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Search;

/// <summary>The best point at one position of a profile.</summary>
internal sealed record ProfilePoint(double[] Point, double Position, double Value, ClimbEnd End = ClimbEnd.Peak)
{
    /// <summary>The reach of doubles has kept it well below the profile.</summary>
    public bool IsHeldBack { get; init; }

    public bool IsSettled => End is ClimbEnd.Peak or ClimbEnd.Level;

    public Summit AsSummit() => new(Point, Value, End, 0);
}

/// <summary>One climb to a position of a profile.</summary>
/// <param name="Reach">The length of the step being taken. The point found is much nearer to the position than that.</param>
internal sealed record Leg(ProfilePath Path, double[] Start, double Position, double Reach);

/// <summary>
/// How one quantity is held still while the objective is maximised. A position is that quantity on a scale where steps
/// of order one are moderate.
/// </summary>
internal abstract class ProfilePath(Landscape landscape)
{
    private const int Iterations = 40;

    // Finer than a free climb's, since a walk compares the heights of neighbouring points.
    private const double Gain = Tolerances.ClimbGain / 10;

    private double? middle;

    public Landscape Landscape => landscape;

    /// <summary>The position at moderate parameters.</summary>
    public double Middle => middle ??= PositionOf(landscape.Space.Middle);

    /// <summary>The coordinate that is pinned, if any is.</summary>
    protected virtual int? Held => null;

    /// <summary>Climbs all the legs, side by side on vector lanes where they share an objective.</summary>
    public static ProfilePoint[] Climb(IReadOnlyList<Leg> legs)
    {
        var points = new ProfilePoint[legs.Count];
        foreach (var together in Enumerable.Range(0, legs.Count).GroupBy(i => legs[i].Path.ObjectiveOf(legs[i])))
        {
            Leg[] these = [.. together.Select(i => legs[i])];
            var landscape = these[0].Path.Landscape with { Objective = together.Key };
            var summits = landscape.Climb([.. these.Select(leg => leg.Start)], Iterations, Gain, i => these[i].Path.BoxOf(these[i]));
            foreach (var (i, summit) in together.Zip(summits))
            {
                var isHeldBack = Soundness.GainBeyondReach(landscape, summit.Point, legs[i].Path.Held) > Tolerances.Miss;
                points[i] = legs[i].Path.Read(summit) with { IsHeldBack = isHeldBack };
            }
        }

        return points;
    }

    public abstract double PositionOf(double[] point);

    /// <summary>The position's gradient in the search coordinates.</summary>
    public abstract double[] Slopes(double[] point);

    /// <summary>The furthest position that the box allows in this direction.</summary>
    public virtual double Wall(int direction) => direction * double.PositiveInfinity;

    /// <summary>A position well past both this one and moderate values, where level ground is taken to go on for ever.</summary>
    public double FarGoal(double position, int direction)
    {
        const double PastStart = 3;
        const double PastMiddle = 8;
        var pastMiddle = double.IsFinite(Middle) ? (direction * Middle) + PastMiddle : double.NegativeInfinity;
        return direction * Math.Max((direction * position) + PastStart, pastMiddle);
    }

    public ProfilePoint At(double[] point, double value) => new(point, PositionOf(point), value);

    protected virtual ObjectiveFunction ObjectiveOf(Leg leg) => landscape.Objective;

    protected virtual Box BoxOf(Leg leg) => landscape.Box;

    protected virtual ProfilePoint Read(Summit summit) => At(summit.Point, summit.Value) with { End = summit.End };
}

/// <summary>The profile of one search coordinate, which is simply pinned.</summary>
internal sealed class CoordinatePath(Landscape landscape, int coordinate) : ProfilePath(landscape)
{
    protected override int? Held => coordinate;

    public override double PositionOf(double[] point) => point[coordinate];

    public override double[] Slopes(double[] point) => [.. point.Select((_, i) => i == coordinate ? 1.0 : 0)];

    public override double Wall(int direction) => Landscape.Space.End(coordinate, direction);

    protected override Box BoxOf(Leg leg) => Landscape.Box.Pinning(coordinate, Landscape.Box.Clamp(coordinate, leg.Position));
}

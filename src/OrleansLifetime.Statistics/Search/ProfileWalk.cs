using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

internal enum WalkEnd
{
    Walking,

    /// <summary>The profile dropped, or could not be computed.</summary>
    Fell,

    /// <summary>It was level all the way to the goal.</summary>
    Arrived,

    /// <summary>It had not dropped where the box, or the reach of doubles, ended.</summary>
    Wall,
}

/// <summary>
/// Moves one coordinate in one direction, maximising over the others, for as long as the likelihood does not drop.
/// Unlike a free climb it follows curved valleys and crosses plateaus.
/// </summary>
internal sealed class ProfileWalk
{
    /// <summary>A difference in log-likelihood below this is level ground.</summary>
    public const double Level = 1e-4;

    private const double FirstStep = 0.5;
    private const double ShortestStep = 0.02;
    private const int MostSteps = 60;

    private readonly Box box;
    private readonly double goal;
    private readonly bool followsRise;
    private double[] tangent;
    private double step = FirstStep;
    private double longestStep = double.MaxValue;

    /// <param name="box">Where the other coordinates may go.</param>
    /// <param name="origin">Where the walk begins.</param>
    /// <param name="tangent">How the point is expected to move for a unit of the coordinate.</param>
    /// <param name="coordinate">The coordinate that moves.</param>
    /// <param name="goal">Where it stops.</param>
    /// <param name="followsRise">Go on past the goal while the likelihood rises.</param>
    public ProfileWalk(Box box, Summit origin, double[] tangent, int coordinate, double goal, bool followsRise)
    {
        (this.box, this.tangent, Coordinate, this.goal, this.followsRise) = (box, tangent, coordinate, goal, followsRise);
        (Direction, Best, Trail) = (goal < origin.Point[coordinate] ? -1 : 1, origin, [origin]);
        End = Position == Wall ? WalkEnd.Wall : Position == goal ? WalkEnd.Arrived : WalkEnd.Walking;
    }

    public int Coordinate { get; }

    public int Direction { get; }

    public WalkEnd End { get; private set; }

    /// <summary>The origin, and each point reached without a drop.</summary>
    public List<Summit> Trail { get; }

    public Summit Best { get; private set; }

    public double Position => Trail[^1].Point[Coordinate];

    public double Length => Math.Abs(Position - Trail[0].Point[Coordinate]);

    private double Wall => Direction < 0 ? box.Lower[Coordinate] : box.Upper[Coordinate];

    /// <summary>Takes all the walks to their ends side by side, one to a vector lane.</summary>
    public static void Run(Landscape landscape, params IReadOnlyList<ProfileWalk> walks)
    {
        for (var steps = 0; walks.Where(walk => walk.End == WalkEnd.Walking).ToArray() is { Length: > 0 } active; steps++)
        {
            // A second start leaves the others where they are, in case the tangent points off a cliff.
            var next = Array.ConvertAll(active, walk => walk.NextPosition());
            var summits = landscape.Climb(
                [.. active.SelectMany((walk, i) => new[] { walk.Predict(next[i]), walk.Trail[^1].Point })],
                i => active[i / 2].box.Pinning(active[i / 2].Coordinate, next[i / 2]),
                iterations: 40,
                tolerance: 1e-8);
            for (var i = 0; i < active.Length; i++)
            {
                active[i].Judge(landscape, summits[(2 * i) + (summits[(2 * i) + 1].Value > summits[2 * i].Value + 1e-7 ? 1 : 0)], steps >= MostSteps);
            }
        }
    }

    private double NextPosition()
    {
        var stopsAtGoal = !followsRise && Math.Abs(goal - Position) <= step;
        return box.Clamp(Coordinate, stopsAtGoal ? goal : Position + (Direction * step));
    }

    private double[] Predict(double position) => [.. Trail[^1].Point.Select((value, i) => value + ((position - Position) * tangent[i]))];

    private void Judge(Landscape landscape, Summit summit, bool outOfSteps)
    {
        var last = Trail[^1];
        var dropped = !(summit.Value > Best.Value - Landscape.Resolution(Level, Best.Value));
        if (dropped || !Soundness.Holds(landscape, summit.Point))
        {
            // A drop is believed only over a short step, and from a climb that finished.
            var believed = dropped && step <= FirstStep && summit.End is ClimbEnd.Peak or ClimbEnd.Level;
            var othersRanOut = dropped && step <= FirstStep && Length > 1 && landscape.Space.IsAtWall(summit.Point) && !landscape.Space.IsAtWall(Trail[0].Point);
            End = othersRanOut ? WalkEnd.Wall : !believed && step > ShortestStep && !outOfSteps ? WalkEnd.Walking : dropped ? WalkEnd.Fell : WalkEnd.Wall;
            longestStep = step = Math.Min(step, Math.Abs(summit.Point[Coordinate] - Position)) / 4;
            return;
        }

        tangent = [.. summit.Point.Select((value, i) => (value - last.Point[i]) / (summit.Point[Coordinate] - last.Point[Coordinate]))];
        Trail.Add(summit);
        Best = summit.Value > Best.Value ? summit : Best;
        var rising = followsRise && summit.Value > last.Value + Landscape.Resolution(1e-6, last.Value);
        (step, longestStep) = (Math.Min(2 * step, longestStep), Math.Min(1.5 * longestStep, 1e6));
        End = Position == Wall ? WalkEnd.Wall
            : Direction * (Position - goal) >= 0 && !rising ? WalkEnd.Arrived
            : outOfSteps ? WalkEnd.Wall
            : WalkEnd.Walking;
    }
}

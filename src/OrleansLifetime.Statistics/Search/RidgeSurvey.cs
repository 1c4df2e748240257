using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Walks every coordinate's profile both ways from a summit. A coordinate whose profile falls on both sides is determined,
/// one that stays level on one side runs to a limit, and one that stays level on both is not identified (Raue et al. 2009).
/// </summary>
internal sealed class RidgeSurvey
{
    // A ridge is reported at the first power of ten that leaves less than this to gain.
    private const double RemainingGain = 3e-6;
    private const double Decade = 2.302585092994046;
    private const int MostDecades = 30;

    private readonly Landscape landscape;
    private readonly ParameterSpace space;
    private readonly Summit origin;
    private readonly Course[] courses;
    private readonly bool[] held;
    private readonly Dictionary<int, (ProfileWalk Down, ProfileWalk Up)> walks = [];

    public RidgeSurvey(Landscape landscape, Summit origin)
    {
        (this.landscape, space, this.origin) = (landscape, landscape.Space, origin);
        var shape = landscape.Objective.Shape(origin.Point);
        courses = Verdict.OnBounds(space, origin.Point, shape.Gradient);
        held = Array.ConvertAll(courses, course => course.Kind == CourseKind.OnBound);
        foreach (var i in Enumerable.Range(0, space.Dimension).Where(i => !held[i]))
        {
            var path = new CoordinatePath(landscape, i);
            var start = path.At(origin.Point, origin.Value);
            ProfileWalk Walk(int direction) => new(path, start, path.FarGoal(start.Position, direction))
            {
                Tangent = Information.Tangent(shape.Hessian, held, i),
            };

            walks[i] = (Walk(-1), Walk(1));
        }

        ProfileWalk[] all = [.. walks.Values.SelectMany(both => new[] { both.Down, both.Up })];
        ProfileWalk.Run(all);
        Best = all.Select(walk => walk.Best.AsSummit()).Prepend(origin).MaxBy(summit => summit.Value)!;
    }

    /// <summary>The highest point met.</summary>
    public Summit Best { get; }

    /// <summary>
    /// The peak, moved along its level directions to a place that does not depend on where the climb happened to stop.
    /// Null if every coordinate is determined.
    /// </summary>
    public Peak? Settle()
    {
        foreach (var (i, (down, up)) in walks)
        {
            courses[i] = CourseOf(i, down, up);
        }

        // A generator's parameters come first, and holding one of those leaves the inner model's meaning intact.
        int[] loose =
        [
            .. from kind in (CourseKind[])[CourseKind.Flat, CourseKind.OnBound, CourseKind.RunsOff]
            from i in walks.Keys
            where courses[i].Kind == kind
            select i,
        ];
        if (loose.Length == 0)
        {
            return null;
        }

        var unfinished = walks.Keys.Any(IsCutShort);
        var summit = Hold(loose);
        MarkFollowers(summit.Point);
        return new Peak(summit.Point, summit.Value, courses)
        {
            // Where the law ends abruptly at a failure, the curvature says only how far along the ridge this point is.
            Covariance = unfinished || Spikes.HasEdge(landscape, summit.Point) ? null : Covariance(summit),
            Unfinished = unfinished,
        };
    }

    private Course CourseOf(int coordinate, ProfileWalk down, ProfileWalk up)
    {
        const double ShortStretch = 0.1;
        const double LongStretch = 2;
        var stretch = down.Length + up.Length;
        if (down.End != WalkEnd.Fell && up.End != WalkEnd.Fell && stretch > ShortStretch)
        {
            return new Course(CourseKind.Flat);
        }

        if (down.End == WalkEnd.Fell && up.End == WalkEnd.Fell)
        {
            // So long a level stretch is no maximum to speak of, and usually ends in lost precision on its far side.
            var side = down.Last.Position + up.Last.Position < 2 * space.Middle[coordinate] ? -1 : 1;
            return stretch < LongStretch ? default : new Course(CourseKind.RunsOff, side);
        }

        var open = down.End == WalkEnd.Fell ? up : down;
        if (!space.IsBound(coordinate, open.Direction))
        {
            return new Course(CourseKind.RunsOff, open.Direction);
        }

        var risesToBound = open.End == WalkEnd.Arrived || open.Last.Value > origin.Value - (Tolerances.ClimbGain / 100);
        return risesToBound ? new Course(CourseKind.OnBound, open.Direction) : default;
    }

    /// <summary>Some ridges rise as slowly as 1 / z, so far out the level stretch must be long to show that little is left.</summary>
    private bool IsCutShort(int coordinate)
    {
        const double FarOut = 100;
        var (down, up) = walks[coordinate];
        var outward = courses[coordinate].Direction < 0 ? down : up;
        var distance = Math.Abs(outward.Last.Position - space.Middle[coordinate]);
        return courses[coordinate].Kind == CourseKind.RunsOff
            && outward.End is WalkEnd.Blocked or WalkEnd.GaveOut
            && down.Length + up.Length < (distance > FarOut ? distance / 10 : 1);
    }

    /// <summary>Moves each loose coordinate in turn to its resting place and holds it there, unless those before it pin it.</summary>
    private Summit Hold(int[] loose)
    {
        var (summit, box) = (origin, space.Box);
        foreach (var i in loose)
        {
            var hessian = landscape.Objective.Shape(summit.Point).Hessian;
            if (i == loose[0] || !IsPinnedByHeld(i, summit.Point, hessian))
            {
                summit = Rest(summit, box, Information.Tangent(hessian, held, i), i);
                box = box.Pinning(i, summit.Point[i]);
                held[i] = true;
            }
            else if (!loose.Any(other => held[other] && courses[other].Kind == CourseKind.RunsOff))
            {
                // It only follows a coordinate that is flat or held by a bound.
                courses[i] = courses[loose[0]].Kind == CourseKind.Flat ? new Course(CourseKind.Flat) : default;
            }
        }

        var last = landscape.Climb([summit.Point], iterations: 10, Tolerances.FinalGain, _ => box)[0];
        return Soundness.Holds(landscape, last.Point) && last.Value >= summit.Value ? last : summit;
    }

    private bool IsPinnedByHeld(int i, double[] point, double[] hessian) =>
        courses[i].Kind != CourseKind.OnBound
        && point[i] != space.End(i, courses[i].Direction)
        && Information.Inverse(hessian, held, Tolerances.Level)?[(i * held.Length) + i] < Tolerances.LargestTrustedVariance;

    /// <summary>Far out, a coordinate's own walks may have failed, but coming back along the ridge shows that it runs off too.</summary>
    private void MarkFollowers(double[] settled)
    {
        var onlyRidges = !Array.Exists(courses, course => course.Kind is CourseKind.Flat or CourseKind.OnBound);
        for (var i = 0; i < courses.Length && onlyRidges; i++)
        {
            var (from, to) = (origin.Point[i] - space.Middle[i], settled[i] - space.Middle[i]);
            if (courses[i].Kind == CourseKind.Determined && Math.Abs(from) > Math.Abs(to) + Decade)
            {
                courses[i] = new Course(CourseKind.RunsOff, Math.Sign(from));
            }
        }
    }

    private Summit Rest(Summit from, Box box, double[] tangent, int coordinate)
    {
        var path = new CoordinatePath(landscape with { Box = box }, coordinate);
        Summit Move(Summit start, double goal)
        {
            var walk = new ProfileWalk(path, path.At(start.Point, start.Value), box.Clamp(coordinate, goal)) { Tangent = tangent, StopsAtGoal = true };
            ProfileWalk.Run(walk);
            return walk.Trail.Count > 1 && !start.Value.Exceeds(walk.Last.Value, 10 * RemainingGain) ? walk.Last.AsSummit() : start;
        }

        var ((kind, direction), middle) = (courses[coordinate], space.Middle[coordinate]);
        if (kind != CourseKind.RunsOff)
        {
            return Move(from, kind == CourseKind.Flat ? middle : space.End(coordinate, direction));
        }

        ProfilePoint[] walked = [.. walks[coordinate].Down.Trail, .. walks[coordinate].Up.Trail];
        var floor = walked.Max(point => point.Value) - Tolerances.At(from.Value, RemainingGain);
        var decades = Math.Ceiling(walked.Where(point => point.Value > floor).Min(point => direction * (point.Position - middle)) / Decade);
        var reached = Move(from, middle + (direction * decades * Decade));
        for (var back = 1; back <= MostDecades; back++)
        {
            var nearer = Move(reached, middle + (direction * (decades - back) * Decade));
            if (nearer == reached || nearer.Value <= floor)
            {
                break;
            }

            reached = nearer;
        }

        return reached;
    }

    /// <summary>
    /// That of the law at the ridge's end. Holding one coordinate too many would make the errors far too small, so they are
    /// given only if each determined coordinate's profile, with all the others free, has the curvature that they claim.
    /// </summary>
    private double[]? Covariance(Summit summit)
    {
        // A probe of a quarter of an error should lower the profile by 1/32; a fifth off in that is a tenth in the error.
        const double Probe = 0.25;
        const double Slack = 0.2;
        if (Information.Inverse(landscape.Objective.Shape(summit.Point).Hessian, held) is not { } covariance)
        {
            return null;
        }

        var legs =
            from i in Enumerable.Range(0, held.Length)
            where courses[i].Kind == CourseKind.Determined
            let path = new CoordinatePath(landscape with { Box = OnItsBounds(summit.Point) }, i)
            let error = Math.Sqrt(covariance[(i * held.Length) + i])
            from reach in (double[])[-Probe * error, Probe * error]
            let start = summit.Point.Select((value, j) => value + (reach * covariance[(i * held.Length) + j] / (error * error)))
            select new Leg(path, [.. start], summit.Point[i] + reach, Math.Abs(reach));
        var drops = ProfilePath.Climb([.. legs]).Chunk(2).Select(pair => summit.Value - pair.Average(point => point.Value));
        return drops.All(drop => Math.Abs((2 * drop / (Probe * Probe)) - 1) < Slack) ? covariance : null;
    }

    private Box OnItsBounds(double[] point) => Enumerable.Range(0, held.Length)
        .Where(i => courses[i].Kind == CourseKind.OnBound)
        .Aggregate(space.Box, (box, i) => box.Pinning(i, point[i]));
}

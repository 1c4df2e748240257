using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Walks every coordinate's profile both ways from a summit. A coordinate whose profile falls on both sides is determined,
/// one that stays level on one side runs to a limit, and one that stays level on both is not identified.
/// </summary>
internal sealed class ProfileSurvey
{
    // A walk that stays level this far beyond moderate values, and beyond its origin, is taken to stay level for ever.
    private const double BeyondMiddle = 8;
    private const double BeyondOrigin = 3;

    // A ridge is reported at the first power of ten that leaves less than this to gain.
    private const double RemainingGain = 3e-6;
    private const double Decade = 2.302585092994046;

    private readonly Landscape landscape;
    private readonly ParameterSpace space;
    private readonly Summit origin;
    private readonly Course[] courses;
    private readonly List<ProfileWalk> walks = [];

    /// <param name="landscape">The likelihood.</param>
    /// <param name="origin">The summit.</param>
    /// <param name="onBounds">The coordinates already known to press on a bound.</param>
    public ProfileSurvey(Landscape landscape, Summit origin, Course[] onBounds)
    {
        (this.landscape, space, this.origin, courses) = (landscape, landscape.Space, origin, [.. onBounds]);
        var (hessian, held) = (landscape.Surface.Shape(origin.Point).Hessian, Array.ConvertAll(courses, course => course.Kind == CourseKind.OnBound));
        foreach (var i in Enumerable.Range(0, space.Dimension).Where(i => !held[i]))
        {
            var tangent = Information.Tangent(hessian, held, i);
            walks.Add(new ProfileWalk(space.Box, origin, tangent, i, Math.Min(origin.Point[i] - BeyondOrigin, space.Middle[i] - BeyondMiddle), followsRise: true));
            walks.Add(new ProfileWalk(space.Box, origin, tangent, i, Math.Max(origin.Point[i] + BeyondOrigin, space.Middle[i] + BeyondMiddle), followsRise: true));
        }

        ProfileWalk.Run(landscape, walks);
        Best = walks.Select(walk => walk.Best).Prepend(origin).MaxBy(summit => summit.Value)!;
    }

    /// <summary>The highest point met.</summary>
    public Summit Best { get; }

    /// <summary>
    /// The peak, moved along its level directions to a place that does not depend on where the climb happened to stop.
    /// Null if every coordinate is determined.
    /// </summary>
    public Peak? Settle()
    {
        var held = Array.ConvertAll(courses, course => course.Kind == CourseKind.OnBound);
        var unfinished = false;
        for (var i = 0; i < walks.Count; i += 2)
        {
            var (down, up) = (walks[i], walks[i + 1]);
            var course = courses[down.Coordinate] = CourseOf(down, up);
            var (outward, inward) = course.Direction < 0 ? (down, up) : (up, down);

            // Some ridges rise as slowly as 1 / z, so far out the level stretch must be long to show that little is left.
            var distance = Math.Abs(outward.Position - space.Middle[down.Coordinate]);
            unfinished |= course.Kind == CourseKind.RunsOff && outward.End == WalkEnd.Wall && outward.Length + inward.Length < (distance > 100 ? distance / 10 : 1);
        }

        // A generator's parameters come first, and holding one of those leaves the inner model's meaning intact.
        var loose = walks.Select(walk => walk.Coordinate).Distinct().Where(i => courses[i].Kind != CourseKind.Determined)
            .OrderBy(i => courses[i].Kind switch { CourseKind.Flat => 0, CourseKind.OnBound => 1, _ => 2 }).ToArray();
        if (loose.Length == 0)
        {
            return null;
        }

        var (summit, box) = (origin, space.Box);
        foreach (var i in loose)
        {
            var hessian = landscape.Surface.Shape(summit.Point).Hessian;
            var pinnedByOthers = i != loose[0] && courses[i].Kind != CourseKind.OnBound && summit.Point[i] != space.End(i, courses[i].Direction)
                && Information.Inverse(hessian, held, damping: 1e-4)?[(i * held.Length) + i] < PeakExaminer.LargestTrustedVariance;
            if (pinnedByOthers && !loose.Any(other => held[other] && courses[other].Kind == CourseKind.RunsOff))
            {
                // It only follows a coordinate that is flat or held by a bound.
                courses[i] = courses[loose[0]].Kind == CourseKind.Flat ? new Course(CourseKind.Flat) : default;
            }
            else if (!pinnedByOthers)
            {
                var tangent = Information.Tangent(hessian, held, i);
                summit = courses[i].Kind switch
                {
                    CourseKind.Flat => Move(summit, box, tangent, i, space.Middle[i]),
                    CourseKind.OnBound => Move(summit, box, tangent, i, space.End(i, courses[i].Direction)),
                    _ => MoveAlongRidge(summit, box, tangent, i),
                };
                (box, held[i]) = (box.Pinning(i, summit.Point[i]), true);
            }
        }

        // Far out, a coordinate's own walks may have failed, but coming back along the ridge shows that it runs off too.
        for (var i = 0; i < courses.Length && !Array.Exists(courses, course => course.Kind is CourseKind.Flat or CourseKind.OnBound); i++)
        {
            var (from, to) = (origin.Point[i] - space.Middle[i], summit.Point[i] - space.Middle[i]);
            courses[i] = courses[i].Kind == CourseKind.Determined && Math.Abs(from) > Math.Abs(to) + Decade ? new Course(CourseKind.RunsOff, Math.Sign(from)) : courses[i];
        }

        summit = landscape.Climb([summit.Point], _ => box, iterations: 10, tolerance: 1e-12)[0] is var last && Soundness.Holds(landscape, last.Point) && last.Value >= summit.Value ? last : summit;
        return new Peak(summit.Point, summit.Value, courses)
        {
            // Where the law ends abruptly at a failure, the curvature says only how far along the ridge this point is.
            Covariance = unfinished || Spikes.HasEdge(landscape, summit.Point) ? null : Information.Inverse(landscape.Surface.Shape(summit.Point).Hessian, held),
            Unfinished = unfinished,
        };
    }

    private Course CourseOf(ProfileWalk down, ProfileWalk up)
    {
        const double LongLevelStretch = 2;
        var (i, stretch) = (down.Coordinate, down.Length + up.Length);
        if (down.End != WalkEnd.Fell && up.End != WalkEnd.Fell && stretch > 0.1)
        {
            return new Course(CourseKind.Flat);
        }

        if (down.End == WalkEnd.Fell && up.End == WalkEnd.Fell)
        {
            // So long a level stretch is no maximum to speak of, and usually ends in lost precision on its far side.
            return stretch < LongLevelStretch ? default : new Course(CourseKind.RunsOff, down.Position + up.Position < 2 * space.Middle[i] ? -1 : 1);
        }

        var open = down.End == WalkEnd.Fell ? up : down;
        return !space.IsBound(i, open.Direction) ? new Course(CourseKind.RunsOff, open.Direction)
            : open.Trail[^1].Value >= origin.Value - 1e-9 || open.End == WalkEnd.Arrived ? new Course(CourseKind.OnBound, open.Direction)
            : default;
    }

    private Summit Move(Summit from, Box box, double[] tangent, int coordinate, double goal)
    {
        var walk = new ProfileWalk(box, from, tangent, coordinate, goal, followsRise: false);
        ProfileWalk.Run(landscape, walk);
        var last = walk.Trail[^1];
        return last.Value > from.Value - Landscape.Resolution(10 * RemainingGain, from.Value) ? last : from;
    }

    private Summit MoveAlongRidge(Summit from, Box box, double[] tangent, int coordinate)
    {
        const int MostDecades = 30;
        var (direction, middle) = (courses[coordinate].Direction, space.Middle[coordinate]);
        var walked = walks.Where(walk => walk.Coordinate == coordinate).SelectMany(walk => walk.Trail).ToArray();
        var floor = walked.Max(summit => summit.Value) - Landscape.Resolution(RemainingGain, from.Value);
        var decades = Math.Ceiling(walked.Where(summit => summit.Value > floor).Min(summit => direction * (summit.Point[coordinate] - middle)) / Decade);
        Summit MoveTo(Summit start, double count) => Move(start, box, tangent, coordinate, box.Clamp(coordinate, middle + (direction * count * Decade)));

        var reached = MoveTo(from, decades);
        for (var i = 1; i <= MostDecades && MoveTo(reached, decades - i) is var nearer && nearer != reached && nearer.Value > floor; i++)
        {
            reached = nearer;
        }

        return reached;
    }
}

namespace OrleansLifetime.Statistics.Search;

internal enum WalkEnd
{
    Walking,

    /// <summary>The profile dropped below the floor.</summary>
    Fell,

    /// <summary>It stayed above the floor as far as the goal, and was level there.</summary>
    Arrived,

    /// <summary>It had not dropped where the position could go no further.</summary>
    Blocked,

    /// <summary>It had not dropped where the doubles, the regular maxima or the steps ran out.</summary>
    GaveOut,
}

/// <summary>
/// Follows a profile in one direction until it drops below a floor, by prediction along the tangent and correction by
/// Newton's method (Allgower and Georg 1990, chapter 2). Unlike a free climb it follows curved valleys and crosses plateaus.
/// </summary>
/// <param name="goal">A position so far out that a profile which is level there is taken to stay level for ever.</param>
internal sealed class ProfileWalk(ProfilePath path, ProfilePoint origin, double goal)
{
    public const double UsualStep = 0.5;

    private const int MostSteps = 60;

    // Steps are cut to this share of the first before a walk gives out, or to this share while it closes in on a crossing.
    private const double ShortestShare = 0.04;
    private const double JumpShare = 1e-5;

    // A step that gains less than this share of its length has met the furthest position that the model allows.
    private const double LeastProgress = 0.02;

    // A crossing this near in the root of the deviance is finished by the secant, to about the square of this.
    private const double RootTolerance = 5e-4;

    // A profile that gains less than this in a step has stopped rising.
    private const double Rise = Tolerances.Level / 100;

    private ProfilePoint previous = origin;
    private double step = double.NaN;
    private double longestStep = double.MaxValue;
    private int steps;

    /// <summary>How the point is expected to move for a unit of position.</summary>
    public double[] Tangent { get; set; } = new double[origin.Point.Length];

    public double FirstStep { get; init; } = UsualStep;

    /// <summary>How far the floor lies below <see cref="Top"/>, or else below the highest point met.</summary>
    public double Drop { get; init; } = Tolerances.Level;

    /// <summary>The estimate's height, for a walk that seeks a confidence limit. It then keeps clear of spikes.</summary>
    public double? Top { get; init; }

    /// <summary>Ends exactly at the goal, whether or not the profile is level there.</summary>
    public bool StopsAtGoal { get; init; }

    public int Direction { get; } = goal < origin.Position ? -1 : 1;

    public WalkEnd End { get; private set; }

    /// <summary>The origin, and each point reached above the floor.</summary>
    public List<ProfilePoint> Trail { get; } = [origin];

    public ProfilePoint Last => Trail[^1];

    public ProfilePoint Best { get; private set; } = origin;

    /// <summary>Where the profile meets the floor, if the walk seeks a limit and fell.</summary>
    public double Crossing { get; private set; }

    public double Length => Math.Abs(Last.Position - Trail[0].Position);

    /// <summary>Takes all the walks to their ends, side by side.</summary>
    public static void Run(params IReadOnlyList<ProfileWalk> walks)
    {
        foreach (var walk in walks)
        {
            walk.Begin();
        }

        while (walks.Where(walk => walk.End == WalkEnd.Walking).ToArray() is { Length: > 0 } active)
        {
            var legs = Array.ConvertAll(active, walk => walk.NextLeg());
            var points = ProfilePath.Climb(legs);

            // The tangent may point off a cliff, so a doubtful step is tried again with the others left where they are.
            int[] doubted = [.. Enumerable.Range(0, active.Length).Where(i => active[i].Doubts(points[i]))];
            foreach (var (i, cautious) in doubted.Zip(ProfilePath.Climb([.. doubted.Select(i => legs[i] with { Start = active[i].Last.Point })])))
            {
                points[i] = active[i].Better(points[i], cautious);
            }

            for (var i = 0; i < active.Length; i++)
            {
                active[i].Take(points[i]);
            }
        }
    }

    /// <summary>
    /// Whether the profile was levelling off far above the floor before doubles ran out. One that flattens like c / z or faster
    /// has no more than slope × distance left to fall.
    /// </summary>
    public bool WasLevellingOff()
    {
        const double ShortestWalk = 3;
        const double Safety = 4;
        var free = Trail.Where(point => point.IsSettled && !point.IsHeldBack).ToList();
        var slopes = free.Zip(free.Skip(1))
            .Where(ends => Math.Abs(ends.Second.Position - ends.First.Position) > UsualStep / 2)
            .Select(ends => Math.Abs((ends.Second.Value - ends.First.Value) / (ends.Second.Position - ends.First.Position)))
            .ToList();
        if (slopes.Count == 0 || Direction * (free[^1].Position - path.Middle) is not (> ShortestWalk and var distance))
        {
            return false;
        }

        var (left, room) = (slopes[^1] * distance, free[^1].Value - (Top!.Value - Drop));
        return Safety * left < room && (slopes[^1] < slopes.Max() / 2 || left < Tolerances.Miss);
    }

    private void Begin()
    {
        step = FirstStep;
        End = Last.Position == path.Wall(Direction) ? WalkEnd.Blocked : End;
        End = Last.Position == goal && End == WalkEnd.Walking ? WalkEnd.Arrived : End;
    }

    private Leg NextLeg()
    {
        var end = StopsAtGoal ? goal : path.Wall(Direction);
        var position = step < Math.Abs(end - Last.Position) ? Last.Position + (Direction * step) : end;
        step = Math.Abs(position - Last.Position);
        double[] start = [.. Last.Point.Select((value, i) => value + (Direction * step * Tangent[i]))];
        return new Leg(path, start, position, Math.Max(step, ShortestShare * ShortestShare * FirstStep));
    }

    private bool Dropped(ProfilePoint point) => !(point.Value > (Top ?? Best.Value) - Tolerances.At(Best.Value, Drop));

    private bool IsUsable(ProfilePoint point) => double.IsFinite(point.Position) && (Top is null
        ? Soundness.Holds(path.Landscape, point.Point)
        : Verdict.IsEstimate(path.Landscape, point.AsSummit()));

    private bool Doubts(ProfilePoint point) => !point.IsSettled || (Top is null ? Dropped(point) : !IsUsable(point));

    private ProfilePoint Better(ProfilePoint predicted, ProfilePoint cautious) =>
        cautious.Value > predicted.Value || (Top is not null && !IsUsable(predicted)) ? cautious : predicted;

    private void Take(ProfilePoint next)
    {
        var progress = Direction * (next.Position - Last.Position);
        if (Top is null && Dropped(next))
        {
            Fall(next);
        }
        else if (!IsUsable(next))
        {
            Shorten(WalkEnd.GaveOut);
        }
        else if (Top is not null && next.IsSettled && Math.Abs(Excess(next)) < RootTolerance)
        {
            Trail.Add(next);
            var secant = Secant(previous, next);
            Crossing = Math.Abs(secant - next.Position) < ShortestShare * FirstStep ? secant : next.Position;
            End = WalkEnd.Fell;
        }
        else if (Dropped(next))
        {
            CloseIn(next);
        }
        else if (!(progress > LeastProgress * step))
        {
            Shorten(next.IsSettled ? WalkEnd.Blocked : WalkEnd.GaveOut);
        }
        else
        {
            Advance(next, progress);
        }

        previous = next;
        End = End == WalkEnd.Walking && ++steps > MostSteps ? WalkEnd.GaveOut : End;
    }

    private void Shorten(WalkEnd otherwise)
    {
        End = step > ShortestShare * FirstStep ? WalkEnd.Walking : otherwise;
        longestStep = step /= 4;
    }

    /// <summary>A drop is believed only over a short step, from a climb that finished and that doubles did not stop.</summary>
    private void Fall(ProfilePoint next)
    {
        var ranOut = Length > 1 && next.IsHeldBack && Soundness.GainBeyondReach(path.Landscape, Trail[0].Point) <= Tolerances.Miss;
        if (step <= FirstStep && (ranOut || next.IsSettled))
        {
            End = ranOut ? WalkEnd.GaveOut : WalkEnd.Fell;
        }
        else
        {
            Shorten(WalkEnd.Fell);
        }
    }

    /// <summary>Aims between the last point and one below the floor, which is then forgotten: it may have slid off the hill.</summary>
    private void CloseIn(ProfilePoint outside)
    {
        const double LeastShare = 0.1;

        // A profile is continuous, so a jump is where the climbs lose their way.
        End = step < JumpShare * Math.Max(FirstStep, Length) ? WalkEnd.GaveOut : End;
        var aim = Direction * (Secant(Last, outside) - Last.Position);
        step = aim > 0 && aim < step ? Math.Max(aim, LeastShare * step) : step / 2;
    }

    private void Advance(ProfilePoint next, double progress)
    {
        var (last, change) = (Last, next.Value - Last.Value);
        Tangent = [.. next.Point.Select((value, i) => Direction * (value - last.Point[i]) / progress)];
        Trail.Add(next);
        Best = next.Value > Best.Value ? next : Best;

        var level = change < Tolerances.At(next.Value, Rise) && -change < Tolerances.At(next.Value, Tolerances.Level);
        if (next.Position == path.Wall(Direction))
        {
            End = WalkEnd.Blocked;
        }
        else if (Direction * (next.Position - goal) >= 0 && (StopsAtGoal || (level && (Top is null || progress >= UsualStep))))
        {
            End = WalkEnd.Arrived;
        }

        step = Math.Min(2 * step, longestStep);
        longestStep *= 1.5;
        if (Top is not null && Direction * (Secant(previous, next) - next.Position) is > 0 and var aim)
        {
            step = Math.Min(step, aim);
        }
    }

    /// <summary>How far the root of the deviance is past the floor's. It is nearly linear in the position.</summary>
    private double Excess(ProfilePoint point) => Math.Sqrt(2 * Math.Max(0, Top!.Value - point.Value)) - Math.Sqrt(2 * Drop);

    private double Secant(ProfilePoint a, ProfilePoint b) =>
        b.Position - (Excess(b) * (b.Position - a.Position) / (Excess(b) - Excess(a)));
}

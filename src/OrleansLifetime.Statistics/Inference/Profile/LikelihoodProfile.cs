using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>
/// The profile likelihood of one target. A limit is the outermost value in the region where the deviance 2 (ln L̂ − ln L) is at
/// most z² (Venzon and Moolgavkar 1988). The region holds regular points only: a spike is in no interval.
/// </summary>
internal sealed class LikelihoodProfile
{
    private const int MostHills = 6;

    // Other hills are sought from so many scattered starts, where each climb is cheap.
    private const int ScatteredStarts = 12;
    private const int MostPointsForScatter = 2000;

    private readonly FitResult fit;
    private readonly Target target;
    private readonly TargetSurface surface;
    private readonly CancellationToken cancellation;
    private readonly int coordinate;

    public LikelihoodProfile(FitResult fit, Target target, CancellationToken cancellation)
    {
        (this.fit, this.target, Axis, this.cancellation) = (fit, target, new TargetAxis(fit, target), cancellation);
        (surface, coordinate) = (Axis.Surface, Axis.Coordinate);
    }

    public TargetAxis Axis { get; }

    /// <summary>Why there is no profile, or null if there is one.</summary>
    public string? WhyNone =>
        fit.Surface is null || fit.IsSpike || fit.Options.Estimator.IsRanked() ? "A profile interval needs a maximum of the likelihood."
        : fit.Peaks[0].Has(CourseKind.MeetsData) ? "A profile cannot follow an end of the support that several parameters move."
        : null;

    public ProfilePath Path => field ??= coordinate < 0 ? new TargetPath(Landscape, surface) : new CoordinatePath(Landscape, coordinate);

    public bool IsConstant => fit.FreeParameters == 0 || fit.Options.Fixed.ContainsKey(target.Name);

    private Landscape Landscape => field ??= new Landscape(fit.Space, fit.Surface!, cancellation);

    /// <summary>The free parameters without a regression's coefficients, which seldom add a hill.</summary>
    private int FreeOfLaw => fit.Space.Coordinates.Count(each => each.Kind != CoordinateKind.Coefficient);

    private double Top => fit.Peaks[0].Value;

    /// <summary>The outermost value at which the signed root of the deviance is <paramref name="root"/>: negative below the estimate.</summary>
    public Limit LimitAt(double root) => SideAt(root, isTraced: false).Limit;

    /// <summary>The walks to that limit. They are taken even where the fit already shows the side to be open.</summary>
    public ProfileSide Trace(double root) => SideAt(root, isTraced: true);

    /// <summary>Starts that may lead to another hill at this position than the last point is on.</summary>
    public List<double[]> RivalStarts(ProfilePoint last, double position)
    {
        List<double[]> starts = [.. fit.Peaks.Count > 1 ? fit.Peaks.Take(MostHills).Select(peak => peak.Point) : []];
        var mayHaveOtherHills = FreeOfLaw > (fit.Status == FitStatus.Converged ? 2 : 1);
        if (mayHaveOtherHills && Landscape.Sample.PointCount <= MostPointsForScatter)
        {
            // Each step towards a mean takes a dozen integrals.
            var random = RandomKey.FromSeed(0).With("profile").Open();
            starts.AddRange(Starts.Scattered(Landscape, target.Kind == TargetKind.Mean ? 1 : ScatteredStarts, ref random));
        }

        if (mayHaveOtherHills && coordinate >= 0 && !fit.Space.IsBoxed)
        {
            var held = Landscape with { Box = fit.Space.Box.Pinning(coordinate, fit.Space.Box.Clamp(coordinate, position)) };
            starts.AddRange(FarProbes.Climb(held.Condensed(MostPointsForScatter / 10), last.AsSummit()).Select(summit => summit.Point));
            starts.AddRange(Starts.Slid(fit.Space, last.Point));
        }

        return starts;
    }

    /// <summary>A start for a climb to any position: the estimate or, if that is at an end of the range, the best point found that is not.</summary>
    public double[] Foothold()
    {
        const double DeepestDrop = 200, Deepening = 4;
        List<ProfilePoint> found = [Path.At(fit.Point, Top)];
        for (var drop = Tolerances.RivalGap; drop < DeepestDrop && !found.Exists(HasPosition); drop *= Deepening)
        {
            found.AddRange(AcrossTheRegion(drop));
        }

        return (found.Where(HasPosition).MaxBy(point => point.Value) ?? found[0]).Point;
    }

    private static bool HasPosition(ProfilePoint point) => double.IsFinite(point.Position);

    private static bool IsAtEnd(ProfilePoint point, int direction) => point.Position == direction * double.PositiveInfinity;

    private ProfileSide SideAt(double root, bool isTraced)
    {
        var estimate = target.Value(fit.Parameters);
        if (root == 0 || IsConstant)
        {
            return new ProfileSide(new Limit(estimate), []);
        }

        // Rounding must not put a limit that was never left on the wrong side of the estimate.
        var side = Outermost(Axis.Increases == root > 0 ? 1 : -1, root * root / 2, isTraced);
        var value = root < 0 ? Math.Min(side.Limit.Value, estimate) : Math.Max(side.Limit.Value, estimate);
        return side with { Limit = side.Limit with { Value = value } };
    }

    private ProfileSide Outermost(int direction, double drop, bool isTraced)
    {
        var peaks = fit.Peaks.Where(peak => peak.Value > Top - drop).ToList();
        var starts = peaks.ConvertAll(peak => Path.At(peak.Point, peak.Value));
        var runsOff = coordinate < 0
            ? surface.Drift() == direction
            : peaks.Exists(peak => peak.Courses[coordinate].Direction == direction && !peak.Unfinished);
        var holdsEnd = starts.Exists(point => IsAtEnd(point, direction));
        if ((runsOff || holdsEnd) && !isTraced)
        {
            return new ProfileSide(EndOfRange(direction), []);
        }

        // Where units begin never to fail, the mean jumps to infinity, and no walk along it can follow.
        var isSimple = fit is { Status: FitStatus.Converged, Model.IsDefective: false } && FreeOfLaw <= 2;
        var plain = isSimple && !holdsEnd ? WalkFrom(starts, direction, drop) : null;
        if (plain is { Limit.Kind: not LimitKind.Unresolved })
        {
            return plain;
        }

        var across = AcrossTheRegion(drop).ToList();
        holdsEnd |= across.Exists(point => IsAtEnd(point, direction));
        if (holdsEnd && !isTraced)
        {
            return new ProfileSide(EndOfRange(direction), []);
        }

        // An estimate at an end of the range is no place to start from. Both sides are then traced from one other, so that they join.
        var finite = across.FindAll(HasPosition);
        var needsCentre = isTraced && !HasPosition(starts[0]);
        starts.AddRange(finite.OrderByDescending(point => point.Value).Take(needsCentre ? 1 : 0));
        starts.AddRange(finite.OrderByDescending(point => direction * point.Position).Take(1).Except(starts).ToList());
        var side = WalkFrom(starts, direction, drop);
        return side with { Walks = [.. plain?.Walks ?? [], .. side.Walks], SkipsEnd = holdsEnd && !side.Limit.IsOpen };
    }

    /// <summary>Points inside the region as far as each coordinate goes. A derived target's extremes are usually near one.</summary>
    private IEnumerable<ProfilePoint> AcrossTheRegion(double drop)
    {
        ProfileWalk[] walks =
        [
            .. from index in Enumerable.Range(0, coordinate < 0 ? fit.FreeParameters : 0)
            let path = new CoordinatePath(Landscape, index)
            from direction in (int[])[-1, 1]
            select Walk(path, path.At(fit.Point, Top), direction, drop),
        ];
        ProfileWalk.Run(walks);
        return walks.SelectMany(walk => walk.Trail.Skip(1)).Where(point => point.Value > Top - drop - Tolerances.Miss)
            .Select(point => Path.At(point.Point, point.Value));
    }

    /// <summary>Walks outwards from each point inside the region, and again from any higher hill beyond the furthest end.</summary>
    private ProfileSide WalkFrom(List<ProfilePoint> starts, int direction, double drop)
    {
        var taken = new List<ProfileWalk>();
        starts = starts.FindAll(HasPosition);
        for (var hills = 0; hills < MostHills && starts.Count > 0; hills++)
        {
            var walks = starts.ConvertAll(start => Walk(Path, Lifted(start), direction, drop));
            ProfileWalk.Run(walks);
            taken.AddRange(walks);
            var (furthest, limit) = walks.Select(walk => (Walk: walk, Limit: Judge(walk)))
                .MaxBy(each => (each.Limit.Kind == LimitKind.Open, direction * each.Walk.Last.Position));
            if (limit.Kind == LimitKind.Open || HigherHill(furthest, drop) is not { } higher)
            {
                return new ProfileSide(limit, taken) { EndsAtData = limit.Kind == LimitKind.Number && furthest.End == WalkEnd.Blocked };
            }

            starts = [higher];
        }

        var reached = starts is [var last] ? Axis.ValueAt(last.Position) : target.Value(fit.Parameters);
        return new ProfileSide(new Limit(reached, LimitKind.Unresolved), taken);
    }

    /// <summary>A point on the rim of the region may lie well below this target's profile.</summary>
    private ProfilePoint Lifted(ProfilePoint point)
    {
        if (fit.Peaks.Any(peak => peak.Point == point.Point))
        {
            return point;
        }

        var lifted = ProfilePath.Climb([new Leg(Path, point.Point, point.Position, FirstStep(Path, 1))])[0];
        return lifted.Value > point.Value && double.IsFinite(lifted.Position) && Verdict.IsEstimate(Landscape, lifted.AsSummit()) ? lifted : point;
    }

    private ProfileWalk Walk(ProfilePath path, ProfilePoint start, int direction, double drop)
    {
        var walk = new ProfileWalk(path, start, path.FarGoal(start.Position, direction))
        {
            Top = Top,
            Drop = drop,
            FirstStep = FirstStep(path, Math.Sqrt(2 * drop)),
        };
        if (start.Point == fit.Point && fit.Peaks[0].Covariance is { } covariance && path.Slopes(fit.Point) is var slopes
            && Information.StandardError(covariance, slopes) is > 0 and var error)
        {
            walk.Tangent = Array.ConvertAll(Information.Times(covariance, slopes), moved => moved / (error * error));
        }

        return walk;
    }

    /// <summary>To Wald's limit, unless that is a long way.</summary>
    private double FirstStep(ProfilePath path, double z) =>
        fit.Peaks[0].Covariance is { } covariance && Information.StandardError(covariance, path.Slopes(fit.Point)) is > 0 and var error
            ? Math.Min(z * error, 2 * ProfileWalk.UsualStep)
            : ProfileWalk.UsualStep;

    /// <summary>A regular point inside the region, a little beyond where the walk ended.</summary>
    private ProfilePoint? HigherHill(ProfileWalk walk, double drop)
    {
        const double Beyond = 0.01;
        var reach = Math.Max(walk.FirstStep, walk.Length) / 4;
        var position = walk.Last.Position + (walk.Direction * Beyond * reach);
        return ProfilePath.Climb([.. RivalStarts(walk.Last, position).Select(start => new Leg(Path, start, position, reach))])
            .Where(point => point.Value > Top - drop + Tolerances.SameHeight && walk.Direction * (point.Position - walk.Last.Position) > 0)
            .Where(point => Verdict.IsEstimate(Landscape, point.AsSummit()))
            .MaxBy(point => point.Value);
    }

    private Limit Judge(ProfileWalk walk)
    {
        var (space, last) = (fit.Space, walk.Last);
        var onBound = last.Point.Index().Any(each => (coordinate < 0 || each.Index == coordinate) && space.IsOnBound(last.Point, each.Index));
        return walk.End switch
        {
            WalkEnd.Fell when !last.IsHeldBack => new Limit(Axis.ValueAt(walk.Crossing)),
            WalkEnd.Blocked when onBound && coordinate >= 0 && space.IsAtData(coordinate, walk.Direction) => EndOfRange(walk.Direction),
            WalkEnd.Blocked when onBound && coordinate < 0 && IsStoppedByData(walk) => new Limit(Axis.ValueAt(last.Position)),
            WalkEnd.Blocked when onBound => new Limit(Axis.ValueAt(last.Position), LimitKind.OnBound),
            WalkEnd.Arrived => EndOfRange(walk.Direction),
            _ when !onBound && walk.WasLevellingOff() => EndOfRange(walk.Direction),
            _ => new Limit(Axis.ValueAt(last.Position), LimitKind.Unresolved),
        };
    }

    /// <summary>Whether every coordinate that moves the target would have to carry an end of the support past an observation.</summary>
    private bool IsStoppedByData(ProfileWalk walk)
    {
        var (space, point) = (fit.Space, walk.Last.Point);
        bool MeetsData(int index, int direction) => space.IsAtData(index, direction) && point[index] == space.End(index, direction);
        return Path.Slopes(point).Index().All(slope => slope.Item == 0 || MeetsData(slope.Index, walk.Direction * slope.Item < 0 ? -1 : 1));
    }

    private Limit EndOfRange(int direction) => coordinate < 0
        ? new Limit(direction < 0 ? target.Lower : target.Upper, LimitKind.Open)
        : new Limit(fit.Space.Limit(coordinate, direction), KindAtEnd(direction));

    private LimitKind KindAtEnd(int direction) =>
        fit.Space.IsAtData(coordinate, direction) ? LimitKind.Number
        : fit.Space.IsBound(coordinate, direction) ? LimitKind.OnBound
        : LimitKind.Open;
}

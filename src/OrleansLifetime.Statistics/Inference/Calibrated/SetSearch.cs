using OrleansLifetime.Statistics.Inference.Profile;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>
/// Finds the values of one target that pass. It tests points along the profile, from beyond one limit to beyond the other,
/// and then closes in on each change between passing and failing.
/// </summary>
/// <param name="refinesGaps">Whether the edges of holes are wanted as exactly as the limits.</param>
internal sealed class SetSearch(Candidates candidates, bool refinesGaps)
{
    /// <summary>The samples of a search, as measured on regular models, in units of B: for the points, and for the edges.</summary>
    public const int SamplesForPoints = 9, SamplesForEdges = 6;

    // The first points reach this far past the χ² cut-off, in the root of the deviance. While the last one passes, they go
    // as far again, and then in growing strides: values that fail cost the most, so few should be tested.
    private const double FirstReach = 0.7;
    private const double Widening = 1.5;
    private const int MostWidenings = 5;

    // A walk's own points crowd near its end. One that is less than this share of a step from the last is left out.
    private const double LeastStep = 0.5;

    // Further than this from moderate parameters the law changes ever more slowly, and steps grow with the distance.
    private const double Near = 4;

    private readonly Side side = candidates.Wanted.Side;

    // In order of the target's value.
    private readonly List<MonteCarloTest> points = [];
    private readonly List<Edge> edges = [];
    private (ProfileSide? Lower, ProfileSide? Upper) rim;

    public static Spacing Spacing { get; } = new(Root: 0.25, Position: 0.4);

    /// <summary>A guess at the samples that will follow those of the tests in hand, in units of B, for a progress bar.</summary>
    public double LikelyLeft { get; private set; } = SamplesForEdges;

    /// <summary>Each list of tests must be decided before the next is asked for.</summary>
    public IEnumerable<List<MonteCarloTest>> Steps()
    {
        var root = Math.Abs(new End(IsUpper: true, candidates.Wanted.Tail).Z) + FirstReach;
        var stride = FirstReach;
        for (var widenings = 0; widenings <= MostWidenings && (widenings == 0 || MayGoOn(isUpper: false) || MayGoOn(isUpper: true)); widenings++)
        {
            yield return Extend(root);
            root += stride;
            stride *= Widening;
        }

        edges.AddRange(points.Zip(points.Skip(1))
            .Where(pair => pair.First.Passes != pair.Second.Passes)
            .Select(pair => pair.First.Passes ? new Edge(candidates, pair.First, pair.Second) : new Edge(candidates, pair.Second, pair.First)));
        Edge?[] outermost = [OuterEdge(isUpper: false), OuterEdge(isUpper: true)];
        var refined = edges.FindAll(edge => refinesGaps || outermost.Contains(edge));
        while (refined.Select(edge => (Edge: edge, Test: edge.Next())).Where(step => step.Test is not null).ToList() is [_, ..] steps)
        {
            refined = steps.ConvertAll(step => step.Edge);
            LikelyLeft = refined.Sum(edge => edge.LikelyTestsLeft);
            yield return steps.ConvertAll(step => step.Test!);
        }

        LikelyLeft = 0;
    }

    /// <summary>Tests that show the threshold at every point.</summary>
    public List<MonteCarloTest> ThresholdTests() => points.ConvertAll(candidates.ForThreshold);

    /// <summary>The outermost value that passes; NaN and unresolved if none does.</summary>
    public Limit LimitAt(bool isUpper)
    {
        if (HoldsEnd(isUpper))
        {
            return new Limit(EndOfRange(isUpper), LimitKind.Open);
        }

        if (!points.Exists(test => test.Passes))
        {
            return new Limit(HoldsEnd(!isUpper) ? EndOfRange(!isUpper) : double.NaN, LimitKind.Unresolved);
        }

        var edge = OuterEdge(isUpper);
        var outermost = edge?.Inside ?? Last(isUpper);
        var limit = !outermost.SurelyPasses ? new Limit(OutermostSureValue(isUpper), LimitKind.Unresolved)
            : Resolved(isUpper, edge) ?? new Limit(candidates.ValueOf(outermost), LimitKind.Unresolved);
        return limit.Doubting(LimitDoubts.ResamplesLeftOut, edge?.HasLostSamples ?? outermost.Lost > 0);
    }

    /// <summary>The holes that were found between the limits, in order.</summary>
    public Gap[] Gaps()
    {
        // The set is entered and left by turns. A hole lies between a value where it is left and the next.
        var changes = edges.ConvertAll(edge => edge.Value);
        var startsOutside = points is [{ Passes: false }, ..];
        if (startsOutside && HoldsEnd(isUpper: false))
        {
            changes.Insert(0, EndOfRange(isUpper: false));
            startsOutside = false;
        }

        if (points is [.., { Passes: false }] && HoldsEnd(isUpper: true))
        {
            changes.Add(EndOfRange(isUpper: true));
        }

        var (lower, upper) = (LimitAt(isUpper: false).Value, LimitAt(isUpper: true).Value);
        return [.. changes.Skip(startsOutside ? 1 : 0).Chunk(2)
            .Where(pair => pair is [var from, var to] && lower <= from && to <= upper)
            .Select(pair => new Gap(pair[0], pair[1]))];
    }

    private MonteCarloTest Last(bool isUpper) => isUpper ? points[^1] : points[0];

    private ProfileSide Rim(bool isUpper) => (isUpper ? rim.Upper : rim.Lower)!;

    private double EndOfRange(bool isUpper) => isUpper ? candidates.Axis.Target.Upper : candidates.Axis.Target.Lower;

    /// <summary>
    /// An end of the range has no position to be tested at. It is in the set if it is the estimate, whose deviance is zero,
    /// or if a law that borders it passes.
    /// </summary>
    private bool HoldsEnd(bool isUpper) => candidates.IsEstimateAtEnd(isUpper)
        || (Rim(isUpper).SkipsEnd && points.Exists(test => test.SurelyPasses && candidates.BordersEnd(test.Hypothesis.Point, isUpper)));

    /// <summary>The limit, if the tests show that nothing passes beyond it. Null otherwise.</summary>
    private Limit? Resolved(bool isUpper, Edge? edge)
    {
        var end = Rim(isUpper);
        if (end.SkipsEnd)
        {
            return null;
        }

        if (edge is not null)
        {
            return edge.IsFound ? new Limit(edge.Value) : null;
        }

        return end.Limit.IsOpen || end.EndsAtData ? end.Limit : null;
    }

    private double OutermostSureValue(bool isUpper)
    {
        var sure = points.FindAll(test => test.SurelyPasses);
        return sure.Count == 0 ? candidates.Estimate : candidates.ValueOf(isUpper ? sure[^1] : sure[0]);
    }

    /// <summary>Null where the last point passes.</summary>
    private Edge? OuterEdge(bool isUpper) => edges.Count == 0 || Last(isUpper).Passes ? null : isUpper ? edges[^1] : edges[0];

    /// <summary>Whether the set's end may lie past the last point, and the profile can be followed there.</summary>
    private bool MayGoOn(bool isUpper)
    {
        // Beside an estimate at the other end of the range, the deviance may jump past all that has been reached.
        if (points.Count == 0)
        {
            return candidates.IsEstimateAtEnd(!isUpper);
        }

        if (Rim(isUpper) is { Limit.Kind: not LimitKind.Number } or { EndsAtData: true })
        {
            return false;
        }

        // At a low level, or with a biased estimate, a bound may lie far out on the side that it leaves open.
        var isLeftOpen = side == (isUpper ? Side.Lower : Side.Upper);
        return isLeftOpen ? !points.Exists(test => test.Passes) : Last(isUpper) is { Passes: true, IsPowerless: false };
    }

    /// <summary>Adds the profile's points up to this root, on each side where more are needed, and gives their tests.</summary>
    private List<MonteCarloTest> Extend(double root)
    {
        var (lower, upper, found) = ProfileCurve.Follow(candidates.Profile, candidates.Top, root, Spacing);
        var direction = candidates.Axis.Increases ? 1 : -1;
        var ordered = found.OrderBy(point => direction * point.Position).ToList();
        TrimAtEnd(ordered, isUpper: false);
        TrimAtEnd(ordered, isUpper: true);
        ordered = Thinned(ordered);
        if (points.Count == 0)
        {
            rim = (lower, upper);
            points.AddRange(candidates.At(ordered));
            return [.. points];
        }

        var goesOn = (Below: MayGoOn(isUpper: false), Above: MayGoOn(isUpper: true));
        List<MonteCarloTest> Beyond(bool isUpper)
        {
            var (outwards, last) = (isUpper ? direction : -direction, Last(isUpper).Hypothesis.Position);
            return [.. candidates.At(ordered.FindAll(point => outwards * (point.Position - last) > 0))];
        }

        var (below, above) = (goesOn.Below ? Beyond(isUpper: false) : [], goesOn.Above ? Beyond(isUpper: true) : []);
        rim = (goesOn.Below ? lower : rim.Lower, goesOn.Above ? upper : rim.Upper);
        points.InsertRange(0, below);
        points.AddRange(above);
        return [.. below, .. above];
    }

    /// <summary>Once a level profile borders an end of the range, further points repeat one law with ever fewer digits.</summary>
    private void TrimAtEnd(List<ProfilePoint> ordered, bool isUpper)
    {
        var (outer, inner) = isUpper ? (^1, ^2) : (Index.Start, Index.FromStart(1));
        bool IsLevel() => Math.Abs(ordered[outer].Value - ordered[inner].Value) < Tolerances.Miss;
        while (ordered.Count > 1 && IsLevel() && candidates.BordersEnd(ordered[inner].Point, isUpper))
        {
            ordered.RemoveAt(outer.GetOffset(ordered.Count));
        }
    }

    /// <summary>Both ends stay, and so does the highest point, which always passes a two-sided test.</summary>
    private List<ProfilePoint> Thinned(List<ProfilePoint> ordered)
    {
        var (kept, highest) = (new List<ProfilePoint>(), ordered.MaxBy(point => point.Value));

        // At moderate parameters a mean may be infinite.
        var middle = double.IsFinite(candidates.Profile.Path.Middle) ? candidates.Profile.Path.Middle : highest?.Position ?? 0;
        double Root(ProfilePoint point) => Math.Sqrt(2 * Math.Max(0, candidates.Top - point.Value));
        double Stride(ProfilePoint point) => 1 + Math.Max(0, Math.Abs(point.Position - middle) - Near);
        bool AreApart(ProfilePoint a, ProfilePoint b) => Spacing.Steps(Root(a) - Root(b), (a.Position - b.Position) / Stride(a)) >= LeastStep;
        foreach (var point in ordered)
        {
            if (kept.Count == 0 || point == highest || point == ordered[^1] || (AreApart(kept[^1], point) && AreApart(point, ordered[^1])))
            {
                kept.Add(point);
            }
        }

        return kept;
    }
}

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
    public const int SamplesForPoints = 9, SamplesForEdges = 4;

    // The first points reach this far past the χ² cut-off, in the root of the deviance. While the last one passes, they go further.
    private const double FirstReach = 0.7;
    private const double Widening = 1.5;
    private const int MostWidenings = 4;

    // A walk's own points crowd near its end. One that is less than this share of a step from the last is left out.
    private const double LeastStep = 0.5;

    // Further than this from moderate parameters the law changes ever more slowly, and steps grow with the distance.
    private const double Near = 4;

    private static readonly Spacing Spacing = new(Root: 0.25, Position: 0.4);

    private readonly Side side = candidates.Wanted.Side;

    // In order of the target's value.
    private readonly List<MonteCarloTest> points = [];
    private readonly List<Edge> edges = [];
    private (Limit Lower, Limit Upper) rim;

    /// <summary>Each list of tests must be decided before the next is asked for.</summary>
    public IEnumerable<List<MonteCarloTest>> Steps()
    {
        var root = Math.Abs(new End(IsUpper: true, candidates.Wanted.Tail).Z) + FirstReach;
        for (var widenings = 0; widenings <= MostWidenings && (widenings == 0 || MayGoOn(isUpper: false) || MayGoOn(isUpper: true)); widenings++)
        {
            yield return Extend(root);
            root *= Widening;
        }

        edges.AddRange(points.Zip(points.Skip(1))
            .Where(pair => pair.First.Passes != pair.Second.Passes)
            .Select(pair => pair.First.Passes ? new Edge(candidates, pair.First, pair.Second) : new Edge(candidates, pair.Second, pair.First)));
        Edge?[] outermost = [OuterEdge(isUpper: false), OuterEdge(isUpper: true)];
        var refined = edges.FindAll(edge => refinesGaps || outermost.Contains(edge));
        while (refined.Select(edge => (Edge: edge, Test: edge.Next())).Where(step => step.Test is not null).ToList() is [_, ..] steps)
        {
            refined = steps.ConvertAll(step => step.Edge);
            yield return steps.ConvertAll(step => step.Test!);
        }
    }

    /// <summary>Tests that show the threshold at every point.</summary>
    public List<MonteCarloTest> ThresholdTests() => points.ConvertAll(candidates.ForThreshold);

    /// <summary>The outermost value that passes; NaN and unresolved if none does.</summary>
    public Limit LimitAt(bool isUpper)
    {
        // An infinite estimate, as of a mean, is in its own set but at no position.
        var estimate = candidates.Estimate;
        if (double.IsInfinity(estimate) && (estimate > 0 == isUpper || !points.Exists(test => test.Passes)))
        {
            return new Limit(estimate, estimate > 0 == isUpper ? LimitKind.Open : LimitKind.Unresolved);
        }

        if (!points.Exists(test => test.Passes))
        {
            return new Limit(double.NaN, LimitKind.Unresolved);
        }

        if (OuterEdge(isUpper) is { } edge)
        {
            return new Limit(edge.Value, edge.Inside.IsPowerless ? LimitKind.Unresolved : LimitKind.Number).Doubting(LimitDoubts.ResamplesLeftOut, edge.HasLostSamples);
        }

        var (last, end) = (Last(isUpper), isUpper ? rim.Upper : rim.Lower);
        var limit = (end.IsOpen || candidates.IsAtData(last)) && !last.IsPowerless ? end : new Limit(candidates.ValueOf(last), LimitKind.Unresolved);
        return limit.Doubting(LimitDoubts.ResamplesLeftOut, last.Lost > 0);
    }

    /// <summary>The holes that were found, in order.</summary>
    public Gap[] Gaps()
    {
        // Edges lead into the set and out of it by turns. A hole lies between one that leads out and the next.
        var first = points.Count > 0 && !points[0].Passes ? 1 : 0;
        return [.. edges.Skip(first).Chunk(2).Where(pair => pair.Length == 2).Select(pair => new Gap(pair[0].Value, pair[1].Value))];
    }

    private MonteCarloTest Last(bool isUpper) => isUpper ? points[^1] : points[0];

    /// <summary>Null where the last point passes.</summary>
    private Edge? OuterEdge(bool isUpper) => edges.Count == 0 || Last(isUpper).Passes ? null : isUpper ? edges[^1] : edges[0];

    /// <summary>Whether the set's end may lie past the last point, and the profile can be followed there.</summary>
    private bool MayGoOn(bool isUpper)
    {
        if (points.Count == 0 || (isUpper ? rim.Upper : rim.Lower).Kind != LimitKind.Number)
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
        var ordered = Thinned([.. found.OrderBy(point => direction * point.Position)]);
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

    /// <summary>Both ends stay, and so does the highest point, which always passes a two-sided test.</summary>
    private List<ProfilePoint> Thinned(List<ProfilePoint> ordered)
    {
        double Root(ProfilePoint point) => Math.Sqrt(2 * Math.Max(0, candidates.Top - point.Value));
        double Stride(ProfilePoint point) => Math.Abs(point.Position - candidates.Profile.Path.Middle) is > Near and < double.PositiveInfinity and var far ? far - Near + 1 : 1;
        bool AreApart(ProfilePoint a, ProfilePoint b) => Spacing.Steps(Root(a) - Root(b), (a.Position - b.Position) / Stride(a)) >= LeastStep;
        var (kept, highest) = (new List<ProfilePoint>(), ordered.MaxBy(point => point.Value));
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

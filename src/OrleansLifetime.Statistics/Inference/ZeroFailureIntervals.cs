using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>
/// Bounds from a test in which nothing failed (Nelson 1985; Abernethy's Weibayes). The likelihood is then the chance of
/// no failure, and the one free parameter is ruled out wherever that is below 1 − level. There is no maximum for a
/// profile to start from, and a shape need not move the chance one way, so the parameter's whole range is scanned.
/// </summary>
internal sealed class ZeroFailureIntervals() : IntervalMethod("zero-failure", Needs.NoFailure)
{
    private const int PointsOnEachSide = 120;

    // Between a target's values, on its unconstrained scale.
    private const double Settled = 1e-9;

    public static bool Applies(FitResult fit) =>
        fit.Data.Summarise() is var summary && summary.Units == summary.RightCensored;

    /// <exception cref="InputException">The method does not apply.</exception>
    public static void Check(FitResult fit, IntervalOptions wanted)
    {
        var summary = fit.Data.Summarise();
        var free = fit.Space.Coordinates.Select(coordinate => coordinate.Parameter.Name).ToList();
        if (!Applies(fit))
        {
            throw new InputException(
                "--interval zero-failure is for a test in which nothing failed, but "
                    + $"{NumberText.Count(summary.Units - summary.RightCensored, "unit")} did. "
                    + "Use --interval profile, which also takes --fix and --side.");
        }

        if (free.Count != 1)
        {
            throw new InputException($"--interval zero-failure needs exactly one free parameter, and {fit.Model.Name} "
                + $"has {free.Count} here. " + (free.Count > 0
                ? $"Hold all but one at values known from experience, as in --fix {free[0]}=2."
                : "Leave one unfixed."));
        }

        if (wanted.Side == Side.Two)
        {
            throw new InputException(
                "--interval zero-failure gives one bound, since no life is too long for such a test. "
                    + "Add --side lower for a scale, a life or a survival, or --side upper for a rate or a hazard.");
        }
    }

    protected override Limit LimitAt(Evidence evidence, End end)
    {
        if (!Applies(evidence.Fit))
        {
            return new Limit(double.NaN);
        }

        var (space, target) = (evidence.Fit.Space, evidence.Target);
        var outwards = end.IsUpper ? 1 : -1;
        var allowed = Allowed(evidence.Fit, Portable.Log(end.Tail))
            .Select(point =>
                (point.Z, point.IsRoot, Height: outwards * target.Unconstrained(space.ToParameters([point.Z]))))
            .Where(point => !double.IsNaN(point.Height))
            .ToList();
        if (allowed.Count == 0)
        {
            return new Limit(double.NaN);
        }

        var index = allowed.Index().MaxBy(each => each.Item.Height).Index;
        var (z, isRoot, height) = allowed[index];
        var value = target.Value(space.ToParameters([z]));
        if (isRoot)
        {
            return new Limit(value);
        }

        if (space.IsOnBound([z], 0))
        {
            return new Limit(value, LimitKind.OnBound, LimitDoubts.OnSearchBox);
        }

        // A target that has levelled off where the scan ends has that value as its limit. One that is still moving has
        // none.
        var isLast = index == 0 || index == allowed.Count - 1;
        var neighbour = allowed[index == 0 ? Math.Min(1, allowed.Count - 1) : index - 1];
        var isOpen = double.IsInfinity(height) || (isLast && height - neighbour.Height > Settled);
        return isOpen ? new Limit(end.IsUpper ? target.Upper : target.Lower, LimitKind.Open) : new Limit(value);
    }

    protected override string WhyNone(Evidence evidence) => Applies(evidence.Fit)
        ? "At every value allowed, so long a test would have had a failure. Check the fixed values and the bounds."
        : "Units failed in this group.";

    /// <summary>Points of the confidence set in increasing order, with its ends.</summary>
    private static IEnumerable<(double Z, bool IsRoot)> Allowed(FitResult fit, double logChance)
    {
        var likelihood = new LikelihoodSurface(fit.Space.Law, fit.Space.ConstantsWithoutReach, fit.Data);
        double Margin(double z) => likelihood.Value([z]) - logChance;
        var scanned = Grid(fit.Space).Select(z => (Z: z, Margin: Margin(z))).Where(point => !double.IsNaN(point.Margin))
            .ToList();
        foreach (var (i, (z, margin)) in scanned.Index())
        {
            if (i > 0 && margin >= 0 != scanned[i - 1].Margin >= 0)
            {
                var (inside, outside) = margin >= 0 ? (z, scanned[i - 1].Z) : (scanned[i - 1].Z, z);
                yield return (Bisection.Boundary(inside, outside, each => Margin(each) >= 0), true);
            }

            if (margin >= 0)
            {
                yield return (z, false);
            }
        }
    }

    /// <summary>Close near moderate values, and ever wider out to the ends of the box.</summary>
    private static IEnumerable<double> Grid(ParameterSpace space)
    {
        var middle = space.Middle[0];
        double Point(int step)
        {
            var end = space.End(0, step < 0 ? -1 : 1);
            var reach = Portable.Log1p(Math.Abs(end - middle)) * Math.Abs(step) / PointsOnEachSide;
            return Math.Abs(step) == PointsOnEachSide ? end : middle + (Math.Sign(step) * Portable.Expm1(reach));
        }

        return Enumerable.Range(-PointsOnEachSide, (2 * PointsOnEachSide) + 1).Select(Point).Distinct();
    }
}

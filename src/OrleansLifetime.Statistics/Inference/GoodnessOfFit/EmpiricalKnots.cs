using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>The times at which the sample's cdf is known to turn, with its values just before and after each. One sample serves many models.</summary>
internal sealed class EmpiricalKnots
{
    // A curve that ends this near 0 has reached it but for rounding.
    private const double NoSurvival = 1e-12;

    public EmpiricalKnots(LifetimeData data)
    {
        var summary = data.Summarise();
        var (last, truncated) = (double.NegativeInfinity, false);
        (Units, Window) = (summary.Size, Window.Of(data));
        foreach (var row in data.Rows)
        {
            if (row.Count > 0)
            {
                (last, truncated) = (Math.Max(last, row.Left), truncated || row.IsTruncated);
            }
        }

        IsComplete = summary.Failures == summary.Units && !truncated;
        var curve = SurvivalCurve.Of(data);
        Gap = truncated ? SampleDoubts.OfGap(data, curve) : null;
        var knots = new List<(double Time, double Before, double After)>(curve.Steps.Count + 1);
        foreach (var (i, step) in curve.Steps.Index())
        {
            var (before, after) = (1 - curve.SurvivalBefore(i), step.Survival < NoSurvival ? 1 : 1 - step.Survival);
            if (step.Left < step.Right && double.IsFinite(step.Left))
            {
                knots.Add((step.Left, before, before));
            }

            if (double.IsFinite(step.Right))
            {
                knots.Add((step.Right, step.Left < step.Right ? after : before, after));
            }
        }

        if (knots.Count == 0 || last > knots[^1].Time)
        {
            var level = knots.Count == 0 ? 0 : knots[^1].After;
            knots.Add((last, level, level));
        }

        (Times, Before, After) = ([.. knots.Select(knot => knot.Time)], [.. knots.Select(knot => knot.Before)], [.. knots.Select(knot => knot.After)]);
    }

    public double Units { get; }

    public Window Window { get; }

    /// <summary>Why the curve leaves out some of the units, if it does.</summary>
    public string? Gap { get; }

    public bool IsComplete { get; }

    public double[] Times { get; }

    public double[] Before { get; }

    public double[] After { get; }
}

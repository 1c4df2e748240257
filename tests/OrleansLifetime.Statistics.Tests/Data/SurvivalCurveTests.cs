using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Tests.Data;

public sealed class SurvivalCurveTests
{
    private const double Open = double.PositiveInfinity;

    private static readonly LifetimeData LateEntries =
        new([new(3, 3), new(3, Open), new(5, 5), new(6, 6, 1, 2), new(7, Open, 1, 3), new(9, 9, 1, 3), new(8, 8, 1, 5), new(4, 4)]);

    [Fact]
    public void Kaplan_Meier_with_late_entry_matches_R()
    {
        // survfit(Surv(entry, time, status) ~ 1, conf.type = "log-log")
        var curve = SurvivalCurve.Of(LateEntries);

        Assert.Equal([5.0, 5, 4, 4, 2, 1], curve.Steps.Select(step => step.AtRisk));
        Assert.Equal([0.8, 0.64, 0.48, 0.36, 0.18, 0], curve.Steps.Select(step => Math.Round(step.Survival, 12)));
        Assert.Equal(0.185903200618, curve.Steps[3].StandardError, 1e-11);
        Assert.Equal(0.06384157151316, curve.Steps[3].Limits().Lower, 1e-11);
        Assert.Equal(0.684294528292, curve.Steps[3].Limits().Upper, 1e-11);
        Assert.Equal((1, 0.8, 5), (At(curve, Math.BitDecrement(3)), At(curve, 3), curve.Quantile(0.5)));
    }

    [Fact]
    public void Turnbull_is_Kaplan_Meier_where_both_apply()
    {
        var expected = KaplanMeier.Estimate(LateEntries).Steps;

        var steps = Turnbull.Estimate(LateEntries).Steps;

        Assert.Equal(expected.Select(step => step.Right), steps.Select(step => step.Right));
        Assert.All(expected.Zip(steps), pair => Assert.Equal(pair.First.Survival, pair.Second.Survival, 1e-8));
    }

    [Fact]
    public void Turnbull_with_every_kind_of_row_matches_self_consistency_on_a_fine_grid()
    {
        var curve = SurvivalCurve.Of(new LifetimeData(
            [Observation.LeftCensored(4, 2), new(2, 6, 3), new(5, 5), new(3, 9, 2, 1), new(7, Open, 2, 2.5), new(8, 12, 1, 6), new(4, Open), new(10, Open, 1, 3.5), new(1, 3)]));

        Assert.True(curve.Converged);
        Assert.All(
            new[] { (2.5, 0.5), (4, 0.5), (5, 0.25), (7, 0.25), (9, 1 / 6.0), (10, 1 / 6.0), (12, 0) },
            point => Assert.Equal(point.Item2, At(curve, point.Item1), 1e-4));
    }

    [Fact]
    public void Turnbull_for_single_inspections_pools_the_shares_failed_that_fall()
    {
        int[] failedOfTen = [1, 4, 2, 7];
        var rows = failedOfTen.SelectMany((failed, i) => new[] { Observation.LeftCensored(i + 1, failed), Observation.RightCensored(i + 1, 10 - failed) });

        var curve = Turnbull.Estimate(new LifetimeData([.. rows]));

        Assert.Equal([0.9, 0.7, 0.7, 0.3], new[] { 1.0, 2, 3, 4 }.Select(time => Math.Round(At(curve, time), 7)));
    }

    [Fact]
    public void Turnbull_meets_the_conditions_for_a_maximum_on_overlapping_intervals()
    {
        var random = new Random(5);
        var rows = Enumerable.Range(0, 2000).Select(_ => -Math.Log(random.NextDouble()))
            .Select(time => new Observation(time * random.NextDouble(), time + random.NextDouble())).ToArray();

        var curve = Turnbull.Estimate(new LifetimeData(rows));

        // Gentleman and Geyer (1994): moving mass to any one time cannot raise the likelihood.
        var weights = Array.ConvertAll(rows, row => 1 / (At(curve, row.Left) - At(curve, row.Right)));
        var slopes = rows.Select(at => Enumerable.Range(0, rows.Length).Where(i => rows[i].Left < at.Right && at.Right <= rows[i].Right).Sum(i => weights[i]));
        Assert.True(curve.Converged);
        Assert.Equal(1, slopes.Max() / rows.Length, 1e-5);
    }

    [Fact]
    public void With_no_failure_the_curve_stays_at_one()
    {
        var data = new LifetimeData([Observation.RightCensored(5, 3)]);

        Assert.Empty(KaplanMeier.Estimate(data).Steps);
        Assert.Empty(Turnbull.Estimate(data).Steps);
    }

    /// <summary>The share that outlives the time. Inside a step's interval, the value before the step.</summary>
    private static double At(SurvivalCurve curve, double time) => curve.SurvivalBefore(curve.Steps.Count(step => step.Right <= time));
}

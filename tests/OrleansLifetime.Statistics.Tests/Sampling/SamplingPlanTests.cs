using MathNet.Numerics.Distributions;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;
using static OrleansLifetime.Statistics.Data.Observation;

namespace OrleansLifetime.Statistics.Tests.Sampling;

public class SamplingPlanTests
{
    private const int Draws = 4000;

    private static readonly Distribution UnitExponential = ModelCatalogue.BuiltIn.Resolve("exponential").At(("rate", 1));

    /// <summary>The Kolmogorov–Smirnov test, with a false alarm once in a thousand.</summary>
    internal static void AssertFollows(Func<double, double> cdf, IEnumerable<double> sample)
    {
        double[] levels = [.. sample.Select(cdf).Order()];
        var distance = levels.Select((level, i) => Math.Max(level - ((double)i / levels.Length), ((i + 1.0) / levels.Length) - level)).Max();
        Assert.InRange(distance * Math.Sqrt(levels.Length), 0, 1.95);
    }

    [Fact]
    public void Under_progressive_censoring_twice_the_time_on_test_is_chi_squared()
    {
        var samples = Samples(new ProgressivePlan([3, 0, 0, 2, 4]));
        Assert.All(samples, rows => Assert.Equal([1, 3, 1, 1, 1, 2, 1, 4], rows.Select(row => row.Count)));
        AssertFollows(x => ChiSquared.CDF(10, x), samples.Select(rows => 2 * rows.Sum(row => row.Left * row.Count)));
    }

    [Fact]
    public void Even_withdrawals_add_up_to_the_sample() =>
        Assert.Equal(new DataSummary(23, 7, 16, 0, 0), ProgressivePlan.Even(23, 7).Draw(UnitExponential, default).Summarise());

    [Fact]
    public void A_fixed_end_censors_the_survivors_there()
    {
        var rows = Samples(new FixedEndPlan(1, 0.7)).Select(sample => sample[0]).ToArray();
        AssertShare(Math.Exp(-0.7), rows.Select(row => row == RightCensored(0.7)));
        AssertFollows(x => (1 - Math.Exp(-x)) / (1 - Math.Exp(-0.7)), rows.Where(row => row.Kind == ObservationKind.Exact).Select(row => row.Left));
    }

    [Fact]
    public void Random_censoring_takes_the_share_asked_for()
    {
        var rows = Samples(RandomCensoringPlan.WithShare(1, UnitExponential, 0.2)).Select(sample => sample[0]).ToArray();
        AssertShare(0.2, rows.Select(row => row.Kind == ObservationKind.RightCensored));
        AssertFollows(x => 1 - Math.Exp(-1.25 * x), rows.Select(row => row.Left));
    }

    // The censoring law steps down by 1/4 at 2 and by 1/2 of the rest at 4, and leaves 3/8 that is never censored.
    [Theory]
    [InlineData(1, 0.25, 0.375, 0.375)]
    [InlineData(3, 0, 0.5, 0.5)]
    [InlineData(5, 0, 0, 1)]
    public void A_failed_unit_draws_its_censoring_time_from_those_after_its_failure(double failure, double atTwo, double atFour, double never)
    {
        var curve = new CensoringCurve([Exact(1), RightCensored(2), Exact(3), RightCensored(4), Exact(5)]);
        var times = Enumerable.Range(0, 800).Select(i => curve.Draw(curve.FirstFrom(failure), (i + 0.5) / 800)).ToArray();
        Assert.Equal([atTwo, atFour, never], new[] { 2, 4, double.PositiveInfinity }.Select(time => times.Count(drawn => drawn == time) / 800.0));
    }

    [Fact]
    public void A_unit_that_enters_after_everybody_was_censored_is_not_censored_before_it_enters()
    {
        var curve = new CensoringCurve([Exact(1), RightCensored(2), Exact(4) with { Entry = 3 }, RightCensored(5) with { Entry = 3 }]);
        Assert.Equal([2, 5], [curve.Draw(curve.FirstFrom(1), 0.01), curve.Draw(curve.FirstFrom(4), 0.99)]);
    }

    [Fact]
    public void A_censored_unit_keeps_its_time_and_a_truncated_one_outlives_its_entry()
    {
        var samples = Samples(PlanOf(CensoringScheme.Random, RightCensored(0.5), Exact(9) with { Entry = 3 }));
        AssertShare(Math.Exp(-0.5), samples.Select(rows => rows[0] == RightCensored(0.5)));
        Assert.All(samples, rows => Assert.Equal((ObservationKind.Exact, 3), (rows[1].Kind, rows[1].Entry)));
        AssertFollows(x => 1 - Math.Exp(3 - x), samples.Select(rows => rows[1].Left));
    }

    [Fact]
    public void Units_on_one_schedule_keep_it_also_where_none_failed()
    {
        var rows = Samples(PlanOf(CensoringScheme.Random, LeftCensored(0.5), new(1, 2), RightCensored(2))).Select(sample => sample[0]).ToArray();
        Assert.Equal([LeftCensored(0.5), new(0.5, 1), new(1, 2), RightCensored(2)], rows.Distinct().OrderBy(row => row.Left));
        AssertShare(Math.Exp(-0.5) - Math.Exp(-1), rows.Select(row => row.Right == 1));
    }

    [Fact]
    public void Units_inspected_once_keep_their_own_times()
    {
        var samples = Samples(PlanOf(CensoringScheme.Random, LeftCensored(2), RightCensored(1)));
        AssertShare(1 - Math.Exp(-2), samples.Select(rows => rows[0] == LeftCensored(2)));
        AssertShare(1 - Math.Exp(-1), samples.Select(rows => rows[1] == LeftCensored(1)));
    }

    [Fact]
    public void A_detection_limit_hides_only_the_times_below_it()
    {
        var rows = Samples(PlanOf(CensoringScheme.Random, LeftCensored(0.3), Exact(1))).SelectMany(sample => sample).ToArray();
        AssertShare(1 - Math.Exp(-0.3), rows.Select(row => row == LeftCensored(0.3)));
        Assert.All(rows, row => Assert.True(row == LeftCensored(0.3) || (row.Kind == ObservationKind.Exact && row.Left > 0.3)));
    }

    [Fact]
    public void The_plan_of_a_progressive_test_is_read_from_its_rows_in_any_order()
    {
        var plan = PlanOf(CensoringScheme.Progressive, RightCensored(3, 4), Exact(1), Exact(3), RightCensored(1, 2), Exact(2));
        Assert.Equal([1, 2, 1, 1, 4], Samples(plan)[0].Select(row => row.Count));
    }

    [Fact]
    public void Data_that_do_not_determine_the_scheme_are_refused()
    {
        (CensoringScheme, Observation[], string)[] cases =
        [
            (CensoringScheme.Type1, [Exact(1), Exact(2)], "no unit is censored"),
            (CensoringScheme.Type1, [Exact(1), RightCensored(2), RightCensored(3)], "different times"),
            (CensoringScheme.Type1, [Exact(3), RightCensored(2)], "fails later"),
            (CensoringScheme.Type2, [Exact(1), RightCensored(2)], "where none failed"),
            (CensoringScheme.Type2, [Exact(1), RightCensored(1), Exact(2)], "--censoring progressive"),
            (CensoringScheme.Progressive, [Exact(1), new(1, 2)], "exact failure times"),
            (CensoringScheme.Random, [new(1, 3), new(2, 4)], "its own inspections"),
        ];
        foreach (var (scheme, rows, cause) in cases)
        {
            var message = Assert.Throws<InputException>(() => PlanOf(scheme, rows)).Message;
            Assert.Contains(cause, message);
            Assert.Contains("--resample cases", message);
        }
    }

    private static SamplingPlan PlanOf(CensoringScheme scheme, params Observation[] rows) => ParametricSampler.PlanOf(new LifetimeData(rows), scheme);

    private static Observation[][] Samples(SamplingPlan plan) =>
        [.. Enumerable.Range(0, Draws).Select(i => plan.Draw(UnitExponential, RandomKey.FromSeed(5).With(i)).Rows.ToArray())];

    private static void AssertShare(double expected, IEnumerable<bool> events) =>
        Assert.Equal(expected, events.Average(happened => happened ? 1.0 : 0), 3.5 * Math.Sqrt(expected * (1 - expected) / events.Count()));
}

using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Statistics.Tests.Studies;

public class CellFoldTests
{
    private static readonly StudySpecification Study =
        StudySpecification.Parse("model: exponential\ntruth: { rate: 2 }\nsampleSizes: 10\nreplicas: 6\nintervals: [profile]", "study");

    private static readonly ReplicaResult[] Results =
    [
        Replica(0, 1.2, new Interval(new(0.5), new(1.5))),
        Replica(1, 2.9, new Interval(new(2), new(5, Doubts: LimitDoubts.OnSearchBox))),
        Replica(2, 2.4, new Interval(new(2.1), new(4.1))),
        new(0, 3, FitStatus.NoMaximum, double.NaN, 10, default, []),
        Replica(4, 1.7, new Interval(new(1), new(double.PositiveInfinity))) with { Status = FitStatus.Boundary },
        Replica(5, 3.3, new Interval(new(1), new(7))),
    ];

    [Fact]
    public void Estimates_have_the_errors_of_Morris_White_and_Crowther()
    {
        var cell = Summaries.Of(Study, Results)[0];
        var rate = cell.Estimates[0];
        Assert.Equal((6, 1, 1, 5), (cell.Replicas, cell.Failed, cell.OnBoundary, rate.Count));

        // Computed in R, and the error of sd, from the fourth moment, by its formula in Python.
        double[] expected = [0.3, 0.383405790253616, 0.857321409974112, 0.13666770366289832, 0.823407554009556, 0.174788114457912, 0.15, 0.857321409974112 / 2];
        double?[] actual = [rate.Bias, rate.BiasSe, rate.Sd, rate.SdSe, rate.Rmse, rate.RmseSe, rate.RelativeBias, rate.Cv];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second!.Value, 1e-12));
    }

    [Fact]
    public void A_study_of_the_first_numerics_version_keeps_the_normal_error_of_its_sd() =>
        Assert.Equal(0.303108891324553, Summaries.Of(Study, Results, numericsVersion: 1)[0].Estimates[0].SdSe!.Value, 1e-12);

    [Fact]
    public void An_open_interval_covers_but_has_no_width()
    {
        var interval = Summaries.Of(Study, Results)[0].Intervals[0];
        Assert.Equal((5, 0.6, 0.2, 0.2), (interval.Count, interval.Coverage, interval.MissedBelow, interval.MissedAbove));
        Assert.Equal((1, 1), (interval.Open, interval.OnSearchBox));
        double[] expected = [Math.Sqrt(0.6 * 0.4 / 5), 3, 1.080123449734643, 2.5];
        double?[] actual = [interval.CoverageSe, interval.MeanWidth, interval.MeanWidthSe, interval.MedianWidth];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second!.Value, 1e-12));
    }

    [Fact]
    public void An_infinite_estimate_counts_in_the_median_and_leaves_no_bias()
    {
        var rate = Summaries.Of(Study, [.. Results, Replica(6, double.PositiveInfinity, Interval.None())])[0].Estimates[0];

        // R's quantile(c(1.2, 1.7, 2.4, 2.9, 3.3, Inf)) is 1.875, 2.65 and 3.2 at the quartiles.
        Assert.Equal((6, 1, 1), (rate.Count, rate.RanOff, rate.Infinite));
        Assert.Equal([2.65, 0.65, 1.325], new[] { rate.Median, rate.MedianBias, rate.Iqr }.Select(value => Math.Round(value!.Value, 12)));
        Assert.All([rate.Mean, rate.Bias, rate.BiasSe, rate.Sd, rate.Rmse], value => Assert.Null(value));
    }

    [Fact]
    public void A_spike_is_a_failure_and_enters_no_summary()
    {
        var cell = Summaries.Of(Study, [.. Results, Replica(6, 5e152, Interval.None()) with { Status = FitStatus.NoMaximum }])[0];
        Assert.Equal((2, 1, 5), (cell.Failed, cell.Spikes, cell.Estimates[0].Count));
        Assert.Equal(0.3, cell.Estimates[0].Bias!.Value, 1e-12);
    }

    [Fact]
    public void An_unresolved_interval_is_counted_apart_and_covers_only_where_it_was_resolved()
    {
        ReplicaResult[] results =
        [
            Replica(0, 1.2, new Interval(new(0.5), new(1.5, LimitKind.Unresolved))),
            Replica(1, 2.4, new Interval(new(1.9, LimitKind.Unresolved), new(3))),
            Replica(2, 1.2, new Interval(new(0.5), new(1.5, LimitKind.OnBound))),
            Replica(3, 2.4, new Interval(new(1), new(4))),
        ];
        var interval = Summaries.Of(Study, ReplicaResult.FromBytes(ReplicaResult.ToBytes(results)))[0].Intervals[0];
        Assert.Equal((4, 2, 1), (interval.Count, interval.Unresolved, interval.Open));
        Assert.Equal((0.75, 0.25, 3), (interval.Coverage, interval.MissedAbove, interval.MeanWidth));
    }

    [Fact]
    public void Segments_join_to_the_moments_of_the_whole_and_to_the_same_bits_wherever_they_were_folded()
    {
        // Skewed and drifting, so that every term of the joining formulas matters.
        const int Count = 7001;
        var study = Study.WithReplicas(Count);
        double[] values = [.. Enumerable.Range(0, Count).Select(i => Math.Exp(i % 7 / 2.0) + (i * i / 1e6))];
        ReplicaResult[] results = [.. values.Select((value, i) => Replica(i, value, new Interval(new(0), new(value))))];
        var whole = Summaries.Of(study, results)[0];

        var mean = values.Average();
        var variance = values.Sum(value => Math.Pow(value - mean, 2)) / (Count - 1);
        var fourth = values.Average(value => Math.Pow(value - mean, 4));
        var sdSe = Math.Sqrt((fourth - (variance * variance * (Count - 3) / (Count - 1))) / Count / (4 * variance));
        double?[] actual =
            [whole.Estimates[0].Mean, whole.Estimates[0].Sd, whole.Estimates[0].SdSe, whole.Intervals[0].MedianWidth];
        Assert.All(
            actual.Zip([mean, Math.Sqrt(variance), sdSe, values.Order().ElementAt(Count / 2)]),
            pair => Assert.Equal(pair.Second, pair.First!.Value, 1e-11));

        CellFold NewFold() => new(study, 0, new CellMedians(0, study.Columns, Count));
        var joined = NewFold();
        foreach (var segment in results.Chunk(CellFold.SegmentReplicas))
        {
            var part = NewFold();
            Array.ForEach(segment, part.Add);
            joined.AppendSegment(part.SegmentToBytes());
        }

        var again = joined.Summarise(joined.Medians.Summarise());
        Assert.Equal(
            (whole.Estimates[0], whole.Intervals[0], Count), (again.Estimates[0], again.Intervals[0], again.Replicas));
    }

    [Fact]
    public void The_first_stored_format_stays_readable()
    {
        var bytes = Convert.FromHexString(
            "01" + "01" + "02" + "AC02" + "01" + "00000000000008C0" + "04" + "27010201"
            + "01" + "000000000000F83F" + "000000000000E03F" + "000000000000D03F" + "01" + "000000000000F03F" + "000000000000F07F" + "03");
        var result = Assert.Single(ReplicaResult.FromBytes(bytes));
        Assert.Equal(new ReplicaResult(2, 300, FitStatus.Boundary, -3, 4, new RefitTally(39, 1, 2, 1), result.Targets), result);
        Assert.Equal(new TargetResult(1.5, 0.5, 0.25, result.Targets[0].Intervals), result.Targets[0]);
        var interval = Assert.Single(result.Targets[0].Intervals);
        Assert.Equal((1, double.PositiveInfinity, LimitDoubts.ExtremeResample | LimitDoubts.OnSearchBox), (interval.From, interval.To, interval.Doubts));
        Assert.Equal(bytes, ReplicaResult.ToBytes([result]));

        Assert.Throws<InvalidDataException>(() => ReplicaResult.FromBytes(bytes[..^1]));
        Assert.Contains("format 2", Assert.Throws<InvalidDataException>(() => ReplicaResult.FromBytes([2, .. bytes[1..]])).Message);
    }

    private static ReplicaResult Replica(int index, double estimate, Interval interval) =>
        new(0, index, FitStatus.Converged, -1, 0, default, [new TargetResult(estimate, 0.5, double.NaN, [interval])]);
}

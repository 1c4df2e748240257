using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Statistics.Tests.Studies;

public class CellFoldTests
{
    private static readonly StudySpecification Study =
        StudySpecification.Parse("model: exponential\ntruth: { rate: 2 }\nsampleSizes: 10\nreplicas: 6\nintervals: [profile]", "study");

    private static readonly ReplicaResult[] Results =
    [
        Replica(0, 1.2, new Limits(0.5, 1.5)),
        Replica(1, 2.9, new Limits(2, 5, LimitDoubts.OnSearchBox)),
        Replica(2, 2.4, new Limits(2.1, 4.1)),
        new(0, 3, ReplicaStatus.NoMaximum, double.NaN, 10, default, []),
        Replica(4, 1.7, new Limits(1, double.PositiveInfinity)) with { Status = ReplicaStatus.Boundary },
        Replica(5, 3.3, new Limits(1, 7)),
    ];

    [Fact]
    public void Estimates_have_the_errors_of_Morris_White_and_Crowther()
    {
        var cell = CellFold.SummariseAll(Study, Results)[0];
        var rate = cell.Estimates[0];
        Assert.Equal((6, 1, 1, 5), (cell.Replicas, cell.Failed, cell.OnBoundary, rate.Count));

        // Computed in R.
        double[] expected = [0.3, 0.383405790253616, 0.857321409974112, 0.303108891324553, 0.823407554009556, 0.174788114457912, 0.15, 0.857321409974112 / 2];
        double?[] actual = [rate.Bias, rate.BiasSe, rate.Sd, rate.SdSe, rate.Rmse, rate.RmseSe, rate.RelativeBias, rate.Cv];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second!.Value, 1e-12));
    }

    [Fact]
    public void An_open_interval_covers_but_has_no_width()
    {
        var interval = CellFold.SummariseAll(Study, Results)[0].Intervals[0];
        Assert.Equal((5, 0.6, 0.2, 0.2), (interval.Count, interval.Coverage, interval.MissedBelow, interval.MissedAbove));
        Assert.Equal((1, 1), (interval.Open, interval.OnSearchBox));
        double[] expected = [Math.Sqrt(0.6 * 0.4 / 5), 3, 1.080123449734643, 2.5];
        double?[] actual = [interval.CoverageSe, interval.MeanWidth, interval.MeanWidthSe, interval.MedianWidth];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second!.Value, 1e-12));
    }

    [Fact]
    public void The_first_stored_format_stays_readable()
    {
        var bytes = Convert.FromHexString(
            "01" + "01" + "02" + "AC02" + "01" + "00000000000008C0" + "04" + "27010201"
            + "01" + "000000000000F83F" + "000000000000E03F" + "000000000000D03F" + "01" + "000000000000F03F" + "000000000000F07F" + "03");
        var result = Assert.Single(ReplicaResult.FromBytes(bytes));
        Assert.Equal(new ReplicaResult(2, 300, ReplicaStatus.Boundary, -3, 4, new RefitTally(39, 1, 2, 1), result.Targets), result);
        Assert.Equal(new TargetResult(1.5, 0.5, 0.25, result.Targets[0].Limits), result.Targets[0]);
        Assert.Equal([new Limits(1, double.PositiveInfinity, LimitDoubts.ExtremeResample | LimitDoubts.OnSearchBox)], result.Targets[0].Limits);
        Assert.Equal(bytes, ReplicaResult.ToBytes([result]));

        Assert.Throws<InvalidDataException>(() => ReplicaResult.FromBytes(bytes[..^1]));
        Assert.Contains("format 2", Assert.Throws<InvalidDataException>(() => ReplicaResult.FromBytes([2, .. bytes[1..]])).Message);
    }

    private static ReplicaResult Replica(int index, double estimate, Limits limits) =>
        new(0, index, ReplicaStatus.Converged, -1, 0, default, [new TargetResult(estimate, 0.5, double.NaN, [limits])]);
}

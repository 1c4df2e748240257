using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Cli.Tests;

public class StudyTableTests
{
    private static readonly StudySpecification Study = StudySpecification.Parse(
        "model: exponential\ntruth: [{ rate: 2 }, { rate: 3 }]\nsampleSizes: 10\nreplicas: 2\nintervals: [profile, bca]\nseed: 9007199254740993", "study");

    private static readonly ReplicaResult[] Results =
    [
        new(0, 0, ReplicaStatus.NoMaximum, double.NaN, 10, default, []),
        new(0, 1, ReplicaStatus.Converged, -1.5, 0, new RefitTally(999, 0, 0, 0),
            [new TargetResult(2.5, 0.5, 0.75, [new Limits(1, double.PositiveInfinity), new Limits(2.25, 4, LimitDoubts.ExtremeResample | LimitDoubts.PercentileInstead)])]),
    ];

    [Fact]
    public void Rows_keep_failed_replicas_open_sides_and_doubts()
    {
        using var writer = new StringWriter { NewLine = "\n" };
        StudyRows.Write(writer, Study, Results);
        var origin = $"{Study.Id},9007199254740993,{StudyResult.ProductVersion}";
        Assert.Equal(
            $"""
            cell,setting,sampleSize,replica,status,censored,logLikelihood,target,truth,estimate,waldSe,bootstrapSe,method,lower,upper,covers,doubts,study,seed,version
            0,0,10,0,no-maximum,10,,rate,2,,,,profile,,,,,{origin}
            0,0,10,0,no-maximum,10,,rate,2,,,,bca,,,,,{origin}
            0,0,10,1,converged,0,-1.5,rate,2,2.5,0.5,0.75,profile,1,inf,1,,{origin}
            0,0,10,1,converged,0,-1.5,rate,2,2.5,0.5,0.75,bca,2.25,4,0,extreme-resample percentile-instead,{origin}

            """,
            writer.ToString());
    }

    [Fact]
    public void Every_summary_of_an_unfinished_study_is_marked_as_partial()
    {
        var tables = StudyTables.Of(StudyResult.Create(Study, StudyStatus.Running, CellFold.SummariseAll(Study, Results), new StudyRun(1, 1, 0))).Tables;
        Assert.Equal("True settings", tables[0].Title);
        Assert.All(tables.Skip(1), table => Assert.EndsWith("(partial: 2 of 4 replicas)", table.Title));

        var bca = tables[^1].Columns.Zip(tables[^1].Rows[1], (column, cell) => (column, cell.Display)).ToDictionary();
        Assert.Equal(("bca", "1", "0.0", "100.0", "1.750"), (bca["method"], bca["count"], bca["coverage %"], bca["below %"], bca["mean width"]));
    }
}

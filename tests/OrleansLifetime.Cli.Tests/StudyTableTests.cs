using System.Text.Json;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Cli.Tests;

public class StudyTableTests
{
    private static readonly StudySpecification Study = StudySpecification.Parse(
        "model: exponential\ntruth: [{ rate: 2 }, { rate: 3 }]\nsampleSizes: 10\nreplicas: 2\nintervals: [profile, bca]\nseed: 9007199254740993", "study");

    private static readonly ReplicaResult[] Results =
    [
        new(0, 0, FitStatus.NoMaximum, double.NaN, 10, default, []),
        new(0, 1, FitStatus.Converged, -1.5, 0, new RefitTally(999, 0, 0, 0),
            [new TargetResult(2.5, 0.5, 0.75, [new Interval(new(1), new(double.PositiveInfinity)), new Interval(new(2.25), new(4, Doubts: LimitDoubts.ExtremeResample | LimitDoubts.PercentileInstead))])]),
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
        var tables = StudyTables.Of(StudyResult.Create(Study, StudyStatus.Running, Summaries.Of(Study, Results), new StudyRun(1, 1, 0))).Tables;
        Assert.Equal("True settings", tables[0].Title);
        Assert.All(tables.Skip(1), table => Assert.EndsWith("(partial: 2 of 4 replicas)", table.Title));

        var bca = tables[^1].Columns.Zip(tables[^1].Rows[1], (column, cell) => (column, cell.Display)).ToDictionary();
        Assert.Equal(("bca", "1", "0.0", "100.0", "1.750"), (bca["method"], bca["count"], bca["coverage %"], bca["below %"], bca["mean width"]));
    }

    [Fact]
    public void A_spike_keeps_its_point_in_the_rows_and_estimates_that_ran_off_put_the_median_first()
    {
        Interval[] unresolved = [new(new(1), new(1.5, LimitKind.Unresolved)), Interval.None()];
        ReplicaResult[] results =
        [
            new(0, 0, FitStatus.NoMaximum, 900, 0, default, [new TargetResult(5e152, double.NaN, double.NaN, [Interval.None(), Interval.None()])]),
            new(0, 1, FitStatus.Boundary, -1.5, 0, default, [new TargetResult(double.PositiveInfinity, double.NaN, double.NaN, unresolved, RunsOff: true)]),
        ];
        using var writer = new StringWriter();
        StudyRows.Append(writer, Study, ReplicaResult.FromBytes(ReplicaResult.ToBytes(results)));
        var report = StudyTables.Of(StudyResult.Create(Study, StudyStatus.Running, Summaries.Of(Study, results), new StudyRun(1, 1, 0)));

        Assert.Contains("no-maximum,0,900,rate,2,5e152,,,profile,,,,spike,", writer.ToString());
        Assert.Contains("boundary,0,-1.5,rate,2,inf,,,profile,1,1.5,0,runs-off upper-unresolved,", writer.ToString());
        var estimates = report.Tables.Single(table => table.Title.StartsWith("Estimates", StringComparison.Ordinal));
        Assert.Equal(["count", "ran off", "median", "median bias", "IQR", "mean", "bias"], estimates.Columns.Skip(4).Take(7));
        Assert.Equal(["1", "1", "infinite"], estimates.Rows[0][4..7].Select(cell => cell.Display));
        Assert.Equal(("unresolved", "1"), (report.Tables[^1].Columns[^1], report.Tables[^1].Rows[0][^1].Display));
        Assert.Contains(report.Warnings, warning => warning.Contains("1 of 2 replicas (50%) had nothing but a spike"));
    }

    [Fact]
    public void A_result_survives_json_and_says_when_it_is_partial()
    {
        var result = StudyResult.Create(Study, StudyStatus.Running, Summaries.Of(Study, Results), new StudyRun(1, 1, 0));
        var json = JsonSerializer.Serialize(result, ResultJson.Options);
        Assert.Equal((true, new StudyProgress(2, 4)), (result.Partial, result.Progress));
        Assert.Equal(json, JsonSerializer.Serialize(JsonSerializer.Deserialize<StudyResult>(json, ResultJson.Options), ResultJson.Options));
    }

    [Fact]
    public void A_plan_counts_the_fits_of_every_cell()
    {
        var study = StudySpecification.Parse("model: exponential\ntruth: { rate: 2 }\nsampleSizes: 5..7\nreplicas: 10\nintervals: [double-basic]\nbootstrap: { outer: 39, inner: 5 }", "study");
        var plan = new StudyTimer(new StudyEngine(study), TestContext.Current.CancellationToken).Plan(workers: 4, thorough: false, Task.CompletedTask);
        Assert.Equal([2350, 2350, 2350], plan.Cells.Select(cell => cell.Fits));
        Assert.True(plan.Seconds > 0);
        Assert.Contains("5 inner resamples", Assert.Single(plan.Warnings));
    }

    // Swarm refits of so many rows are costly, so that only some of a replica's are timed.
    [Theory]
    [InlineData("bootstrap: { outer: 39, inner: 0, refit: swarm }", 40)]
    [InlineData("bootstrap: { outer: 1, refit: swarm }\nlevel: 0.5\nside: lower", 2)]
    public void A_study_with_the_fewest_resamples_gets_its_estimate(string settings, long fits)
    {
        var study = StudySpecification.Parse($"model: weibull\ntruth: {{ shape: 2, scale: 1 }}\nsampleSizes: [1000]\nreplicas: 1\nintervals: [percentile]\n{settings}", "study");
        var plan = new StudyTimer(new StudyEngine(study), TestContext.Current.CancellationToken).Plan(workers: 1, thorough: false, Task.CompletedTask);

        Assert.Equal(fits, plan.Cells.Single().Fits);
        Assert.True(double.IsFinite(plan.Seconds));
    }
}

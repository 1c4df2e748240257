using MathNet.Numerics.Statistics;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Statistics.Tests.Studies;

public sealed class EstimatorStudyTests
{
    private const string Design = "model: weibull\ntruth: { shape: 2, scale: 3 }\nsampleSizes: 12\nreplicas: 120\nbootstrap: { outer: 39 }\n";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Each_estimator_has_the_results_of_a_study_of_its_own_however_the_work_is_cut()
    {
        var engine = EngineOf(Design + "estimators: [mle, ad]\nintervals: [wald, percentile]");
        var together = ReplicaResult.FromBytes(ReplicaResult.ToBytes(engine.RunReplicas(0, 0, 5, Cancellation)));
        var mle = EngineOf(Design + "intervals: [wald, percentile]").RunReplicas(0, 0, 5, Cancellation);
        var ad = EngineOf(Design + "estimator: ad\nintervals: [percentile]").RunReplicas(0, 0, 5, Cancellation);
        Assert.Equal(ReplicaResult.ToBytes(mle), ReplicaResult.ToBytes([.. together.Select(replica => replica with { Next = null })]));
        Assert.Equal(ReplicaResult.ToBytes(ad), ReplicaResult.ToBytes([.. together.Select(replica => replica.Next!)]));

        byte[][] batches = [engine.RunBatch(0, 3, 0, 10, Cancellation).Bytes, engine.RunBatch(0, 3, 10, 39, Cancellation).Bytes];
        Assert.Equal(ReplicaResult.ToBytes([together[3]]), ReplicaResult.ToBytes([engine.Finish(0, 3, batches, Cancellation)]));
        Assert.Equal(engine.Study.Id, StudySpecification.Parse(engine.Study.CanonicalJson, "again").Id);
    }

    [Fact]
    public void Ranks_and_their_marks_follow_from_the_replicas()
    {
        var engine = EngineOf(Design + "estimators: [mle, mps, cvm, ls]");
        var replicas = engine.RunReplicas(0, 0, 120, Cancellation);
        var cell = Summary(engine, replicas);
        var sizes = Enumerable.Range(0, 4).Select(arm => Array.ConvertAll(replicas, each => Math.Abs(each.Arms.ElementAt(arm).Targets[0].Estimate - 2) / 2)).ToList();
        var rows = cell.Ranks!.Where(row => row is { Target: "shape", Criterion: RankCriterion.MeanRelativeError }).ToList();
        foreach (var (a, row) in rows.Index())
        {
            bool IsClose(int b) => sizes[a].Zip(sizes[b], (x, y) => x - y).ToArray() is var gaps && Math.Abs(gaps.Mean()) <= 1.96 * gaps.StandardDeviation() / Math.Sqrt(120);
            Assert.Equal(sizes[a].Average(), row.Value!.Value, 1e-12);
            Assert.Equal(1 + sizes.Count(other => other.Average() < sizes[a].Average()), row.Rank);
            Assert.Equal(rows.Where((_, b) => b != a && IsClose(b)).Select(other => other.Estimator), row.WithinErrorOf);
        }

        Assert.Equal(2 * 3 * (1 + 2 + 3 + 4), CellTotals.Of([cell]).RankSums.Sum());
        Assert.Equal(Estimator.Mps, cell.Estimates[2].Estimator);
    }

    [Fact]
    public void Ranks_rest_on_the_replicas_that_every_estimator_fitted()
    {
        var engine = EngineOf(Design.Replace("Sizes: 12", "Sizes: 4", StringComparison.Ordinal) + "estimators: [mle, rry]\ncensoring: { scheme: type1, share: 0.5 }");
        var replicas = engine.RunReplicas(0, 0, 120, Cancellation);
        var common = Array.FindAll(replicas, each => each.Arms.All(arm => !arm.Failed));
        Assert.True(common.Length < replicas.Count(each => !each.Failed));
        var ranked = Summary(engine, replicas).Ranks!.First(row => row is { Target: "scale", Criterion: RankCriterion.Rmse });
        Assert.Equal(common.Select(each => each.Targets[1].Estimate - 3).RootMeanSquare(), ranked.Value!.Value, 1e-10);
    }

    [Fact]
    public void Spreads_do_not_depend_on_the_unit_of_time()
    {
        EstimateSummary OfScale(string scale)
        {
            var engine = EngineOf(Design.Replace("scale: 3", $"scale: {scale}", StringComparison.Ordinal));
            return Summary(engine, engine.RunReplicas(0, 0, 120, Cancellation)).Estimates[1];
        }

        var (usual, tiny) = (OfScale("3"), OfScale("3e-170"));
        Assert.Equal(usual.Cv!.Value, tiny.Cv!.Value, 1e-7);
        Assert.Equal(usual.RmseSe!.Value, tiny.RmseSe!.Value * 1e170, 1e-7);
    }

    [Theory]
    [InlineData("model: weibull\ntruth: { shape: 2, scale: 3 }\nestimators: [ls, ad]\nintervals: [wald]", "needs a likelihood")]
    [InlineData("model: weibull\ntruth: { shape: 2, scale: 3 }\nestimators: [mle, ls]\ncensoring: { scheme: type1, share: 0.2 }", "ls needs complete data")]
    [InlineData("model: cure(exponential)\ntruth: { cured: 0.3, rate: 1 }", "the test needs an end")]
    [InlineData("model: cure(exponential)\ntruth: { cured: 0.3, rate: 1 }\ncensoring: { scheme: type1, share: 0.2 }", "the test needs an end")]
    [InlineData("model: mixture(exponential,exponential)\ntruth: { weight: 0.25, exponential1.rate: 1, exponential2.rate: 5 }", "weight = 0.75")]
    public void A_design_that_cannot_run_is_refused(string design, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => EngineOf(design + "\nsampleSizes: 10")).Message);

    [Fact]
    public void A_truth_beyond_the_doubles_gets_a_warning() => Assert.Contains(
        "floating-point", StudyWarnings.OfDesign(EngineOf("model: gamma\ntruth: { shape: 0.002, scale: 1 }\nsampleSizes: 10").Study).Single());

    private static StudyEngine EngineOf(string text) => new(StudySpecification.Parse(text, "study"));

    private static CellSummary Summary(StudyEngine engine, ReplicaResult[] replicas)
    {
        var fold = new CellFold(engine.Study, 0, new CellMedians(0, 0, replicas.Length));
        Array.ForEach(replicas, fold.Add);
        return fold.Summarise([]);
    }
}

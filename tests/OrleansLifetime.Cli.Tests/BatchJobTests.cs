using OrleansLifetime.Contracts;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Requests;
using static OrleansLifetime.Statistics.Data.Observation;

namespace OrleansLifetime.Cli.Tests;

public class BatchJobTests
{
    private static readonly LifetimeData Data = new(
        [Exact(0.2), Exact(0.5), Exact(0.6), Exact(0.9), Exact(1.2), Exact(1.8), RightCensored(1.8, 4), RightCensored(0.7), Exact(0.8, 3)]);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("Cases", "Seeded", "Mle")]
    [InlineData("Parametric", "Seeded", "Mle")]
    [InlineData("Cases", "Swarm", "Mle")]
    [InlineData("Parametric", "Seeded", "Mps")]
    public void An_analysis_of_a_users_model_has_the_same_bits_whoever_runs_its_batches(string resample, string refit, string estimator)
    {
        var model = ModelCatalogue.BuiltIn.With(File.ReadAllText(Repository.PathOf("examples/models/lindley.yaml"))).Resolve("exponentiated(lindley)");
        var bootstrap = new BootstrapOptions { Outer = 39, Inner = 3, Resample = Enum.Parse<Resampling>(resample), Refit = Enum.Parse<RefitMode>(refit), Audit = 0.05 };
        var options = new FitOptions { Estimator = Enum.Parse<Estimator>(estimator), Bounds = new Dictionary<string, (double, double)> { ["theta"] = (0.01, double.PositiveInfinity) } };
        IntervalMethod[] methods = [.. IntervalMethod.All.Where(method => method.Requires(Needs.OuterRefits))];
        var intervals = new IntervalOptions(Target.List(model, options, ["mean", "b10"]), methods) { Bootstrap = bootstrap };
        var request = new AnalysisRequest(model, Data, options, intervals, RandomKey.FromSeed(11)) { DistanceSamples = 39 };
        static byte[][] Elsewhere(AnalysisRequest request, Simulation simulation)
        {
            var copy = BatchJob.Parse(BatchJob.Write(request, simulation)).Open(Cancellation);
            return [.. new[] { (17, 39), (1, 17), (0, 1) }.Select(range => copy.Run(range.Item1, range.Item2, Cancellation)).Reverse()];
        }

        var whole = new Analyser(null, Cancellation).Run(request);

        foreach (var runner in new BatchRunner[] { Elsewhere, (asked, simulation) => LocalBatches.Run(asked, simulation, 2, null, Cancellation) })
        {
            var split = new Analyser(runner, Cancellation).Run(request);
            Assert.Equal(whole.Bootstrap!.ToBytes(), split.Bootstrap!.ToBytes());
            Assert.Equal(whole.Intervals, split.Intervals);
            Assert.Equal(whole.Simulated, split.Simulated);
        }

        Assert.Throws<InvalidDataException>(() => new Analyser((asked, simulation) => Elsewhere(asked, simulation)[1..], Cancellation).Run(request));
    }

    [Theory]
    [InlineData("Two")]
    [InlineData("Lower")]
    public void A_calibration_has_the_same_bits_whoever_runs_its_rounds(string side)
    {
        static byte[][] Elsewhere(AnalysisRequest request, Simulation simulation)
        {
            var (copy, cut) = (BatchJob.Parse(BatchJob.Write(request, simulation)).Open(Cancellation), simulation.Count / 3);
            var later = copy.Run(cut, simulation.Count, Cancellation);
            return [copy.Run(0, cut, Cancellation), later];
        }

        var request = Calibration(Enum.Parse<Side>(side));
        var whole = new Analyser(null, Cancellation).Run(request);

        foreach (var runner in new BatchRunner[] { Elsewhere, (asked, simulation) => LocalBatches.Run(asked, simulation, 2, null, Cancellation) })
        {
            var split = new Analyser(runner, Cancellation).Run(request);
            Assert.Equal(whole.Calibration, split.Calibration);
            Assert.Equal(whole.Intervals.Select(row => (row.Interval.Lower, row.Interval.Upper)), split.Intervals.Select(row => (row.Interval.Lower, row.Interval.Upper)));
        }
    }

    [Theory]
    [InlineData("\"to\":20", "\"to\":40")]
    [InlineData("\"from\":0", "\"from\":-1")]
    [InlineData("\"target\":0", "\"target\":9")]
    [InlineData("\"point\":[", "\"point\":[1,")]
    [InlineData("\"stages\":[", "\"stages\":[null,")]
    [InlineData("\"stages\"", "\"other\"")]
    [InlineData("calibrated-profile", "profile")]
    public void A_damaged_round_is_refused(string sound, string damaged)
    {
        var request = Calibration(Side.Two);
        var fit = new Analyser(null, Cancellation).Fit(request);
        var json = BatchJob.Write(request, new DevianceRound(request.DeviancesOf(fit)!, [new Stage(new Hypothesis(0, fit.Point[0], fit.Point, Side.Two, 1), 0, 20)]));

        Assert.Equal(20, BatchJob.Parse(json).Open(Cancellation).Count);
        Assert.Throws<InputException>(() => BatchJob.Parse(json.Replace(sound, damaged)).Open(Cancellation));
    }

    [Theory]
    [InlineData("\"outer\":999", "\"outer\":0")]
    [InlineData("\"percentile\"", "\"wald\"")]
    [InlineData("\"percentile\"", "null")]
    [InlineData("\"exponential\"", "\"exponental\"")]
    [InlineData("\"rows\":\"AQ", "\"rows\":\"AR")]
    [InlineData("bootstrap/2", "bootstrap/3")]
    public void A_damaged_job_is_refused(string sound, string damaged)
    {
        var model = ModelCatalogue.BuiltIn.Resolve("exponential");
        var intervals = new IntervalOptions(Target.Parameters(model), [IntervalMethod.Named("percentile")!]);
        var request = new AnalysisRequest(model, Data, new FitOptions(), intervals, RandomKey.FromSeed(11));
        var json = BatchJob.Write(request, request.BootstrapOf(new Analyser(null, Cancellation).Fit(request))!);

        Assert.Equal(999, BatchJob.Parse(json).Fits());
        Assert.Throws<InputException>(() => BatchJob.Parse(json.Replace(sound, damaged)));
    }

    private static AnalysisRequest Calibration(Side side)
    {
        var model = ModelCatalogue.BuiltIn.With(File.ReadAllText(Repository.PathOf("examples/models/lindley.yaml"))).Resolve("exponentiated(lindley)");
        var intervals = new IntervalOptions(Target.List(model, new FitOptions(), ["b10"]), [IntervalMethod.CalibratedProfile], 0.9, side);
        return new(model, Data, new FitOptions(), intervals with { Bootstrap = new BootstrapOptions { Outer = 39 } }, RandomKey.FromSeed(11));
    }
}

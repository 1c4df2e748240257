using MathNet.Numerics.Distributions;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Statistics.Tests.Studies;

/// <summary>Replicas that are fitted side by side from their cell's seeds.</summary>
public class SeededReplicaTests
{
    private const string Nhg = "model: nhg\ntruth: { alpha: 1.5, lambda: 1.3, p: 0.5 }\nbounds: { alpha: [0.01, 50], lambda: [0.001, 50], p: [-50, 0.999] }\n";
    private const string Weibull = "model: weibull\ntruth: { shape: 1.5, scale: 2000 }\n";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    // The sizes reach exact sums and stand-ins. The estimate is the failures over the time on test, and its error that over their root.
    [Theory]
    [InlineData(7, "type1")]
    [InlineData(40, "type2")]
    [InlineData(40, "progressive")]
    [InlineData(900, "random")]
    public void An_exponential_rate_and_its_error_equal_their_closed_forms(int size, string scheme)
    {
        var study = Parse($"model: exponential\ntruth: {{ rate: 0.02 }}\nsampleSizes: [{size}]\ncensoring: {{ scheme: {scheme}, share: 0.5 }}");
        var engine = new StudyEngine(study);

        Assert.NotNull(engine.SeedsOf(0, Cancellation));
        foreach (var (request, fit) in engine.Fit(0, 0, 300, Cancellation))
        {
            var rows = request.Data.Rows.ToArray();
            var failures = rows.Where(row => row.Kind == ObservationKind.Exact).Sum(row => row.Count);
            var rate = failures / rows.Sum(row => row.Count * row.Left);
            Assert.Equal(failures > 0, fit.HasEstimate);
            if (failures > 0)
            {
                Assert.Equal(1, fit.Parameters[0] / rate, 1e-9);
                Assert.Equal(1, fit.StandardErrors()[0] / (rate / Math.Sqrt(failures)), 1e-6);
            }
        }
    }

    [Theory]
    [InlineData(Nhg + "sampleSizes: [25]")]
    [InlineData(Nhg + "sampleSizes: [300]\ncensoring: { scheme: random, share: 0.3 }")]
    [InlineData(Weibull + "sampleSizes: [4]\ncensoring: { scheme: type1, share: 0.6 }")]
    [InlineData("model: normal\ntruth: { mean: 1000000, sd: 1 }\nsampleSizes: [200]")]
    public void A_replica_gets_the_answer_of_the_full_search(string text)
    {
        var study = Parse(text + "\ntargets: [b10]\nintervals: [wald]");
        var (engine, analyser) = (new StudyEngine(study), new Analyser(null, Cancellation));

        Assert.NotNull(engine.SeedsOf(0, Cancellation));
        foreach (var (request, fit) in engine.Fit(0, 0, 60, Cancellation))
        {
            var full = Fitter.Fit(study.Fitted, request.Data, study.FitOptions with { Effort = SearchEffort.Thorough }, Cancellation);
            Assert.Equal(full.Status, fit.Status);
            Assert.Equal(full.LogLikelihood, fit.LogLikelihood, 1e-6);
            foreach (var (alone, seeded) in analyser.Conclude(request, full).Targets.Zip(analyser.Conclude(request, fit).Targets))
            {
                Assert.Equal(alone.Estimate, seeded.Estimate, 1e-5 * Math.Abs(alone.Estimate));
                Assert.Equal(alone.WaldSe, seeded.WaldSe, double.IsNaN(alone.WaldSe) ? 0 : 1e-4 * alone.WaldSe);
            }
        }
    }

    [Theory]
    [InlineData(Nhg + "sampleSizes: [30]\ncensoring: { scheme: random, share: 0.1 }\ntargets: [mean]\nintervals: [log-wald]", 700)]
    [InlineData(Nhg + "sampleSizes: [200]\nintervals: []", 200)]
    [InlineData(Nhg + "sampleSizes: [30]\nintervals: [bca, studentized]\nbootstrap: { outer: 70 }", 12)]
    [InlineData(Nhg + "sampleSizes: [100]\nintervals: [bca]\nbootstrap: { outer: 300 }", 8)]
    [InlineData(Nhg + "sampleSizes: [30]\nintervals: [double-basic]\nbootstrap: { outer: 40, inner: 40, resample: parametric }", 12)]
    public void Replicas_have_the_same_bits_however_they_are_cut(string text, int count)
    {
        var study = Parse(text);
        var whole = new StudyEngine(study).RunReplicas(0, 0, count, Cancellation);

        var other = new StudyEngine(study);
        var later = other.RunReplicas(0, 6, count - 6, Cancellation);
        ReplicaResult[] cut = [.. other.RunReplicas(0, 0, 5, Cancellation), ReplicaResult.Of(0, 5, other.Replay(0, 5, Cancellation)), .. later];

        Assert.True(other.SeedsOf(0, Cancellation)!.Seeding.SinglesServe);
        Assert.Equal(ReplicaResult.ToBytes(whole), ReplicaResult.ToBytes(cut));
    }

    [Theory]
    [InlineData("cases")]
    [InlineData("parametric")]
    public void Refits_from_the_seeds_of_a_cell_are_seldom_improved(string resample)
    {
        var study = Parse(Nhg + $"sampleSizes: [30]\nintervals: [percentile]\nbootstrap: {{ outer: 50, resample: {resample} }}\naudit: 1");
        var results = new StudyEngine(study).RunReplicas(0, 0, 10, Cancellation);

        Assert.Equal(500, results.Sum(result => result.Refits.Audited));
        Assert.InRange(results.Sum(result => result.Refits.Improved), 0, 5);
    }

    // The reference is the root of the Weibull's profile score (Cohen 1965), on the resample's own rows.
    [Fact]
    public void Refits_on_a_cells_nodes_solve_the_likelihood_equations()
    {
        var study = Parse(Weibull + "sampleSizes: [150]\ncensoring: { scheme: random, share: 0.3 }\nintervals: [percentile]\nbootstrap: { outer: 200 }");
        var (engine, refits) = (new StudyEngine(study), 0);

        Assert.NotNull(engine.SeedsOf(0, Cancellation)!.Seeding.Nodes);
        foreach (var (request, fit) in engine.Fit(0, 0, 3, Cancellation))
        {
            request.BootstrapOf(fit)!.Refit(0, study.Outer, (_, _, level, index) =>
            {
                var rows = request.Data.WithCounts(level.Block.Counts(index).ToArray()).Rows.ToArray();
                var failures = rows.Where(row => row.Kind == ObservationKind.Exact).ToArray();
                var meanLog = failures.Sum(row => row.Count * Math.Log(row.Left)) / failures.Sum(row => row.Count);
                double Score(double shape) => (1 / shape) + meanLog
                    - (rows.Sum(row => row.Count * Math.Pow(row.Left, shape) * Math.Log(row.Left)) / rows.Sum(row => row.Count * Math.Pow(row.Left, shape)));

                Assert.Equal(MathNet.Numerics.RootFinding.Brent.FindRoot(Score, 0.5, 5, 1e-10), level.Block.Parameter(0)[index], 1e-5);
                refits++;
            }, Cancellation);
        }

        Assert.Equal(600, refits);
    }

    // The Cauchy likelihood has a hill at every cluster of times, wherever that lies. The reference is a fine grid around each time.
    [Fact]
    public void Hills_that_follow_a_samples_outliers_are_not_lost_to_seeds()
    {
        const string Cauchy = "name: cauchy\nsupport: real\nparameters: { m: real, s: positive }\ncdf: 0.5 + atan((x - m) / s) / pi";
        const string Text = "model: cauchy\ntruth: { m: 0, s: 1 }\nfix: { s: 1 }\nsampleSizes: [5]\nintervals: []\nreplicas: 1000";
        var engine = new StudyEngine(StudySpecification.Parse(Text, "study", definitions: [(Cauchy, "cauchy")]));

        var misses = engine.Fit(0, 0, 400, Cancellation).Count(each =>
        {
            double[] times = [.. each.Request.Data.Rows.ToArray().Select(row => row.Left)];
            var grid = times.SelectMany(time => Enumerable.Range(-50, 101).Select(step => time + (0.02 * step)));
            return grid.Max(m => times.Sum(time => -Math.Log(Math.PI * (1 + ((time - m) * (time - m)))))) > each.Fit.LogLikelihood + 0.01;
        });

        Assert.InRange(misses, 0, 1);
    }

    [Fact]
    public void Refits_reach_the_hill_on_which_a_mixtures_parts_have_changed_places()
    {
        const string Mixture = "name: mixture-of-two\nparameters: { w: [0, 1], a: positive, b: positive }\nsurvival: w * exp(-a * x) + (1 - w) * exp(-b * x)";
        const string Text = "model: mixture-of-two\ntruth: { w: 0.3, a: 1, b: 10 }\nfix: { w: 0.3 }\nsampleSizes: [150]\nreplicas: 200\n"
            + "intervals: [percentile]\nbootstrap: { outer: 40 }\naudit: 0.25";
        var results = new StudyEngine(StudySpecification.Parse(Text, "study", definitions: [(Mixture, "mixture")])).RunReplicas(0, 0, 50, Cancellation);

        Assert.InRange(results.Sum(result => result.Refits.Audited), 400, 600);
        Assert.InRange(results.Sum(result => result.Refits.Improved), 0, 4);
    }

    // The first estimate and the first units are sized by the rough cost. An audit is a search of its own, so it costs a replica's fit at least.
    [Fact]
    public void The_rough_cost_of_a_replica_counts_its_audits()
    {
        var audited = Parse(Nhg + "sampleSizes: [100]\nintervals: [percentile]\nbootstrap: { outer: 299 }\naudit: 1");
        var searchedAlone = StudySpecification.Parse(Nhg + "sampleSizes: [100]\nintervals: []\nreplicas: 10", "study");

        Assert.True(RoughCost.OfReplica(audited, 0) > 299 * RoughCost.OfReplica(searchedAlone, 0));
    }

    [Fact]
    public void A_law_whose_small_samples_run_to_spikes_gets_no_seeds()
    {
        var study = Parse("model: kww\ntruth: { a: 2, b: 2, shape: 1.5, scale: 1 }\nsampleSizes: [15]\nintervals: []");
        Assert.Null(new StudyEngine(study).SeedsOf(0, Cancellation));
    }

    [Fact]
    public void Floats_are_not_used_on_times_that_they_cannot_tell_apart()
    {
        var study = Parse("model: normal\ntruth: { mean: 1000000, sd: 1 }\nsampleSizes: [20]");
        Assert.False(new StudyEngine(study).SeedsOf(0, Cancellation)!.Seeding.SinglesServe);
    }

    // Math.NET's gamma cdf is the reference. The levels reach past both ends of the table.
    [Theory]
    [InlineData(0.5)]
    [InlineData(2.5)]
    [InlineData(300)]
    public void Draws_without_a_closed_quantile_keep_their_probabilities(double shape)
    {
        var law = ModelCatalogue.BuiltIn.Resolve("gamma").At(("shape", shape), ("scale", 3));
        double[] logSurvivals = [.. Enumerable.Range(0, 600).Select(i => -Math.Exp(-15 + (i * 0.0305)))];
        double[] times = [.. logSurvivals];
        law.Invert(times);

        foreach (var (logSurvival, time) in logSurvivals.Zip(times))
        {
            var (cdf, survival) = (Gamma.CDF(shape, 1, time / 3), MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(shape, time / 3));
            Assert.Equal(1, (cdf < 0.5 ? Math.Log(1 - cdf) : Math.Log(survival)) / logSurvival, 2e-9);
        }
    }

    private static StudySpecification Parse(string text) => StudySpecification.Parse(text + "\nreplicas: 1000", "study");
}

using MathNet.Numerics.RootFinding;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Tests.Refitting;

public class RefitterTests
{
    private static readonly RandomKey Key = RandomKey.FromSeed(7);

    private static readonly FitOptions NhgBox = new()
    {
        Bounds = new Dictionary<string, (double, double)> { ["alpha"] = (0.01, 50), ["lambda"] = (0.001, 50), ["p"] = (-50, 0.999) },
        Effort = SearchEffort.Quick,
    };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    // The sizes reach exact sums in lanes, interpolation, and the route for samples too large for lanes.
    [Theory]
    [InlineData(12, false, false)]
    [InlineData(12, false, true)]
    [InlineData(300, false, false)]
    [InlineData(300, true, false)]
    [InlineData(9000, false, false)]
    [InlineData(9000, true, false)]
    public void Censored_Weibull_refits_solve_the_score_equation(int size, bool precise, bool swarm)
    {
        var data = CensoredWeibull(size, Key);
        var block = new RefitBlock { Precise = precise, KeepsCounts = true };
        Create(Fit("weibull", data), swarm ? RefitMode.Swarm : RefitMode.Seeded).Draw(data.Counts(), Key.Range(0, 20), block, Cancellation);

        for (var refit = 0; refit < block.Count; refit++)
        {
            var shape = WeibullShape([.. data.Rows.ToArray().Zip(block.Counts(refit).ToArray(), (row, count) => row with { Count = count })]);
            var standardError = shape / Math.Sqrt(size);
            Assert.Equal(shape, block.Parameter(0)[refit], (precise ? 1e-3 : 1e-2) * standardError);
        }
    }

    [Fact]
    public void Simulated_samples_are_fitted_whatever_kinds_of_row_their_neighbours_have()
    {
        LifetimeData[] samples = [.. Enumerable.Range(0, 40).Select(i => CensoredWeibull(5 + (i % 7), Key.With(i)))];
        var block = new RefitBlock { Precise = true };
        var options = new RefitOptions(RefitMode.Seeded, 2000, Nested: false) { Plan = new FixedEndPlan(11, 1.5) };
        Refitter.Create(Fit("weibull", CensoredWeibull(11, Key)), options, Key, Cancellation).RefitSamples(samples, Key.Range(0, samples.Length), block, homes: null, Cancellation);

        Assert.Contains(samples, sample => sample.Summarise().RightCensored == 0);
        Assert.All(samples.Index(), sample => Assert.Equal(1, block.Parameter(0)[sample.Index] / WeibullShape(sample.Item.Rows.ToArray()), 1e-4));
    }

    [Fact]
    public void Rows_that_stand_for_millions_are_resampled_as_binomial_counts()
    {
        var data = new LifetimeData([Observation.Exact(1, 2_000_000), Observation.Exact(2, 3_000_000), Observation.RightCensored(3, 5_000_000)]);
        var block = new RefitBlock { Precise = true, KeepsCounts = true };
        Create(Fit("exponential", data)).Draw(data.Counts(), Key.Range(0, 400), block, Cancellation);

        int[][] counts = [.. Enumerable.Range(0, block.Count).Select(refit => block.Counts(refit).ToArray())];
        Assert.All(counts, drawn => Assert.Equal(10_000_000, drawn.Sum()));
        Assert.All(counts.Index(), drawn => Assert.Equal((drawn.Item[0] + drawn.Item[1]) / (drawn.Item[0] + (2.0 * drawn.Item[1]) + (3.0 * drawn.Item[2])), block.Parameter(0)[drawn.Index], 1e-7));

        // Standardised counts have a mean square of one, here with a standard error of 0.07.
        Assert.InRange(counts.Average(drawn => Math.Pow(drawn[1] - 3e6, 2) / (1e7 * 0.3 * 0.7)), 0.72, 1.28);
    }

    [Fact]
    public void A_resample_without_a_failure_is_reported_and_not_redrawn()
    {
        var data = new LifetimeData([Observation.Exact(1), Observation.Exact(2), Observation.RightCensored(3, 6)]);
        var block = new RefitBlock { KeepsCounts = true };
        Create(Fit("exponential", data)).Draw(data.Counts(), Key.Range(0, 100), block, Cancellation);

        bool[] withoutFailure = [.. Enumerable.Range(0, block.Count).Select(refit => block.Counts(refit).Span[2] == 8)];
        Assert.Contains(true, withoutFailure);
        Assert.Equal(withoutFailure, block.Outcomes.ToArray().Select(outcome => outcome == FitStatus.NoMaximum));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(100)]
    public void A_refit_has_the_same_bits_however_the_calls_are_split(int size)
    {
        var fit = Fit("nhg", Nhg(size, Key), NhgBox);
        var (whole, part) = (new RefitBlock(), new RefitBlock { KeepsCounts = true });
        Create(fit).Draw(fit.Data.Counts(), Key.Range(0, 120), whole, Cancellation);

        var another = Create(fit);
        foreach (var (first, count) in ((int, int)[])[(83, 37), (0, 1), (1, 82)])
        {
            another.Draw(fit.Data.Counts(), Key.Range(first, count), part, Cancellation);
            Assert.Equal(Enumerable.Range(first, count).Select(whole.ParametersOf), Enumerable.Range(0, count).Select(part.ParametersOf));
        }
    }

    [Fact]
    public void The_audit_rarely_improves_on_NHG_refits_and_changes_none()
    {
        var (audited, improved) = (0, 0);
        for (var sample = 0; sample < 6; sample++)
        {
            var fit = Fit("nhg", Nhg(20, Key.With(sample)), NhgBox);
            var (plain, checkedBlock) = (new RefitBlock(), new RefitBlock());
            Create(fit).Draw(fit.Data.Counts(), Key.Range(0, 100), plain, Cancellation);
            Create(fit, audit: 1).Draw(fit.Data.Counts(), Key.Range(0, 100), checkedBlock, Cancellation);
            Assert.Equal(plain.Parameters.ToArray(), checkedBlock.Parameters.ToArray());
            (audited, improved) = (audited + checkedBlock.Audited, improved + checkedBlock.Improved);
        }

        Assert.Equal(600, audited);
        Assert.InRange(improved, 0, 6);
    }

    [Fact]
    public void Interpolation_gives_way_to_exact_sums_where_the_density_is_not_smooth()
    {
        // This hazard jumps nineteenfold at x = scale, which no polynomial follows.
        const string Definition = "name: cornered\nparameters: { scale: positive }\ncumulativeHazard: (x / scale) + 0.9 * sqrt(1e-6 + (x / scale - 1)^2) - 0.9 * sqrt(1.000001)\n";
        var data = LifetimeData.Complete(Enumerable.Range(1, 200).Select(i => 0.3 + (i / 80.0)));
        var fit = Fitter.Fit(ModelCatalogue.BuiltIn.With(Definition).Resolve("cornered"), data, new FitOptions(), Cancellation);
        var problem = new RefitProblem(fit);

        Assert.Null(Compression.TryCreate(problem, [fit.Point]));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(500)]
    public void Inner_refits_allocate_nothing(int size)
    {
        var fit = Fit("nhg", Nhg(size, Key), NhgBox);
        var (refitter, block, counts, cancellation) = (Create(fit), new RefitBlock(), fit.Data.Counts(), Cancellation);
        var keys = new RandomKey[250];
        void RefitAll()
        {
            for (var parent = 0; parent < 8; parent++)
            {
                Key.With(parent).Range(0, keys);
                refitter.Draw(counts, keys, block, cancellation);
            }
        }

        RefitAll();
        var before = GC.GetAllocatedBytesForCurrentThread();
        RefitAll();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static FitResult Fit(string model, LifetimeData data, FitOptions? options = null) =>
        Fitter.Fit(ModelCatalogue.BuiltIn.Resolve(model), data, options ?? new FitOptions { Effort = SearchEffort.Quick }, Cancellation);

    private static Refitter Create(FitResult fit, RefitMode mode = RefitMode.Seeded, double audit = 0) =>
        Refitter.Create(fit, new RefitOptions(mode, 2000, Nested: false) { AuditShare = audit }, Key, Cancellation);

    private static IEnumerable<double> Uniforms(int size, RandomKey key)
    {
        var random = key.Open();
        return Enumerable.Range(0, size).Select(_ => random.NextUniform());
    }

    private static LifetimeData CensoredWeibull(int size, RandomKey key) =>
        new([.. Uniforms(size, key).Select(u => Math.Pow(-Math.Log(u), 1 / 1.5)).Select(time => time < 1.5 ? Observation.Exact(time) : Observation.RightCensored(1.5))]);

    private static LifetimeData Nhg(int size, RandomKey key) =>
        LifetimeData.Complete(Uniforms(size, key).Select(u => (Math.Pow(1 - Math.Log((1 - u) / (1 - (0.5 * u))), 1 / 1.5) - 1) / 1.3));

    /// <summary>The root of the Weibull shape's profile score (Cohen 1965).</summary>
    private static double WeibullShape(Observation[] rows)
    {
        var failures = Array.FindAll(rows, row => row.Kind == ObservationKind.Exact);
        var meanLog = failures.Sum(row => row.Count * Math.Log(row.Left)) / failures.Sum(row => row.Count);
        return Brent.FindRoot(
            shape => (rows.Sum(row => row.Count * Math.Pow(row.Left, shape) * Math.Log(row.Left)) / rows.Sum(row => row.Count * Math.Pow(row.Left, shape))) - (1 / shape) - meanLog,
            0.05,
            200,
            1e-10);
    }
}

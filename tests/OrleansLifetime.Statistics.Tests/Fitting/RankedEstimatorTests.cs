using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Tests.Fitting;

public sealed class RankedEstimatorTests
{
    public static TheoryData<Estimator> Climbing => [.. Enum.GetValues<Estimator>().Where(estimator => estimator is not (Estimator.Mle or Estimator.Moments))];

    /// <summary>By SciPy's Nelder–Mead on the textbook sums, and for rank regression by NumPy's straight line.</summary>
    [Theory]
    [InlineData(Estimator.Ls, -0.3485201, 1.6054072)]
    [InlineData(Estimator.Wls, -0.3525486, 1.5527448)]
    [InlineData(Estimator.Cvm, -0.3504428, 1.5068643)]
    [InlineData(Estimator.Ad, -0.3424153, 1.4815764)]
    [InlineData(Estimator.Rad, -0.3457502, 1.4973556)]
    [InlineData(Estimator.Quantile, 0.0403526, 1.1374675)]
    [InlineData(Estimator.Rrx, -0.3471075, 1.4514096)]
    [InlineData(Estimator.Rry, -0.3471075, 1.4799730)]
    public void The_reactor_pumps_have_the_reference_estimates(Estimator estimator, double meanlog, double sdlog)
    {
        var times = Fits.Example("reactor-pumps").Rows.ToArray().Select(row => row.Left).ToList();
        var fit = ModelFit.By(estimator, ModelCatalogue.BuiltIn.Resolve("lognormal"), times.Select(time => new LifetimeRow(time, time)), TestContext.Current.CancellationToken);
        Assert.Equal(meanlog, fit.Estimates["meanlog"], 1e-6);
        Assert.Equal(sdlog, fit.Estimates["sdlog"], 1e-6);
        Assert.Equal(times.Sum(time => MathNet.Numerics.Distributions.LogNormal.PDFLn(meanlog, sdlog, time)), fit.LogLikelihood, 1e-4);
        Assert.All(fit.StandardErrors.Values, error => Assert.Equal(double.NaN, error));
        Assert.Throws<InputException>(() => fit.ProfileInterval("sdlog", cancellation: TestContext.Current.CancellationToken));
        var (lower, upper) = fit.PercentileInterval("sdlog", resamples: 99, cancellation: TestContext.Current.CancellationToken);
        Assert.InRange(sdlog, lower, upper);
    }

    /// <summary>Of five units the second and fourth are censored: the steps are 1, then 5/4, then 3.75/2.</summary>
    [Fact]
    public void Censored_units_raise_the_later_ranks_as_Johnson_has_it()
    {
        var data = new LifetimeData([Observation.Exact(9), Observation.RightCensored(5), Observation.Exact(5), Observation.RightCensored(2), Observation.Exact(1)]);
        var (times, ranks) = (new double[3], new double[3]);
        OrderedFailures.Of(data, times, ranks);
        Assert.Equal([1, 5, 9], times);
        Assert.Equal([1, 2.25, 4.125], ranks);
    }

    [Theory]
    [MemberData(nameof(Climbing))]
    public void Seeded_refits_agree_with_fits_of_their_own(Estimator estimator)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var fit = Fits.Of("weibull", Fits.Example("reactor-pumps"), new FitOptions { Estimator = estimator });
        var block = new RefitBlock { Precise = true, KeepsCounts = true };
        Refitter.Create(fit, new RefitOptions(RefitMode.Seeded, 999, Nested: false), RandomKey.FromSeed(1), cancellation)
            .Draw(fit.Data.Counts(), RandomKey.FromSeed(2).Range(0, 20), block, cancellation);
        for (var refit = 0; refit < block.Count; refit++)
        {
            // Times a hair apart have no ties to merge. Tied spacings are shared, which is another objective.
            var resample = fit.Data.WithCounts(block.Counts(refit).ToArray());
            var apart = resample.Rows.ToArray().SelectMany(row => Enumerable.Range(0, row.Count).Select(copy => row.Left * (1 + (1e-11 * copy))));
            var alone = Fitter.Refit(fit, estimator == Estimator.Mps ? resample : LifetimeData.Complete(apart), SearchEffort.Thorough, cancellation);
            Assert.All(alone.Parameters.Zip(block.ParametersOf(refit)), pair => Fits.AssertNear(pair.First, pair.Second, 1e-4));
            Assert.Equal(alone.LogLikelihood, block.LogLikelihoods[refit], 1e-3);
        }
    }

    [Theory]
    [InlineData("exponential", true)]
    [InlineData("weibull", true)]
    [InlineData("lognormal", true)]
    [InlineData("gumbel", true)]
    [InlineData("pareto", true)]
    [InlineData("gompertz", false)]
    [InlineData("inverse-gaussian", false)]
    [InlineData("birnbaum-saunders", false)]
    public void Only_a_family_of_location_and_scale_in_time_or_its_logarithm_has_a_paper(string name, bool has) =>
        Assert.Equal(has, ModelCatalogue.BuiltIn.Resolve(name).Paper is not null);

    [Fact]
    public void Data_and_models_that_do_not_suit_are_refused()
    {
        static string Refusal(string model, LifetimeData data, Estimator estimator) =>
            Assert.Throws<InputException>(() => Fits.Of(model, data, new FitOptions { Estimator = estimator })).Message;
        var censored = new LifetimeData([Observation.Exact(1), Observation.Exact(2), Observation.RightCensored(3)]);
        Assert.Contains("needs complete data", Refusal("weibull", censored, Estimator.Ad));
        Assert.Contains("probability paper", Refusal("gamma", censored, Estimator.Rrx));
        Assert.Contains("without truncation", Refusal("weibull", Fits.Mixed, Estimator.Rry));
        Assert.Contains("weights have no ranks", Refusal("weibull", censored.WithWeightsTimes(0.3), Estimator.Rry));
        Assert.False(Fits.Of("weibull", LifetimeData.Complete([2, 2, 2]), new FitOptions { Estimator = Estimator.Ls }).HasEstimate);
    }
}

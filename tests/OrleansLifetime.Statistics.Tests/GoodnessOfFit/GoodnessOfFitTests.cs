using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Tests.Fitting;
using OrleansLifetime.Statistics.Tests.Intervals;

namespace OrleansLifetime.Statistics.Tests.GoodnessOfFit;

public class GoodnessOfFitTests
{
    private static readonly Distribution Exponential = ModelCatalogue.BuiltIn.Resolve("exponential").At(("rate", 0.2));

    private static readonly Observation[] Censored =
        [Observation.Exact(1), Observation.RightCensored(2), Observation.Exact(3, 2), Observation.RightCensored(5), Observation.Exact(6), Observation.RightCensored(8)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void With_censoring_the_distances_are_to_the_Kaplan_Meier_curve()
    {
        var distances = EdfStatistics.Of(Exponential, new LifetimeData(Censored));

        // By SciPy's quadrature, up to the last time.
        Assert.Equal([0.30833122, 0.10542784, 0.53241029, double.NaN, double.NaN], distances.ToArray().Select(value => Math.Round(value, 8)));
    }

    [Fact]
    public void Late_entry_is_conditioned_on()
    {
        // The exponential law has no memory, so starting the clock at 4 changes nothing.
        var late = new LifetimeData([.. Censored.Select(row => new Observation(row.Left + 4, row.Right + 4, row.Count, Entry: 4))]);

        Assert.Equal([0.30833122, 0.10542784, 0.53241029], EdfStatistics.Of(Exponential, late).ToArray().Take(3).Select(value => Math.Round(value, 8)));
    }

    [Fact]
    public void Inspections_that_agree_with_the_law_are_at_no_distance()
    {
        var (first, second) = (Exponential.Quantile(0.25), Exponential.Quantile(0.75));
        var data = new LifetimeData([Observation.LeftCensored(first, 10), new Observation(first, second, 20), Observation.RightCensored(second, 10)]);

        Assert.All(EdfStatistics.Of(Exponential, data).ToArray().Take(3), distance => Assert.Equal(0, distance, 1e-6));
    }

    [Fact]
    public void P_values_agree_with_a_simulation_in_NumPy()
    {
        const int Samples = 4000;
        var pValues = Simulated("exponential", Fits.Example("reactor-pumps"), Samples).PValues;

        // Four standard errors: a false alarm once in some five thousand seeds.
        Assert.All(pValues.ToArray().Zip([0.0995, 0.0409, 0.0488]), pair => Assert.Equal(pair.Second, pair.First, 4 * Math.Sqrt(pair.Second * (1 - pair.Second) / Samples)));
    }

    [Fact]
    public void Simulated_samples_without_an_estimate_are_counted()
    {
        var whole = Simulated("weibull", new LifetimeData([Observation.Exact(1), Observation.Exact(4), Observation.RightCensored(5, 12)]), 100);

        Assert.InRange(whole.WithoutEstimate, 2, 30);
        Assert.InRange(whole.PValues.Ks, 0.01, 1);
    }

    [Fact]
    public void Models_are_ranked_weighted_and_tested_against_their_submodels()
    {
        var comparison = Compare(Fits.Example("aarset"), "exponential", "weibull", "modified-weibull");

        // From the log-likelihoods −227.15524, −241.08960 and −241.00182.
        Assert.Equal(["modified-weibull", "exponential", "weibull"], comparison.Fits.Select(fit => fit.Fit.Model.Name));
        Assert.Equal(1, comparison.AkaikeWeights.Sum(), 1e-12);
        Assert.Equal(Math.Exp(241.08960 - 241.00182 - 1), comparison.AkaikeWeights[2] / comparison.AkaikeWeights[1], 1e-4);
        var (regular, onBoundary) = (comparison.Tests.Single(test => test.Alternative == "weibull"), comparison.Tests.Single(test => test.Null == "weibull"));
        Assert.Equal((0.176, 1, 0.675, null), (Math.Round(regular.Statistic, 3), regular.DegreesOfFreedom, Math.Round(regular.PValue, 3), regular.Warning));
        Assert.Contains("boundary", onBoundary.Warning);
    }

    [Fact]
    public void A_model_without_an_estimate_leaves_the_others_standing()
    {
        var comparison = Compare(LifetimeData.Complete([10, 10, 10]), "weibull", "exponential");

        Assert.Equal([FitStatus.Converged, FitStatus.NoMaximum], comparison.Fits.Select(fit => fit.Fit.Status));
        Assert.Equal([1, double.NaN], comparison.AkaikeWeights);
        Assert.Empty(comparison.Tests);
    }

    [Theory]
    [InlineData("(1 - exp(-(x/s)^k))^b", "weibull: { b: 1 }", "weibull", true)]
    [InlineData("(1 - exp(-(x/s)^k))^b", "weibull: { b: 1 }", "exponential", true)]
    [InlineData("1 - exp(-b * log1p((x/s)^k / b))", "weibull: { b: .inf }", "weibull", true)]
    [InlineData("(b^(1 - exp(-(x/s)^k)) - 1) / (b - 1)", "weibull: { b: 1 }", "weibull", true)]
    [InlineData("(1 - exp(-(x/s)^k))^b", "weibull: { b: 2 }", "weibull", false)]
    [InlineData("(1 - exp(-(x/s)^k))^b", "lognormal: { b: 1 }", "lognormal", false)]
    [InlineData("(1 - exp(-(x/s)^k))^b", "gamma: { b: 1 }", "exponential", false)]
    public void A_users_claim_of_a_submodel_gives_a_test_only_if_it_is_true(string cdf, string claim, string other, bool isTrue)
    {
        var catalogue = ModelCatalogue.BuiltIn.With($"name: mine\nparameters: {{ b: positive, k: positive, s: positive }}\ncdf: {cdf}\nsubmodels: {{ {claim} }}");

        var comparison = Compare(catalogue, Fits.Example("glass-fibres"), "mine", other);

        Assert.Equal(isTrue ? (1, 0) : (0, 1), (comparison.Tests.Count, comparison.Warnings.Count));
    }

    [Fact]
    public void Every_built_in_claim_of_a_submodel_is_true()
    {
        var (catalogue, data) = (ModelCatalogue.BuiltIn, Fits.Example("carbon-fibres"));
        foreach (var model in catalogue.Definitions.Where(part => part.Arity < 2).Select(part => catalogue.Resolve(part.IsGenerator ? $"{part.Name}(rayleigh)" : part.Name)))
        {
            Assert.All(model.Reductions.Where(step => step.Part == 0), step => Assert.True(
                new SubmodelClaims(Fits.Of(step.Reduced.Name, data), Cancellation).IsTrue(model, 0, step.Claim, step.Reduced),
                $"{model} to {step.Reduced}"));
        }
    }

    private static SimulatedPValues Simulated(string model, LifetimeData data, int samples) =>
        (Analyses.Request(ModelCatalogue.BuiltIn.Resolve(model), data) with { DistanceSamples = samples }).Run().Simulated!;

    private static Comparison Compare(LifetimeData data, params string[] models) => Compare(ModelCatalogue.BuiltIn, data, models);

    private static Comparison Compare(ModelCatalogue catalogue, LifetimeData data, params string[] models) => Comparison.Of(
        [.. models.Select(model => Analyses.Request(catalogue.Resolve(model), data))], Criterion.All[0], null, new ParallelOptions { CancellationToken = Cancellation });
}

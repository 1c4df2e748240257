using System.Xml.Linq;
using MathNet.Numerics.Distributions;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Tests.Models;

public sealed class LibraryTests
{
    private static readonly Model Exponential = ModelCatalogue.BuiltIn.Resolve("exponential");

    [Fact]
    public void A_distribution_stands_in_for_that_of_MathNet()
    {
        static double[] Describe(IContinuousDistribution law) =>
        [
            law.Mean, law.Variance, law.StdDev, law.Skewness, law.Entropy, law.Median, law.Mode, law.Minimum, law.Maximum,
            law.Density(2), law.DensityLn(2), law.CumulativeDistribution(2), law.Density(-1), law.CumulativeDistribution(-1),
        ];

        var ours = ModelCatalogue.BuiltIn.Resolve("weibull").At(("shape", 1.5), ("scale", 3));
        Assert.Equal(Describe(new Weibull(1.5, 3)), Describe(ours), (a, b) => a == b || Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_seeded_generator_repeats_its_samples()
    {
        var (law, block) = (Exponential.At(("rate", 2)), new double[100]);
        law.RandomSource = new Random(4);
        law.Samples(block);
        law.RandomSource = new Random(4);
        Assert.Equal(block, law.Samples().Take(block.Length));
    }

    [Fact]
    public void A_censored_exponential_fit_is_failures_over_total_time()
    {
        var fit = ModelFit.Of(Exponential, failures: [1, 2, 3, 6], survivors: [8], cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.Equal(0.2, fit.Estimates["rate"], 1e-7);
        Assert.Equal(0.1, fit.StandardErrors["rate"], 1e-6);
        Assert.Equal((4 * Math.Log(0.2)) - 4, fit.LogLikelihood, 1e-10);

        var (lower, upper) = fit.ProfileInterval("rate", cancellation: TestContext.Current.CancellationToken);
        Assert.All([lower, upper], rate => Assert.Equal(3.841459, 2 * (fit.LogLikelihood - (4 * Math.Log(rate)) + (20 * rate)), 1e-3));
    }

    [Fact]
    public void A_fit_says_when_the_data_are_wrong_or_give_no_estimate()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var fit = ModelFit.Of(Exponential, failures: [], survivors: [8, 9], cancellation: cancellation);
        Assert.Equal((FitStatus.NoMaximum, null), (fit.Status, fit.Distribution));
        Assert.Contains("Unit 2", Assert.Throws<InputException>(() => ModelFit.Of(Exponential, [1, -2], cancellation: cancellation)).Message);
        Assert.Contains("Unit 1", Assert.Throws<InputException>(() => ModelFit.OfIntervals(Exponential, [(3, 2)], cancellation: cancellation)).Message);
        Assert.Contains("no times", Assert.Throws<InputException>(() => ModelFit.Of(Exponential, [], cancellation: cancellation)).Message);
    }

    [Fact]
    public void The_package_declares_the_dependencies_of_both_its_assemblies()
    {
        static IEnumerable<string> Named(string file, string element, string attribute) =>
            XDocument.Load(Repository.PathOf($"src/{Path.GetFileNameWithoutExtension(file)}/{file}")).Descendants()
                .Where(node => node.Name.LocalName == element).Select(node => node.Attribute(attribute)!.Value);

        var referenced = new[] { "Numerics", "Statistics" }.SelectMany(name => Named($"OrleansLifetime.{name}.csproj", "PackageReference", "Include"));
        Assert.Equal(referenced.Distinct().Order(), Named("OrleansLifetime.Statistics.nuspec", "dependency", "id").Order());
    }
}

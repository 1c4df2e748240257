using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Tests.Models;

/// <summary>What must hold for every baseline and generator. A new definition joins by being in the catalogue.</summary>
public sealed class FamilyTests
{
    private static readonly double[] Levels = [1e-9, 1e-3, 0.2, 0.5, 0.9, 1 - 1e-6];

    // Laws that end, or in which some units never fail, are held to reference values in WiderLawTests.
    public static TheoryData<string> Families =>
    [
        .. ModelCatalogue.BuiltIn.Definitions
            .Select(part => part.Name + part.Arity switch { 0 => "", 1 => "(weibull)", _ => "(weibull,lognormal)" })
            .Where(name => ModelCatalogue.BuiltIn.Resolve(name) is { HasEnds: false, IsDefective: false }),
    ];

    [Theory]
    [MemberData(nameof(Families))]
    public void The_density_integrates_to_one_and_is_the_slope_of_the_cdf(string name)
    {
        var law = Typical(name);
        var edges = Enumerable.Range(-28, 57).Select(odds => law.Quantile(1 / (1 + Math.Exp(-odds)))).ToList();
        Assert.Equal(1, edges.Zip(edges.Skip(1), (from, to) => GaussLegendreRule.Integrate(law.Density, from, to, 16)).Sum(), 1e-10);
        foreach (var x in Levels[1..^1].Select(law.Quantile))
        {
            var step = 1e-5 * Math.Abs(x);
            Assert.Equal(1, (law.CumulativeDistribution(x + step) - law.CumulativeDistribution(x - step)) / (2 * step) / law.Density(x), 1e-6);
            Assert.Equal(1, law.CumulativeDistribution(x) + law.Survival(x), 1e-14);
            Assert.Equal(1, law.Hazard(x) * law.Survival(x) / law.Density(x), 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Quantiles_invert_the_cdf_by_formula_and_by_search(string name)
    {
        var law = Typical(name);
        var searched = law.Model.Evaluator.QuantilesOfLogOdds(law.Values, Array.ConvertAll(Levels, p => Math.Log(p / (1 - p))));
        foreach (var (p, found) in Levels.Zip(searched))
        {
            var x = law.Model.Evaluator.HasClosedQuantile ? law.Model.Evaluator.ClosedQuantile(law.Values, p) : law.Quantile(p);
            Assert.Equal(Math.Log(p), law.CumulativeDistributionLn(x), 1e-11);
            Assert.Equal(Math.Log(1 - p), law.SurvivalLn(x), 1e-11);
            Assert.Equal(x, found, 1e-11 * Math.Abs(x));
        }

        double[] far = [-900];
        law.QuantilesOfLogSurvival(far, far);
        Assert.Equal(-900, law.SurvivalLn(far[0]), 1e-8);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Samples_follow_the_cdf(string name)
    {
        var (law, sample) = (Typical(name), new double[4000]);
        var random = RandomKey.FromSeed(3).With(name).Open();
        law.Sample(ref random, sample);
        var distance = sample.Order().Select((x, i) => Math.Abs(law.CumulativeDistribution(x) - ((i + 0.5) / sample.Length))).Max();

        // Kolmogorov's bound for a false alarm once in 100,000 families.
        Assert.InRange(distance * Math.Sqrt(sample.Length), 0, 2.47);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Derivatives_match_finite_differences(string name)
    {
        const double Step = 1e-5;
        var law = Typical(name);
        var (model, size) = (law.Model, law.Parameters.Count);

        // Unequal weights keep an error in one function from hiding behind another.
        var jets = Jets.Of(model.LogPdf + (0.6 * model.LogCdf) + (1.7 * model.LogSurvival), model.Variables);
        var formula = CompiledFormula.Compile(jets, model.Variables, [Model.X]);
        double[] At(double x, int moved, double by)
        {
            var results = new double[jets.Length];
            formula.Evaluate([.. law.Parameters.Select((value, i) => i == moved ? value + by : value)], [x], results);
            return results;
        }

        foreach (var (x, i) in Levels.Select(law.Quantile).SelectMany(x => Enumerable.Range(0, size).Select(i => (x, i))))
        {
            var (exact, slopes) = (At(x, i, 0), At(x, i, Step).Zip(At(x, i, -Step), (up, down) => (up - down) / (2 * Step)).ToList());
            Assert.Equal(slopes[0], exact[1 + i], 1e-6 * (1 + Math.Abs(slopes[0])));
            Assert.All(Enumerable.Range(0, size), j => Assert.Equal(slopes[1 + j], exact[1 + size + Triangle.Index(i, j)], 1e-6 * (1 + Math.Abs(slopes[1 + j]))));
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_change_of_unit_is_absorbed_by_the_parameters(string name)
    {
        var law = Typical(name);
        Assert.Equal(name != "chen", law.Model.HasScale);
        var (factor, x) = (law.Model.HasScale ? 3600 : 1, law.Quantile(0.3));
        Assert.Equal(0.3, new Distribution(law.Model, law.Model.Rescale(law.Parameters, Math.Log(factor))).CumulativeDistribution(factor * x), 1e-11);
    }

    [Fact]
    public void Every_declared_submodel_is_reached()
    {
        foreach (var (part, reduction) in ModelCatalogue.BuiltIn.Definitions.SelectMany(part => part.Reductions.Select(reduction => (part, reduction))))
        {
            var whole = Typical(part.IsGenerator ? $"{part.Name}(exponential)" : part.Name);
            var values = whole.Parameters.ToArray();
            foreach (var (parameter, value) in reduction.Fixed)
            {
                values[whole.Model.IndexOf(parameter.Name)] = value == parameter.Lower ? 1e-10 : value;
            }

            var reduced = new Distribution(whole.Model, values);
            var submodel = ModelCatalogue.BuiltIn.Resolve(!part.IsGenerator ? reduction.Name : reduction.Name == Definition.InnerCdf ? "exponential" : $"{reduction.Name}(exponential)");
            Assert.Contains(new Submodel(submodel.Name, reduction.OnBoundary), whole.Model.Submodels);
            Assert.True(Mismatch(reduced, submodel) < 1e-7, $"{reduced} is no {submodel}");
        }
    }

    private static Distribution Typical(string name)
    {
        var model = ModelCatalogue.BuiltIn.Resolve(name);
        return new(model, [.. model.Parameters.Select((parameter, i) => parameter.At(0.8 * Math.Sin(1 + (2.2 * i))))]);
    }

    /// <summary>How far the log odds of the nearest member of a family are from a law's, by Gauss–Newton.</summary>
    private static double Mismatch(Distribution law, Model family)
    {
        var times = Array.ConvertAll([0.05, 0.2, 0.4, 0.6, 0.8, 0.95], law.Quantile);
        Vector<double> Residuals(IEnumerable<double> position)
        {
            var member = new Distribution(family, [.. family.Parameters.Zip(position, (parameter, z) => parameter.At(z))]);
            return CreateVector.Dense(Array.ConvertAll(
                times, x => member.CumulativeDistributionLn(x) - member.SurvivalLn(x) - law.CumulativeDistributionLn(x) + law.SurvivalLn(x)));
        }

        var point = CreateVector.Dense<double>(family.Parameters.Count);
        for (var step = 0; step < 60; step++)
        {
            var here = Residuals(point);
            var slopes = point.Select((_, i) => (Residuals(point.Select((z, j) => i == j ? z + 1e-6 : z)) - here) / 1e-6);
            var move = CreateMatrix.DenseOfColumnVectors(slopes).Solve(here);
            point -= move / Math.Max(1, 3 * move.InfinityNorm());
        }

        return Residuals(point).InfinityNorm();
    }
}

namespace OrleansLifetime.Statistics.Tests.Models;

public sealed class RandomLawTests
{
    private const double Tolerance = 1e-8;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_law_agrees_with_high_precision_arithmetic_in_both_tails(int seed)
    {
        var formula = new RandomLaw(seed);
        var law = formula.Define();
        foreach (var level in (double[])[1e-12, 1e-5, 0.4, 1 - 1e-5, 1 - 1e-12])
        {
            void AssertClose(string what, double expected, double actual, double size) =>
                Assert.True(Math.Abs(actual - expected) <= Tolerance * size, $"{formula}: at level {level} the {what} is {actual}, not {expected}");

            // The kernels that likelihoods use, without the help that a single value gets from integrating the density.
            var (x, logs) = (law.Quantile(level), new double[3]);
            law.Model.Evaluator.Tails(law.Values, [x], logs);

            var cdf = formula.CdfAt(x);
            var (logCdf, logSurvival, logPdf) = (Precise.LogOf(cdf.Value), Precise.LogOf((1 - cdf).Value), Precise.LogOf(cdf.Slope));
            AssertClose("log cdf", logCdf, logs[0], Math.Abs(logCdf));
            AssertClose("log survival", logSurvival, logs[1], Math.Abs(logSurvival));
            AssertClose("log density", logPdf, logs[2], 1 + Math.Abs(logPdf));
            AssertClose("log odds of the quantile", Math.Log(level / (1 - level)), logCdf - logSurvival, 1);
        }
    }
}

using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Profile;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Tests.Fitting;

/// <summary>What must hold for any law on any sample, tried on laws with ridges, edges and spikes, and without bounds.</summary>
public class FlexibleLawTests
{
    private const double Z = 1.959963984540054;

    private const string Definitions = """
        - name: oll
          parameters: { a: positive }
          cdf: G^a / (G^a + S^a)
        - name: burr
          parameters: { c: positive, k: positive, s: positive }
          cdf: 1 - (1 + (x / s)^c)^(-k)
        - name: additive
          parameters: { a: positive, b: positive, g: positive }
          cdf: 1 - exp(-a * x - b * x^g)
        """;

    private static readonly string[] Laws =
    [
        "ew", "nhg", "enh", "burr", "additive", "oll(weibull)", "weibull-extension", "geometric(weibull)",
        "gmw", "kww", "kumaraswamy(loglogistic)", "beta(loglogistic)",
    ];

    private static readonly string[] Samples = ["reactor-pumps", "glass-fibres", "aarset", "seed 1", "seed 2"];

    public static TheoryData<string, string> Cases => new(from law in Laws from sample in Samples select (law, sample));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Cases))]
    public void Limits_lie_around_the_estimate_where_a_fit_of_their_own_has_the_deviance_of_the_level(string law, string sample)
    {
        var fit = Fit(law, Sample(sample));
        foreach (var target in Target.List(fit.Model, fit.Options, ["b10"]))
        {
            var (lower, upper) = LimitsOf(fit, target);
            Assert.InRange(target.Value(fit.Parameters), lower.Value, upper.Value);
            foreach (var limit in ((Limit[])[lower, upper]).Where(limit => limit.Kind == LimitKind.Number && target.ParameterIndex is not null))
            {
                var held = Fit(law, fit.Data, Fits.Fixing(target.Name, limit.Value));
                var deviance = 2 * (fit.LogLikelihood - held.LogLikelihood);
                Assert.True(
                    Math.Abs(deviance - (Z * Z)) < 0.05 || held.IsSpike || held.Peaks[0].Unfinished,
                    $"{target.Name} = {limit.Value} has the deviance {deviance}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_law_and_its_limits_are_the_same_in_any_unit(string law, string sample)
    {
        var factor = sample.Length % 2 == 0 ? 3600 : 1.0 / 24;
        var (fit, scaled) = (Fit(law, Sample(sample)), Fit(law, Sample(sample).Times(factor)));

        // In some units a coefficient such as b in b x^g is beyond the doubles, and the fit must say that it was cut short.
        if (Array.Find([fit, scaled], each => each.Space.NearsOverflow(each.Point)) is { } cutShort)
        {
            Assert.Contains(cutShort.Warnings, warning => warning.Contains("precision of the numbers ran out", StringComparison.Ordinal));
            return;
        }

        Assert.Equal(fit.LogLikelihood, scaled.LogLikelihood + (fit.Data.Summarise().Failures * Math.Log(factor)), 0.02);
        var b10 = Target.Parse("b10", fit.Model);
        Fits.AssertNear(factor * b10.Value(fit.Parameters), b10.Value(scaled.Parameters), 0.01);
        var (limits, scaledLimits) = (LimitsOf(fit, b10), LimitsOf(scaled, b10));
        foreach (var (one, other) in ((Limit, Limit)[])[(limits.Lower, scaledLimits.Lower), (limits.Upper, scaledLimits.Upper)])
        {
            if (one.Kind != LimitKind.Unresolved && other.Kind != LimitKind.Unresolved)
            {
                Fits.AssertNear(factor * one.Value, other.Value, 0.01);
            }
        }
    }

    [Theory]
    [InlineData("ew", "reactor-pumps")]
    [InlineData("burr", "glass-fibres")]
    [InlineData("gmw", "seed 1")]
    [InlineData("kww", "reactor-pumps")]
    public void A_refit_reaches_what_a_fit_of_its_resample_reaches(string law, string sample)
    {
        const int Resamples = 12;
        var (fit, key, block) = (Fit(law, Sample(sample)), RandomKey.FromSeed(3), new RefitBlock { Precise = true, KeepsCounts = true });
        var rows = fit.Data.Rows.ToArray();
        Refitter.Create(fit, new RefitOptions(RefitMode.Seeded, 999, Nested: false), key, Cancellation)
            .Draw([.. rows.Select(row => row.Count)], key.Range(0, Resamples), block, Cancellation);

        Assert.All(Enumerable.Range(0, Resamples), refit =>
        {
            var drawn = rows.Zip(block.Counts(refit).ToArray(), (row, count) => row with { Count = count }).Where(row => row.Count > 0);
            var alone = Fit(law, new LifetimeData([.. drawn.Reverse()]));
            Assert.Equal(alone.IsSpike ? double.NaN : alone.LogLikelihood, block.LogLikelihoods[refit], 0.01);
        });
    }

    // As k → 0 with c k fixed, Burr's law becomes Pareto's from the first failure, whose maximum has a closed form.
    [Fact]
    public void A_side_is_open_where_a_law_with_an_edge_lies_inside_the_region()
    {
        double[] times = [0.57, 0.66, 0.74, 0.81, 0.87, 0.93, 1.02, 1.1, 1.25, 1.4, 1.6, 1.9, 2.4, 3.3, 6.1];
        var index = times.Length / times.Sum(time => Math.Log(time / times[0]));
        var pareto = times.Sum(time => Math.Log(index / time) - (index * Math.Log(time / times[0])));

        var fit = Fit("burr", LifetimeData.Complete(times));

        Assert.InRange(2 * (fit.LogLikelihood - pareto), -1e-3, Z * Z);
        Assert.Equal(new Limit(0, LimitKind.Open), LimitsOf(fit, Target.Parse("k", fit.Model)).Lower);
    }

    // The second term can vanish, which leaves the Weibull law, or form a spike.
    [Theory]
    [InlineData(1)]
    [InlineData(1e4)]
    public void A_plateau_beside_a_spike_is_the_fit_in_any_unit(double factor)
    {
        const string TwoWeibulls = "{ name: two, parameters: { a: positive, b: positive, c: positive, d: positive }, cdf: 1 - exp(-a * x^b - c * x^d) }";
        var data = Fits.Example("carbon-fibres").Times(factor);

        var fit = Fits.Of("two", data, definitions: TwoWeibulls);

        Assert.False(fit.IsSpike);
        Assert.InRange(fit.LogLikelihood - Fits.Of("weibull", data).LogLikelihood, -1e-3, 3);
    }

    private static FitResult Fit(string law, LifetimeData data, FitOptions? options = null) => Fits.Of(law, data, options, definitions: Definitions);

    private static (Limit Lower, Limit Upper) LimitsOf(FitResult fit, Target target)
    {
        var profile = new LikelihoodProfile(fit, target, Cancellation);
        return (profile.LimitAt(-Z), profile.LimitAt(Z));
    }

    /// <summary>An example, or forty Weibull times of which the last quarter or so are censored.</summary>
    private static LifetimeData Sample(string name)
    {
        if (!name.StartsWith("seed", StringComparison.Ordinal))
        {
            return Fits.Example(name);
        }

        var random = RandomKey.FromSeed(0).With(name).Open();
        var times = Enumerable.Range(0, 40).Select(_ => 100 * Math.Pow(-Math.Log(random.NextUniform()), 1 / 1.5));
        return new LifetimeData([.. times.Select(time => time < 125 ? Observation.Exact(time) : Observation.RightCensored(125))]);
    }
}

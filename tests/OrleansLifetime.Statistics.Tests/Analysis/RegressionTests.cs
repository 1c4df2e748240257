using System.Text;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Reading;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Tests.Analysis;

/// <summary>The reference values are those of R 4.2's survreg on the capacitors, or of its optim on the likelihood written out.</summary>
public sealed class RegressionTests
{
    private const string Usual = "time ~ arrhenius(temp) + log(volts)";

    private static readonly string Capacitors = File.ReadAllText(Repository.PathOf("examples/data/capacitors.csv"));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("weibull", Usual, "time:log(volts)", -615.1445791, -2.033433503, 0.2080171956)]
    [InlineData("weibull", "scale ~ arrhenius(temp) + log(volts)", "scale:log(volts)", -615.1445791, -2.033433503, 0.2080171956)]
    [InlineData("lognormal", "time ~ factor(temp) + log(volts)", "time:log(volts)", -617.830627, -1.983286916, 0.2553259245)]
    [InlineData("loglogistic", "time ~ temp * volts", "time:temp:volts", -619.3926839, 0.0006718812486, 0.0004615020545)]
    [InlineData("weibull", "time ~ factor(temp):log(volts)", "time:factor(temp)=125:log(volts)", -615.7409253, -2.272175746, 0.210529849)]
    [InlineData("normal", "mean ~ temp + volts", "mean:volts", -669.2865082, -56.12203288, 7.327160321)]
    [InlineData("normal", "mean ~ I(1e9 + temp) + I(volts / 1e12)", "mean:I(volts/1e12)", -669.2865082, -56.12203288e12, 7.327160321e12)]
    public void Fits_match_survreg(string model, string formula, string coefficient, double logLikelihood, double estimate, double error)
    {
        var fit = Analyse(model, Capacitors, [formula]).Fit;
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.Equal(logLikelihood, fit.LogLikelihood, 1e-6);
        Assert.Equal(1, fit.Parameters[fit.Model.IndexOf(coefficient)] / estimate, 1e-6);
        Assert.Equal(1, fit.StandardErrors()[fit.Model.IndexOf(coefficient)] / error, 1e-5);
    }

    [Fact]
    public void Intervals_and_weights_match_survreg()
    {
        var text = Rewritten("left,right,w", (hours, failed, row) => Math.Floor((hours - 1) / 250) * 250 is var left && failed
            ? $"{left},{left + 250},{NumberText.Exact(1 + (row % 3 / 2.0))}"
            : $"{hours},,{NumberText.Exact(1 + (row % 3 / 2.0))}");
        var fit = Analyse("weibull", text, [Usual], new ReadOptions { Weight = "w" }).Fit;
        Assert.Equal(-261.3485819, fit.LogLikelihood, 1e-6);
        Assert.Equal(-2.156719225, fit.Parameters[^1], 1e-6);
    }

    [Fact]
    public void Late_entry_and_a_second_effect_match_the_likelihood_written_out()
    {
        var late = Analyse("gamma", Rewritten("hours,status,entry", (hours, failed, _) => $"{hours},{(failed ? "failed" : "running")},{Math.Floor(hours / 3)}"), [Usual]).Fit;
        Assert.Equal(-601.9377159, late.LogLikelihood, 1e-6);
        Assert.Equal(-2.186919666, late.Parameters[^1], 1e-4);

        var both = Analyse("weibull", Capacitors, [Usual, "shape ~ temp"]).Fit;
        Assert.Equal(-614.6463625, both.LogLikelihood, 1e-6);
        Assert.Equal(-0.005827027284, both.Parameters[^1], 1e-6);
    }

    /// <summary>For a Weibull, proportional hazards and accelerated life are one model.</summary>
    [Theory]
    [InlineData("time", -2.033433503)]
    [InlineData("hazard", 3.943803314)]
    public void Targets_tests_and_distances_do_not_depend_on_the_form(string what, double coefficient)
    {
        var result = Analyse("weibull", Capacitors, [$"{what} ~ arrhenius(temp) + log(volts)"], method: "log-wald", target: "b10 at volts=16,temp=60");
        var life = result.Targets[^1];
        Assert.Equal(coefficient, result.Fit.Parameters[^1], 1e-6);
        Assert.Equal([34361.53, 19211.80, 61457.79], [life.Estimate, life.Intervals[0].Lower.Value, life.Intervals[0].Upper.Value], (a, b) => Math.Abs(a - b) < 0.1);
        Assert.Equal([130.371618, 66.863317], result.TermTests.Select(test => test.Statistic), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("temp=60,volts=16 lies far outside", StringComparison.Ordinal));

        // The first unit was still running after 3,000 hours at 85 degrees and 25 volts.
        var hazard = Math.Pow(3000 / Math.Exp(-5.9124889 + (0.6647588 * 11604.518 / 358.15) - (2.0334335 * Math.Log(25))), Math.Exp(0.6624198));
        Assert.Equal(hazard, Residuals.Of(result.Fit.Distribution, result.Fit.Data).Rows.ToArray().First(row => row.Kind == ObservationKind.RightCensored).Left, 1e-6);
    }

    [Fact]
    public void Limits_are_refused_where_the_scale_at_zero_would_leave_the_doubles()
    {
        string[] formula = ["time ~ I(volts + 9500)"];
        Assert.Equal(FitStatus.Converged, Analyse("weibull", Capacitors, formula).Fit.Status);
        Assert.Contains("from a usual value", Assert.Throws<InputException>(() => Analyse("weibull", Capacitors, formula, method: "percentile")).Message);
        Assert.Contains("from a usual value", Analyse("weibull", Capacitors, ["time ~ I(volts + 1e6)"]).Fit.Warnings[0]);
    }

    [Fact]
    public void The_mean_at_a_condition_is_not_the_parameter_of_that_name()
    {
        var model = Analyse("normal", Capacitors, ["mean ~ volts"]).Fit.Model;
        Assert.Equal(7 + (2 * 30), Target.List(model, new(), Target.AtEach(["volts=30"], ["mean"], model))[^1].Value([7, 1, 2]), 1e-8);
    }

    /// <summary>The highest line under the log times, on average, passes through the first failures at x = 0 and x = 3.</summary>
    [Fact]
    public void An_end_that_covariates_move_rests_on_the_failures()
    {
        var fit = Analyse("pareto", "time,x\n2,0\n3,0\n5,1\n9,1\n11,2\n16,3\n40,3\n", ["time ~ x"]).Fit;
        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.Equal([2, Math.Log(2)], fit.Parameters[1..], (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void A_law_given_by_its_density_has_the_targets_of_its_closed_form()
    {
        var catalogue = ModelCatalogue.BuiltIn.With("name: mine\nparameters: { k: positive, s: positive }\npdf: k / s * (x / s)^(k - 1) * exp(-(x / s)^k)");
        var model = catalogue.Resolve("mine").With(Analyse("weibull", Capacitors, ["hazard ~ temp"]).Fit.Model.Regression!.Design);
        Assert.Equal(1, Target.Parse("mean at temp=100", model).Value([2, 1, -0.3]) / (Math.Exp(15) * Math.Sqrt(Math.PI) / 2), 1e-8);
    }

    [Theory]
    [InlineData("time,batch\n3,a\n5,a\n9,a\n4,b\n6,b\n11,b\n", "within the cells of the design")]
    [InlineData("time,batch\n3,a\n5,a\n9,a\n4,a\n6,a\n11,a\n7,b\n8,b\n", "So few units have batch=b")]
    public void A_case_bootstrap_warns_of_few_units(string text, string warning) =>
        Assert.Contains(Analyse("exponential", text, ["time ~ batch"], method: "percentile").Warnings, each => each.Contains(warning, StringComparison.Ordinal));

    [Fact]
    public void Profile_limits_match_those_found_with_an_offset()
    {
        var limits = Analyse("weibull", Capacitors, [Usual], method: "profile").Targets[^1].Intervals[0];
        Assert.Equal(-2.459909948, limits.Lower.Value, 1e-4);
        Assert.Equal(-1.630367737, limits.Upper.Value, 1e-4);
    }

    [Fact]
    public void A_category_without_failures_runs_to_its_limit_alone()
    {
        var result = Analyse("weibull", "time,batch\n3,a\n5,a\n9,a\n4,b\n6,b\n11,b\n7+,c\n12+,c\n", ["time ~ batch"], method: "profile");
        Assert.Equal([new("time:batch=c", CourseKind.RunsOff, IsUpper: true, double.PositiveInfinity)], result.Fit.Irregular());
        Assert.Equal((false, true), (result.Targets[^1].Intervals[0].Lower.IsOpen, result.Targets[^1].Intervals[0].Upper.IsOpen));
    }

    [Fact]
    public void Case_resamples_keep_the_cells_and_their_refits_are_their_own_fits()
    {
        var fit = Analyse("weibull", Capacitors, [Usual]).Fit;
        var block = new RefitBlock { Precise = true, KeepsCounts = true };
        Refitter.Create(fit, new RefitOptions(RefitMode.Seeded, 20, Nested: false), RandomKey.FromSeed(1), Cancellation)
            .Draw(fit.Data.Counts(), RandomKey.FromSeed(2).Range(0, 20), block, Cancellation);
        foreach (var refit in Enumerable.Range(0, 20))
        {
            var counts = block.Counts(refit).ToArray();
            Assert.All(counts.Chunk(12), cell => Assert.Equal(12, cell.Sum()));
            Assert.Contains(0, counts);
            Assert.Equal(Fitter.Fit(fit.Model, fit.Data.WithCounts(counts), fit.Options, Cancellation).LogLikelihood, block.LogLikelihoods[refit], 1e-6);
        }
    }

    [Theory]
    [InlineData("time,x\n1,2\n2,\n3,4\n", "time ~ x", "line 3: the covariate 'x' is missing")]
    [InlineData("time,x\n1,2\n2,3O\n3,4\n", "time ~ x", "line 3: '3O' in 'x' is not a finite number")]
    [InlineData("time,x\n1,2\n2,3\n3,-4\n", "time ~ log(x)", "line 4: the term log(x) has no finite value at x=-4")]
    [InlineData("time,x\n1,2\n2,2\n3,2\n", "time ~ x", "x is constant")]
    [InlineData("time,x\n1,2\n2,3\n3,5\n", "time ~ x + I(x + 273.15)", "I(x+273.15) is a linear combination of a constant and x")]
    [InlineData("time,x\n1,a\n2,b\n3,a\n", "time ~ log(x)", "needs numbers")]
    [InlineData("time,x\n1,2\n2,3\n3,5\n", "time ~ x^2", "as in I(x^2)")]
    [InlineData("time,x\n1,2\n2,3\n3,5\n", "time ~ y", "no column 'y'")]
    [InlineData("time,x\n1,2\n2,3\n3,5\n", "rate ~ x", "a parameter of weibull: shape, scale")]
    public void Bad_input_gets_its_cause(string text, string formula, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Analyse("weibull", text, [formula])).Message);

    private static string Rewritten(string header, Func<double, bool, int, string> cells) => string.Join(
        '\n',
        Capacitors.Trim().Split('\n').Skip(1).Select(line => line.Split(','))
            .Select((row, i) => $"{row[0]},{row[1]},{cells(YamlValue.ParseNumber(row[2]), row[3] == "failed", i)}")
            .Prepend($"temp,volts,{header}"));

    private static AnalysisResult Analyse(string name, string text, string[] regress, ReadOptions? options = null, string method = "wald", string? target = null)
    {
        var formulas = RegressionFormula.Parse(regress);
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(text));
        var data = DataReader.Read(stream, "data", (options ?? new()) with { Covariates = RegressionFormula.ColumnsOf(formulas) }).Groups[0].Data;
        var model = ModelCatalogue.BuiltIn.Resolve(name).With(new Design(formulas, data.Covariates!));
        var wanted = new IntervalOptions(Target.List(model, new(), target is null ? [] : [target]), [IntervalMethod.Named(method)!]);
        return new Analyser(null, Cancellation).Run(new(model, data, new(), wanted, RandomKey.FromSeed(1)) { WithTermTests = true });
    }
}

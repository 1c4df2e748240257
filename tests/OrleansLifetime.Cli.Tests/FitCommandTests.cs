using System.Text.Json;

namespace OrleansLifetime.Cli.Tests;

public class FitCommandTests
{
    private const string Pumps = "examples/data/reactor-pumps.csv";

    [Theory]
    [InlineData("normal", "0", true)]
    [InlineData("normal", "1e-300", false)]
    [InlineData("weibull", "0", false)]
    public void A_model_on_the_real_line_is_warned_that_zero_is_open(string model, string left, bool warns) =>
        Assert.Equal(warns, Lifetime.Run(["fit", "-", "--model", model], input: $"left,right\n1,1\n3,3\n{left},4\n").Error.Contains("read as none", StringComparison.Ordinal));

    [Fact]
    public void The_laws_mean_is_told_from_a_parameter_named_mean()
    {
        string[] arguments = ["fit", "-", "--model", "exponentiated(normal)", "--fix", "power=2", "--target", "mean,mttf", "--format", "json"];

        var outcome = Lifetime.Run(arguments, input: "3\n5\n8\n13\n21\n34\n");

        // The larger of two normal values has the mean μ + σ/√π.
        var (estimates, target) = (outcome.Json.GetProperty("estimates"), outcome.Json.GetProperty("targets")[0]);
        var expected = estimates.GetProperty("mean").GetDouble() + (estimates.GetProperty("sd").GetDouble() / Math.Sqrt(Math.PI));
        Assert.Equal("mttf", target.GetProperty("target").GetString());
        Assert.Equal(expected, target.GetProperty("estimate").GetDouble(), 1e-6);
        Assert.Contains("ask for mttf", outcome.Error);
    }

    [Fact]
    public void A_fit_has_profile_intervals_unless_told_otherwise()
    {
        var fit = Lifetime.Run(["fit", "-", "--model", "weibull", "--target", "b10", "--level", "0.8", "--format", "json"], "left,right,count\n1.6,1.6,1\n1.8,1.8,1\n1.9,1.9,1\n2,,5\n").Json;

        Assert.Equal("converged", fit.GetProperty("status").GetString());
        Assert.Equal(5, fit.GetProperty("data").GetProperty("rightCensored").GetInt32());
        Assert.Equal(9.090839, fit.GetProperty("estimates").GetProperty("shape").GetDouble(), 1e-5);
        Assert.Equal(JsonValueKind.Null, fit.GetProperty("goodnessOfFit").GetProperty("wStar").ValueKind);
        var b10 = fit.GetProperty("intervals")[2];
        Assert.Equal(("quantile(0.1)", "profile"), (b10.GetProperty("target").GetString(), b10.GetProperty("method").GetString()));
        Assert.Equal(1.35785, b10.GetProperty("lower").GetDouble(), 1e-5);
    }

    [Fact]
    public void Without_an_estimate_the_reason_is_given_and_the_exit_code_is_three()
    {
        var outcome = Lifetime.Run(["fit", "-", "--model", "weibull", "--format", "json"], "time\n10\n10\n10\n");

        Assert.Equal((3, "no-maximum"), (outcome.ExitCode, outcome.Json.GetProperty("status").GetString()));
        Assert.Contains("tied", outcome.Error);
    }

    [Fact]
    public void A_fit_with_only_a_spike_gets_no_limits()
    {
        const string Times = "time\n1.287\n0.196\n1.221\n0.775\n0.734\n1.87\n0.102\n1.853\n";
        var outcome = Lifetime.Run(["fit", "-", "--model", "kumaraswamy(loglogistic)", "--interval", "wald,profile,percentile", "--format", "json"], Times);

        Assert.Equal((0, "boundary"), (outcome.ExitCode, outcome.Json.GetProperty("status").GetString()));
        Assert.Contains("no regular maximum", outcome.Error);
        Assert.All(outcome.Json.GetProperty("intervals").EnumerateArray(), interval =>
            Assert.Equal((JsonValueKind.Null, JsonValueKind.Null), (interval.GetProperty("lower").ValueKind, interval.GetProperty("upper").ValueKind)));
    }

    [Fact]
    public void Groups_are_fitted_apart_and_tested_for_one_law()
    {
        var json = Lifetime.Run(["fit", "-", "--model", "exponential", "--group", "line", "--format", "json"], "line,time\nA,1\nB,6\nA,3\nB,10\n").Json;

        Assert.Equal([0.5, 0.125], json.GetProperty("groups").EnumerateArray().Select(group => Math.Round(group.GetProperty("estimates").GetProperty("rate").GetDouble(), 9)));
        Assert.Equal(2 * ((4 * Math.Log(5)) - (2 * Math.Log(2 * 8))), json.GetProperty("likelihoodRatioTests")[0].GetProperty("statistic").GetDouble(), 1e-9);
    }

    [Theory]
    [InlineData("--level=95", "between 0 and 1")]
    [InlineData("--interval=profil", "profile")]
    [InlineData("--fix=shape=-1", "shape > 0")]
    [InlineData("--outer=99", "no bootstrap interval")]
    [InlineData("--interval=calibrated-profile --outer=18", "at least 19")]
    [InlineData("--interval=calibrated-profile --resample=cases", "no bootstrap interval")]
    [InlineData("--interval=calibrated-profile --estimator=mps", "the estimator mle")]
    public void A_wrong_option_is_refused_with_a_next_step(string option, string hint)
    {
        var outcome = Lifetime.Run(["fit", Pumps, "--model", "weibull", .. option.Split(' ')]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(hint, outcome.Error);
    }

    [Fact]
    public void The_application_of_the_NHG_paper_is_one_command()
    {
        var fits = Lifetime.Json("compare", Pumps, "--model-list", "examples/applications/nhg.txt", "--gof-bootstrap", "19").GetProperty("fits").EnumerateArray().ToList();

        Assert.Equal(
            [("nh", 68.28), ("geometric(nh)", 69.26), ("exponentiated(nh)", 69.46)],
            fits.Select(fit => (fit.GetProperty("model").GetString(), Math.Round(fit.GetProperty("goodnessOfFit").GetProperty("aic").GetDouble(), 2))));
        Assert.All(fits, fit => Assert.InRange(fit.GetProperty("pValues").GetProperty("ks").GetDouble(), 0.05, 1));
    }

    [Fact]
    public void Negative_data_are_compared_on_the_models_that_allow_them()
    {
        var outcome = Lifetime.Run(["compare", "-", "--table", "ranking", "--format", "csv"], "time\n-1.2\n0.3\n0.9\n2.5\n-0.4\n");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Equal(["gumbel", "normal"], outcome.Output.Trim().Split('\n').Skip(1).Select(line => line.Split(',')[1]).Order());
    }
}

namespace OrleansLifetime.Cli.Tests;

public sealed class EstimatorCommandTests
{
    private const string Fibres = "examples/data/carbon-fibres.csv";

    [Fact]
    public void Several_estimators_give_a_list_of_the_fits_that_each_gives_alone()
    {
        var fits = Lifetime.Json("fit", Fibres, "--model=weibull", "--estimator=mle,rry", "--outer=99").GetProperty("fits");
        var alone = Lifetime.Json("fit", Fibres, "--model=weibull", "--estimator=rry", "--outer=99");
        Assert.Equal("profile", fits[0].GetProperty("intervals")[0].GetProperty("method").GetString());
        Assert.True(System.Text.Json.JsonElement.DeepEquals(alone, fits[1]));
    }

    [Fact]
    public void A_row_with_a_fixed_value_is_tested_against_its_model()
    {
        var comparison = Lifetime.Json("compare", Fibres, "--model=weibull[shape=1],weibull,exponential");
        var tests = comparison.GetProperty("likelihoodRatioTests").EnumerateArray().ToList();
        Assert.Equal(["exponential", "weibull[shape=1]"], tests.Select(test => test.GetProperty("null").GetString()));
        Assert.Equal(tests[0].GetProperty("statistic").GetDouble(), tests[1].GetProperty("statistic").GetDouble(), 1e-8);
    }

    /// <summary>A gamma's second moment is shape (shape + 1) scale².</summary>
    [Fact]
    public void The_table_of_moments_has_a_row_for_each_setting()
    {
        var rows = Lifetime.Json("model", "moments", "gamma", "--grid=shape=1,3", "--grid=scale=1,2").GetProperty("rows").EnumerateArray();
        Assert.Equal([2, 8, 12, 48], rows.Select(row => Math.Round(row.GetProperty("rawMoments")[1].GetDouble(), 7)));
    }

    [Fact]
    public void A_study_of_estimators_has_ranks_rows_and_figures()
    {
        var folder = Directory.CreateTempSubdirectory("lifetime-");
        var (file, state, plots) = (Path.Combine(folder.FullName, "s.yaml"), $"--state={folder.FullName}/state", Path.Combine(folder.FullName, "plots"));
        File.WriteAllText(file, "model: exponential\ntruth: { rate: 1 }\nsampleSizes: [10, 20]\nreplicas: 30\nestimators: [mle, cvm]\nintervals: [wald]");
        var result = Lifetime.Json("study", "run", file, state, $"--plots={plots}");
        var id = result.GetProperty("id").GetString()!;
        Assert.Equal(2 * 3 * (1 + 2), result.GetProperty("rankSums").EnumerateObject().Sum(each => each.Value.GetDouble()));
        Assert.True(File.Exists(Path.Combine(plots, "rmse-rate.svg")));
        Assert.Contains("Sums of the ranks", Lifetime.Run("study", "results", id, state, "--format=latex").Output);
        Assert.Equal(60, Lifetime.Run("study", "results", id, state, "--rows").Output.Split('\n').Count(line => line.EndsWith(",cvm", StringComparison.Ordinal)));
        Assert.Equal("cvm", Lifetime.Json("study", "replay", id, "0", "3", state, "--estimator=cvm").GetProperty("estimator").GetString());
        folder.Delete(recursive: true);
    }
}

using OrleansLifetime.Contracts;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Cli.Tests;

public sealed class RegressionCommandTests
{
    private const string Capacitors = "examples/data/capacitors.csv", Regress = "--regress=time ~ arrhenius(temp) + log(volts)";

    /// <summary>B10 and the log-likelihoods are those of R's survreg.</summary>
    [Fact]
    public void A_target_names_its_condition_and_every_figure_is_drawn()
    {
        var folder = Directory.CreateTempSubdirectory("lifetime-");
        var fit = Lifetime.Json("fit", Capacitors, "--model=weibull", Regress, "--target=b10", "--at=temp=60,volts=16", $"--plots={folder.FullName}");
        var (target, figures) = (fit.GetProperty("targets")[0], folder.GetFiles().Select(file => file.Name).ToHashSet());
        folder.Delete(recursive: true);
        Assert.Equal(("quantile(0.1)", 60), (target.GetProperty("target").GetString(), target.GetProperty("at").GetProperty("temp").GetInt32()));
        Assert.Equal(34361.53, target.GetProperty("estimate").GetDouble(), 0.1);
        Assert.Equal(Math.Exp(-2.033433503), fit.GetProperty("coefficients")[1].GetProperty("ratio").GetDouble(), 1e-7);
        Assert.Superset(new HashSet<string> { "probability-plot.svg", "life-temp.svg", "life-volts.svg", "residuals.svg" }, figures);
    }

    [Fact]
    public void Laws_are_compared_under_one_regression()
    {
        var comparison = Lifetime.Json("compare", Capacitors, "--model=exponential,weibull", Regress);
        Assert.Equal(-615.1445791, comparison.GetProperty("fits")[0].GetProperty("logLikelihood").GetDouble(), 1e-6);
        Assert.Equal(1, comparison.GetProperty("likelihoodRatioTests")[0].GetProperty("degreesOfFreedom").GetInt32());
    }

    [Fact]
    public void A_row_is_dropped_only_on_request_and_a_labels_coefficient_can_be_fixed()
    {
        const string Text = "time,batch\n3,none\n5,none\n9,NA\n4,b\n8,b\n";
        string[] arguments = ["fit", "-", "--model=exponential", "--regress=time ~ batch", "--fix=time:batch=b=0", "--format=json"];
        Assert.Contains("line 4", Lifetime.Run(arguments, Text).Error);
        var fit = Lifetime.Run([.. arguments, "--drop-missing"], Text).Json;
        Assert.Equal(4.0 / 20, fit.GetProperty("estimates").GetProperty("rate").GetDouble(), 1e-8);
        Assert.Contains("Left out 1 row", fit.GetProperty("warnings")[0].GetString());
    }

    [Fact]
    public void A_job_carries_its_covariates_and_gives_the_same_bits()
    {
        var formulas = RegressionFormula.Parse(["hazard ~ factor(temp) + volts"]);
        var data = DataReader.Read(Repository.PathOf(Capacitors), new ReadOptions { Covariates = RegressionFormula.ColumnsOf(formulas) }).Groups[0].Data;
        var model = ModelCatalogue.BuiltIn.Resolve("weibull").With(new Design(formulas, data.Covariates!));
        var wanted = new IntervalOptions(Target.List(model, new(), ["mean at temp=85,volts=20"]), [IntervalMethod.Named("percentile")!])
        {
            Bootstrap = new BootstrapOptions { Outer = 39 },
        };
        var request = new AnalysisRequest(model, data, new(), wanted, RandomKey.FromSeed(1)) { DistanceSamples = 19 };
        var cancellation = TestContext.Current.CancellationToken;
        byte[][] Elsewhere(AnalysisRequest sent, Simulation simulation) =>
            [BatchJob.Parse(BatchJob.Write(sent, simulation)).Open(cancellation).Run(0, simulation.Count, cancellation)];
        var (here, there) = (new Analyser(null, cancellation).Run(request), new Analyser(Elsewhere, cancellation).Run(request));
        Assert.Equal(here.Bootstrap!.ToBytes(), there.Bootstrap!.ToBytes());
        Assert.Equal(here.Simulated, there.Simulated);
    }
}

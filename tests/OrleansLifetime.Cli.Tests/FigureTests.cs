using System.Globalization;
using System.Xml.Linq;
using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Profile;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Cli.Tests;

public sealed class FigureTests
{
    [Fact]
    public void A_model_is_drawn_at_each_setting()
    {
        var figures = Plots("model summary weibull --param shape=0.5,scale=2 --also shape=3");

        Assert.Equal(["density", "hazard", "survival"], figures.Keys);
        Assert.All(figures.Values, texts => Assert.Superset(new HashSet<string> { "x", "shape = 0.5", "shape = 3" }, texts));
    }

    [Fact]
    public void A_fit_has_every_figure()
    {
        var figures = Plots("fit examples/data/reactor-pumps.csv --model weibull --interval profile,percentile --outer 199");

        Assert.Equal(["bootstrap-scale", "bootstrap-shape", "cdf", "density", "hazard", "pp", "profile-scale", "profile-shape", "qq", "survival", "weibull-plot"], figures.Keys);
        Assert.Contains("95% band", figures["weibull-plot"]);
        Assert.Contains("percentile", figures["bootstrap-shape"]);
    }

    [Fact]
    public void A_calibrated_profile_is_drawn_with_its_threshold()
    {
        var figures = Plots("fit examples/data/reactor-pumps.csv --model weibull --interval calibrated-profile --outer 99");

        Assert.Superset(new HashSet<string> { "Profile", "Calibrated threshold", "95% χ² cut-off", "Limits" }, figures["profile-shape"]);
    }

    [Fact]
    public void A_study_has_every_figure()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("study.yaml", "name: rates\nmodel: exponential\ntruth: { rate: 2 }\nsampleSizes: [10, 40]\nreplicas: 50\nintervals: [wald]\n");

        var figures = Plots("study run", scratch.PathOf("study.yaml"), "--state", scratch.PathOf("state"));

        Assert.Equal(["bias-rate", "coverage-rate", "cv", "standard-errors-rate", "zip-rate-wald"], figures.Keys);
        Assert.Superset(new HashSet<string> { "10", "40", "wald", "Nominal 95%" }, figures["coverage-rate"]);
    }

    [Theory]
    [InlineData("exponential", "time\n5\n")]
    [InlineData("weibull", "time\n1e-200\n3e-200\n4e-200\n9e-200\n")]
    [InlineData("weibull", "time\n1e-5\n1\n1e5\n1e12\n")]
    [InlineData("normal", "time\n-3\n0\n1\n2+\n")]
    [InlineData("weibull", "entry,time\n1,2\n1,4\n2,3\n2.5,9+\n")]
    [InlineData("lognormal", "left,right,count\n,10,2\n10,,8\n,20,7\n20,,3\n")]
    public void Awkward_samples_are_drawn_with_finite_coordinates(string model, string text)
    {
        var data = DataReader.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), "data").Groups[0];
        var fit = Fit(model, data.Data);
        var request = new AnalysisRequest(fit.Model, data.Data, fit.Options, new IntervalOptions(Target.Parameters(fit.Model), []), default) { WithCurves = true };
        var result = new Analyser(null, TestContext.Current.CancellationToken).Conclude(request, fit);

        var drawings = Drawing.Of([.. FitFigures.Of([result]), .. Reports.Data.DataFigures.Of([new Description(data)])]);

        Assert.InRange(drawings.Count, 7, 12);
        Assert.All(drawings, drawing => Assert.DoesNotMatch("NaN|Infinity", drawing.Svg));
    }

    [Fact]
    public void The_profile_of_an_exponential_rate_is_its_closed_form()
    {
        var fit = Fit("exponential", LifetimeData.Complete([1, 2, 3, 10]));

        var curve = ProfileCurve.Trace(fit, Target.Parameters(fit.Model)[0], 6, TestContext.Current.CancellationToken);

        Assert.True(curve.Count > 20 && curve[0].Deviance > 6 && curve[^1].Deviance > 6);
        Assert.All(curve, point => Assert.Equal(8 * ((4 * point.Value) - 1 - Math.Log(4 * point.Value)), point.Deviance, 1e-6));
    }

    [Fact]
    public void Points_land_where_the_axis_labels_say()
    {
        var chart = new Chart(Scale.Logarithmic("t") with { From = 0.5, To = 2000 }, Scale.Share("p")).Points(null, [(100, 0.5)], Pen.Data);

        var svg = XElement.Parse(chart.ToSvg("test", "f"));

        var label = svg.Descendants().Single(element => element.Name.LocalName == "text" && element.Value == "100").Attribute("transform")!.Value;
        var centre = (double)svg.Descendants().Single(element => element.Name.LocalName == "ellipse").Attribute("cx")!;
        Assert.Equal(double.Parse(label.Split('(', ',')[1], CultureInfo.InvariantCulture), centre, 0.01);
    }

    private static FitResult Fit(string model, LifetimeData data) => Fitter.Fit(ModelCatalogue.BuiltIn.Resolve(model), data, new FitOptions(), TestContext.Current.CancellationToken);

    /// <summary>The texts in each figure that a command draws, by file name.</summary>
    private static SortedDictionary<string, HashSet<string>> Plots(string words, params string[] more)
    {
        using var scratch = new ScratchFolder();
        var outcome = Lifetime.Run([.. words.Split(' '), .. more, "--plots", scratch.Root]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return new(
            Directory.GetFiles(scratch.Root).ToDictionary(
                path => Path.GetFileNameWithoutExtension(path),
                path => XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value).ToHashSet()),
            StringComparer.Ordinal);
    }
}

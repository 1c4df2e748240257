using System.Text.Json;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Tests.Intervals;

namespace OrleansLifetime.Statistics.Tests.Fitting;

/// <summary>The papers' models on their data, against maxima found independently with SciPy, mpmath and R.</summary>
public class PublishedFitTests
{
    private static readonly Dictionary<(string Model, string Data), JsonElement> References = File
        .ReadLines(Repository.PathOf("tests/OrleansLifetime.Statistics.Tests/Fitting/reference-fits.jsonl"))
        .Select(line => JsonElement.Parse(line))
        .ToDictionary(fit => (fit.GetProperty("model").GetString()!, fit.GetProperty("data").GetString()!));

    public static TheoryData<string, string> Regular => Cases(regular: true);

    public static TheoryData<string, string> Irregular => Cases(regular: false);

    [Theory]
    [MemberData(nameof(Regular))]
    public void A_regular_maximum_is_found_with_its_errors_and_statistics(string model, string data)
    {
        var (wanted, fit) = (References[(model, data)], Fits.Of(model, Fits.Example(data)));

        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.False(fit.IsUnbounded);
        Assert.Equal(wanted.GetProperty("logLikelihood").GetDouble(), fit.LogLikelihood, 1e-5);
        foreach (var error in wanted.GetProperty("standardErrors").EnumerateObject())
        {
            Assert.Equal(wanted.GetProperty("estimates").GetProperty(error.Name).GetDouble(), fit.Estimate(error.Name), 1e-3 * error.Value.GetDouble());
            Fits.AssertNear(error.Value.GetDouble(), fit.Error(error.Name), 5e-3);
        }

        var assessed = fit.Assessed();
        Assert.All(Criterion.All, criterion => Assert.Equal(wanted.GetProperty("goodnessOfFit").GetProperty(criterion.Name).GetDouble(), criterion.Of(assessed), 5e-4));
    }

    [Theory]
    [MemberData(nameof(Irregular))]
    public void A_ridge_or_a_spike_is_never_called_a_maximum(string model, string data)
    {
        var (wanted, fit) = (References[(model, data)], Fits.Of(model, Fits.Example(data)));

        Assert.True(fit.LogLikelihood > wanted.GetProperty("logLikelihood").GetDouble() - 1e-3, $"It stopped at {fit.LogLikelihood}.");
        Assert.Equal(fit.Data.Rows.ToArray().Sum(row => fit.Distribution.DensityLn(row.Left)), fit.LogLikelihood, 1e-3);
        Assert.All(fit.Model.Parameters.Zip(fit.Parameters), each => Assert.True(each.First.Allows(each.Second)));
        Assert.Equal(wanted.GetProperty("kind").GetString() == "unbounded", fit.IsUnbounded);
        if (fit.Status == FitStatus.Converged)
        {
            Assert.Contains(wanted.GetProperty("localMaxima").EnumerateArray(), peak => Math.Abs(peak.GetDouble() - fit.LogLikelihood) < 1e-3);
        }
        else
        {
            Assert.NotEmpty(fit.Warnings);
        }
    }

    [Fact]
    public void The_other_local_maxima_are_listed()
    {
        var others = Fits.Of("nmw", Fits.Example("aarset")).OtherMaxima.Where(peak => peak.Status == FitStatus.Converged).Take(2);

        Assert.Equal([-212.1117, -213.0078], others.Select(peak => Math.Round(peak.Value, 4)));
    }

    private static TheoryData<string, string> Cases(bool regular) =>
        [.. References.Where(each => each.Value.GetProperty("kind").GetString() == "interior" == regular).Select(each => each.Key)];
}

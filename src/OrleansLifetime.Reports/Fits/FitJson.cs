using System.Text.Json.Serialization;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;
using OrleansLifetime.Statistics.Studies;
using Numbers = System.Collections.Generic.Dictionary<string, double>;

namespace OrleansLifetime.Reports.Fits;

/// <summary>The JSON of one fit. Scripts rely on these names, so fields are only ever added.</summary>
internal sealed class FitJson(AnalysisResult result, IReadOnlyList<string>? fileWarnings = null)
{
    public const JsonIgnoreCondition IfAny = JsonIgnoreCondition.WhenWritingNull;

    private readonly FitResult fit = result.Fit;

    [JsonIgnore(Condition = IfAny)]
    public string? Group { get; init; }

    public string Model => fit.Model.Name;

    [JsonIgnore(Condition = IfAny)]
    public IEnumerable<string>? Regress => fit.Model.Regression?.Design.Formulas.Select(formula => formula.Text);

    public DataSummary Data => result.Data;

    public Estimator Estimator => fit.Options.Estimator;

    public FitStatus Status => fit.Status;

    public double LogLikelihood => fit.LogLikelihood;

    public int FreeParameters => fit.FreeParameters;

    public Numbers Estimates => fit.HasEstimate ? ByParameter(fit.Parameters) : [];

    public Numbers StandardErrors => fit.HasEstimate ? ByParameter(fit.StandardErrors()) : [];

    public IEnumerable<string> Fixed => fit.Options.Fixed.Keys;

    public IEnumerable<LimitJson> Limits => fit.Irregular().Select(each =>
        new LimitJson(each.Parameter, each.Kind, each.Kind is CourseKind.Flat or CourseKind.MeetsData ? null : each.IsUpper ? "upper" : "lower", each.Limit));

    public Dictionary<string, Numbers>? Covariance => ByFreeParameters(fit.HasEstimate ? fit.Covariance() : null);

    public Dictionary<string, Numbers>? Information => ByFreeParameters(fit.ObservedInformation());

    public bool Unbounded => fit.IsUnbounded;

    public IEnumerable<MaximumJson> OtherMaxima => fit.OtherMaxima.Select(peak => new MaximumJson(
        peak.Status,
        Estimator == Estimator.Mle ? peak.Value : null,
        Estimator == Estimator.Mps ? peak.Value : null,
        ByParameter(fit.Space.ToParameters(peak.Point))));

    public Numbers GoodnessOfFit => Criterion.All.ToDictionary(criterion => criterion.Name, criterion => criterion.Of(result));

    [JsonIgnore(Condition = IfAny)]
    public Numbers? PValues => result.Simulated is { } simulated
        ? Criterion.Distances.Select(criterion => criterion.Name).Zip(simulated.PValues.ToArray()).ToDictionary()
        : null;

    [JsonIgnore(Condition = IfAny)]
    public object? GofBootstrap => result.Simulated is { } simulated ? new { simulated.Samples, simulated.WithoutEstimate } : null;

    [JsonIgnore(Condition = IfAny)]
    public object? Bootstrap => result.Bootstrap is not { Refits: var refits, Spikes: var spikes } ? null : new
    {
        refits.Refits,
        refits.WithoutEstimate,
        Spikes = spikes,
        Audit = new AuditSummary(refits.Audited, refits.Improved),
        StandardErrors = result.Estimates.ToDictionary(each => each.Target.Name, each => each.Result.BootstrapSe),
    };

    [JsonIgnore(Condition = IfAny)]
    public object? Calibration => result.Calibration is not { } tally ? null : new
    {
        result.Request.Intervals.Bootstrap.Outer,
        Samples = tally.Refits,
        LeftOut = tally.WithoutEstimate,
        Audit = new AuditSummary(tally.Audited, tally.Improved),
    };

    [JsonIgnore(Condition = IfAny)]
    public IEnumerable<CoefficientRow>? Coefficients => fit.Model.Regression is null ? null : CoefficientRow.Of(result);

    [JsonIgnore(Condition = IfAny)]
    public IReadOnlyList<LikelihoodRatioTest>? TermTests => result.TermTests is [] ? null : result.TermTests;

    public IEnumerable<TargetJson> Targets => result.Estimates
        .Where(each => each.Target.ParameterIndex is null)
        .Select(each => new TargetJson(each.Target.Quantity, each.Target.At?.Named, each.Result.Estimate, each.Result.WaldSe));

    public IEnumerable<IntervalJson> Intervals => result.Intervals.Select(row => new IntervalJson(
        row.Target.Quantity, row.Target.At?.Named, row.Method.Name,
        result.Request.Intervals.Level,
        result.Request.Intervals.Side,
        row.Estimate,
        row.Interval.Lower.Value,
        row.Interval.Upper.Value,
        row.Interval.Lower.IsOpen,
        row.Interval.Upper.IsOpen,
        FitText.UnresolvedSides(row.Interval),
        row.Interval.Tested?.Gaps,
        FitText.NoteOn(row.Interval)));

    public IReadOnlyList<string> Warnings => [.. fileWarnings ?? [], .. result.Warnings];

    [JsonIgnore(Condition = IfAny)]
    public double? AkaikeWeight { get; init; }

    /// <summary>That of one estimator, or a list of them under "fits".</summary>
    public static object Of(DataSet data, IReadOnlyList<GroupFits> fits) => fits is [var only]
        ? Of(data, only.Groups, only.CommonLaw)
        : new { Fits = fits.Select(each => Of(data, each.Groups, each.CommonLaw)) };

    /// <summary>One object for a file with no groups, and otherwise a list of them under "groups".</summary>
    public static object Of(DataSet data, IReadOnlyList<AnalysisResult> groups, LikelihoodRatioTest? commonLaw) =>
        groups is [{ Request.Group: null } only]
        ? new FitJson(only, data.Warnings)
        : new
        {
            Groups = groups.Select(group => new FitJson(group, data.Warnings) { Group = group.Request.Group }),
            LikelihoodRatioTests = new[] { commonLaw }.OfType<LikelihoodRatioTest>(),
        };

    /// <inheritdoc cref="Of(DataSet, IReadOnlyList{AnalysisResult}, LikelihoodRatioTest)"/>
    public static object Of(DataSet data, IReadOnlyList<Comparison> groups)
    {
        ComparisonJson[] all = [.. groups.Select(each => new ComparisonJson(
            each.Fits[0].Request.Group,
            each.Rank.Name,
            each.Fits.Zip(each.AkaikeWeights, (ranked, weight) => new FitJson(ranked) { AkaikeWeight = weight }),
            each.Tests,
            [.. data.Warnings, .. each.Warnings]))];
        return all is [{ Group: null } only] ? only : new { Groups = all };
    }

    private Numbers ByParameter(double[] values) => fit.Model.Parameters.Select(parameter => parameter.Name).Zip(values).ToDictionary();

    private Dictionary<string, Numbers>? ByFreeParameters(double[][]? rows)
    {
        var names = fit.Space.Coordinates.Select(coordinate => coordinate.Parameter.Name);
        return rows is null ? null : names.Zip(rows.Select(row => names.Zip(row).ToDictionary())).ToDictionary();
    }

    internal sealed record LimitJson(string Parameter, CourseKind Kind, string? Side, double Limit);

    internal sealed record MaximumJson(
        FitStatus Status,
        [property: JsonIgnore(Condition = IfAny)] double? LogLikelihood,
        [property: JsonIgnore(Condition = IfAny)] double? LogSpacings,
        Numbers Estimates);

    internal sealed record TargetJson(
        string Target, [property: JsonIgnore(Condition = IfAny)] IReadOnlyDictionary<string, object>? At, double Estimate, double StandardError);

    internal sealed record IntervalJson(
        string Target, [property: JsonIgnore(Condition = IfAny)] IReadOnlyDictionary<string, object>? At, string Method,
        double Level,
        Side Side,
        double Estimate,
        double Lower,
        double Upper,
        bool LowerOpen,
        bool UpperOpen,
        IEnumerable<string> Unresolved,
        [property: JsonIgnore(Condition = IfAny)] Gap[]? Gaps,
        [property: JsonIgnore(Condition = IfAny)] string? Note);

    internal sealed record ComparisonJson(
        [property: JsonIgnore(Condition = IfAny)] string? Group,
        string Rank,
        IEnumerable<FitJson> Fits,
        IEnumerable<LikelihoodRatioTest> LikelihoodRatioTests,
        IEnumerable<string> Warnings);
}

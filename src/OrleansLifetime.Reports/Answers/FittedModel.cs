using System.Text.Json.Serialization;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;
using OrleansLifetime.Statistics.Studies;
using Numbers = System.Collections.Generic.IReadOnlyDictionary<string, double>;

namespace OrleansLifetime;

/// <summary>
/// One model fitted to one sample. It is also the JSON of a fit, so its members are only ever added to.
/// A number that does not exist is NaN; JSON has null for that and for infinity.
/// </summary>
public sealed class FittedModel
{
    private readonly AnalysisResult result;
    private readonly FitResult fit;
    private readonly IReadOnlyList<string> fileWarnings;

    internal FittedModel(AnalysisResult result, IReadOnlyList<string> fileWarnings) =>
        (this.result, fit, this.fileWarnings) = (result, result.Fit, fileWarnings);

    /// <summary>The sample's name in a file with groups. In a comparison, its <see cref="RankedModels"/> has that.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public string? Group { get; internal init; }

    /// <summary>The model's name.</summary>
    public string Model => fit.Model.Name;

    /// <summary>The formulas of a regression.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public IReadOnlyList<string>? Regress => fit.Model.Regression?.Design.Formulas.Select(formula => formula.Text).ToList();

    /// <summary>How many units were seen in each way.</summary>
    public DataSummary Data => result.Data;

    /// <summary>What was maximised or minimised.</summary>
    public Estimator Estimator => fit.Options.Estimator;

    /// <summary>What kind of answer this is. Read it before the estimates.</summary>
    public FitStatus Status => fit.Status;

    /// <summary>At the estimates.</summary>
    public double LogLikelihood => fit.LogLikelihood;

    /// <summary>Those that are not fixed.</summary>
    public int FreeParameters => fit.FreeParameters;

    /// <summary>By parameter; empty without an estimate.</summary>
    public Numbers Estimates => field ??= ByParameter(fit.HasEstimate ? fit.Parameters : []);

    /// <summary>From the observed information.</summary>
    public Numbers StandardErrors => field ??= ByParameter(fit.HasEstimate ? fit.StandardErrors() : []);

    /// <summary>The fitted law; null without an estimate, and for a regression, whose units each have their own.</summary>
    [JsonIgnore]
    public Distribution? Distribution => fit is { HasEstimate: true, Model.Regression: null } ? new(fit.Model, fit.Parameters) : null;

    /// <summary>The parameters that were held.</summary>
    public IReadOnlyList<string> Fixed => [.. fit.Options.Fixed.Keys];

    /// <summary>The parameters that lie on a bound, run off or are not determined.</summary>
    public IReadOnlyList<ParameterLimit> Limits => [.. fit.Irregular().Select(each => new ParameterLimit(
        each.Parameter,
        EnumText.NameOf(each.Kind),
        each.Kind is CourseKind.Flat or CourseKind.MeetsData ? null : each.IsUpper ? "upper" : "lower",
        each.Limit))];

    /// <summary>Of the free parameters; null where there is none.</summary>
    public IReadOnlyDictionary<string, Numbers>? Covariance => field ??= ByFreeParameters(fit.HasEstimate ? fit.Covariance() : null);

    /// <summary>The observed information of the free parameters; null where there is none.</summary>
    public IReadOnlyDictionary<string, Numbers>? Information => field ??= ByFreeParameters(fit.ObservedInformation());

    /// <summary>Whether the likelihood has a spike, which is no estimate.</summary>
    public bool Unbounded => fit.IsUnbounded;

    /// <summary>The lower summits that the search found.</summary>
    public IReadOnlyList<OtherMaximum> OtherMaxima => [.. fit.OtherMaxima.Select(peak => new OtherMaximum(
        peak.Status,
        Estimator == Estimator.Mle ? peak.Value : null,
        Estimator == Estimator.Mps ? peak.Value : null,
        ByParameter(fit.Space.ToParameters(peak.Point))))];

    /// <summary>aic, aicc, bic, caic, hqic, ks, cvm, ad, wStar and aStar.</summary>
    public Numbers GoodnessOfFit => field ??= Criterion.All.ToDictionary(criterion => criterion.Name, criterion => criterion.Of(result));

    /// <summary>Of the distances, if they were simulated.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public Numbers? PValues => result.Simulated is { } simulated
        ? Criterion.Distances.Select(criterion => criterion.Name).Zip(simulated.PValues.ToArray()).ToDictionary()
        : null;

    /// <summary>The samples behind those p-values.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public DistanceSamples? GofBootstrap => result.Simulated is { } simulated ? new(simulated.Samples, simulated.WithoutEstimate) : null;

    /// <summary>What became of the refits, if there was a bootstrap.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public BootstrapSummary? Bootstrap => result.Bootstrap is not { Refits: var refits, Spikes: var spikes } ? null : new(
        refits.Refits,
        refits.WithoutEstimate,
        spikes,
        new AuditSummary(refits.Audited, refits.Improved),
        result.Estimates.ToDictionary(each => each.Target.Name, each => each.Result.BootstrapSe));

    /// <summary>What became of the samples, if there was a calibrated profile.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public CalibrationSummary? Calibration => result.Calibration is not { } tally ? null : new(
        result.Request.Intervals.Bootstrap.Outer, tally.Refits, tally.WithoutEstimate, new AuditSummary(tally.Audited, tally.Improved));

    /// <summary>Those of a regression.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public IReadOnlyList<CoefficientRow>? Coefficients => fit.Model.Regression is null ? null : [.. CoefficientRow.Of(result)];

    /// <summary>A test of each term of a regression.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public IReadOnlyList<LikelihoodRatioTest>? TermTests => result.TermTests is [] ? null : result.TermTests;

    /// <summary>What was asked for besides the parameters.</summary>
    public IReadOnlyList<TargetEstimate> Targets => field ??= [.. result.Estimates
        .Where(each => each.Target.ParameterIndex is null)
        .Select(each => new TargetEstimate(each.Target.Quantity, each.Target.At?.Named, each.Result.Estimate, each.Result.WaldSe))];

    /// <summary>For each free parameter and target, one by each method.</summary>
    public IReadOnlyList<ConfidenceInterval> Intervals => field ??= [.. result.Intervals.Select(row => new ConfidenceInterval(
        row.Target.Quantity,
        row.Target.At?.Named,
        row.Method.Name,
        result.Request.Intervals.Level,
        EnumText.NameOf(result.Request.Intervals.Side),
        row.Estimate,
        row.Interval.Lower.Value,
        row.Interval.Upper.Value,
        row.Interval.Lower.IsOpen,
        row.Interval.Upper.IsOpen,
        FitText.UnresolvedSides(row.Interval),
        row.Interval.Tested?.Gaps,
        FitText.NoteOn(row.Interval)))];

    /// <summary>Why the status is not <see cref="FitStatus.Converged"/>, and anything else doubtful.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. fileWarnings, .. result.Warnings];

    /// <summary>Its weight in a comparison.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public double? AkaikeWeight { get; internal init; }

    private Dictionary<string, double> ByParameter(double[] values) => fit.Model.Parameters.Select(parameter => parameter.Name).Zip(values).ToDictionary();

    private Dictionary<string, Numbers>? ByFreeParameters(double[][]? rows)
    {
        var names = fit.Space.Coordinates.Select(coordinate => coordinate.Parameter.Name);
        return rows is null ? null : names.Zip(rows.Select(Numbers (row) => names.Zip(row).ToDictionary())).ToDictionary();
    }
}

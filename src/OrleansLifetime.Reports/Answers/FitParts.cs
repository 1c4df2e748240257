using System.Text.Json.Serialization;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime;

/// <summary>A parameter whose estimate is not an interior maximum.</summary>
/// <param name="Kind">"on-bound", "runs-off", "flat" or "meets-data".</param>
/// <param name="Side">"lower" or "upper", for the first two kinds.</param>
public sealed record ParameterLimit(string Parameter, string Kind, string? Side, double Limit);

/// <summary>A summit other than the estimate, with the height of whatever was maximised.</summary>
public sealed record OtherMaximum(
    FitStatus Status,
    [property: JsonIgnore(Condition = ResultJson.IfAny)] double? LogLikelihood,
    [property: JsonIgnore(Condition = ResultJson.IfAny)] double? LogSpacings,
    IReadOnlyDictionary<string, double> Estimates);

/// <summary>The samples simulated for the p-values of the distances.</summary>
public sealed record DistanceSamples(long Samples, long WithoutEstimate);

/// <summary>A bootstrap's refits, and the standard error that they give each target.</summary>
public sealed record BootstrapSummary(long Refits, long WithoutEstimate, long Spikes, AuditSummary Audit, IReadOnlyDictionary<string, double> StandardErrors);

/// <summary>The samples simulated for a calibrated profile.</summary>
/// <param name="Outer">The most that one test takes.</param>
public sealed record CalibrationSummary(int Outer, long Samples, long LeftOut, AuditSummary Audit);

/// <summary>A function of the parameters, with its standard error by the delta method.</summary>
/// <param name="At">Under a regression, each covariate's number or label.</param>
public sealed record TargetEstimate(
    string Target, [property: JsonIgnore(Condition = ResultJson.IfAny)] IReadOnlyDictionary<string, object>? At, double Estimate, double StandardError);

/// <summary>One method's interval for one target. Its limits are NaN where the method gives none.</summary>
/// <param name="At">Under a regression, each covariate's number or label.</param>
/// <param name="LowerOpen">Whether there is no lower limit, so that <paramref name="Lower"/> is the end of the target's range.</param>
/// <param name="Unresolved">"lower" or "upper" where the search gave out before it found that limit.</param>
/// <param name="Gaps">The holes in a calibrated profile's set.</param>
public sealed record ConfidenceInterval(
    string Target,
    [property: JsonIgnore(Condition = ResultJson.IfAny)] IReadOnlyDictionary<string, object>? At,
    string Method,
    double Level,
    string Side,
    double Estimate,
    double Lower,
    double Upper,
    bool LowerOpen,
    bool UpperOpen,
    IReadOnlyList<string> Unresolved,
    [property: JsonIgnore(Condition = ResultJson.IfAny)] IReadOnlyList<Gap>? Gaps,
    [property: JsonIgnore(Condition = ResultJson.IfAny)] string? Note);

using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Writes a study in one spelling and one order, without settings that it does not use, so that equal studies have one id.</summary>
internal static class StudyWriter
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Write(StudySpecification study, int replicas, long seed)
    {
        var (options, bootstrap) = (study.FitOptions, study.Intervals.Bootstrap);
        Model?[] models = [study.Model, study.Fitted, study.Censoring?.Law?.Distribution.Model, .. (study.Covariates?.All ?? []).Select(each => each.Law?.Distribution.Model)];
        var parameters = study.Fitted.Parameters.Select(parameter => parameter.Name).ToList();
        return Mapping(
            ("name", study.Name),
            ("define", List(models.SelectMany(model => model?.Definitions ?? []).Distinct().Select(text => (JsonNode)text))),
            ("model", study.Model.Name),
            ("regress", List((study.Covariates?.Design.Formulas ?? []).Select(formula => (JsonNode)formula.Text))),
            ("covariates", Mapping((study.Covariates?.All ?? []).Select(each => (each.Variable.Name, Covariate(each))))),
            ("truth", List(study.Settings.Select(Values))),
            ("censoring", Censoring(study.Censoring)),
            ("fit", study.Fitted == study.Model ? null : study.Fitted.Name),
            ("estimator", options.Estimator == Estimator.Mle || study.Estimators is not null ? null : EnumText.NameOf(options.Estimator)),
            ("estimators", List((study.Estimators ?? []).Select(estimator => (JsonNode)EnumText.NameOf(estimator)))),
            ("fix", Mapping(parameters.Where(options.Fixed.ContainsKey).Select(name => (name, (JsonNode?)options.Fixed[name])))),
            ("bounds", Mapping(parameters.Where(options.Bounds.ContainsKey).Select(name => (name, (JsonNode?)List([Bound(options.Bounds[name].Lower), Bound(options.Bounds[name].Upper)]))))),
            ("swarm", options.Swarm == new SwarmOptions() ? null : JsonSerializer.SerializeToNode(options.Swarm, Json)),
            ("targets", List(study.TargetNames.Skip(parameters.Count - options.Fixed.Count).Select(name => (JsonNode)name))),
            ("sampleSizes", List(study.SampleSizes.Select(size => (JsonNode)size))),
            ("replicas", replicas),
            ("widthReplicas", study.Intervals.Requires(Needs.Calibration) ? study.WidthReplicas : null),
            ("intervals", List(study.Methods.Select(method => (JsonNode)method.Name)) ?? []),
            ("level", study.Intervals.Level),
            ("side", EnumText.NameOf(study.Intervals.Side)),
            ("bootstrap", !study.Intervals.Simulates ? null : Mapping(
                ("outer", bootstrap.Outer),
                ("inner", study.Intervals.Inner > 0 ? bootstrap.Inner : null),
                ("resample", study.Outer == 0 ? null : EnumText.NameOf(bootstrap.Resample)),
                ("refit", EnumText.NameOf(bootstrap.Refit)))),
            ("audit", study.Intervals.Simulates ? bootstrap.Audit : null),
            ("seed", seed))!.ToJsonString(Json);
    }

    private static JsonObject? Censoring(StudyCensoring? censoring) => censoring is null ? null : Mapping(
        ("scheme", EnumText.NameOf(censoring.Scheme)),
        ("share", censoring.Share),
        ("time", censoring.Time),
        ("failures", censoring.Failures),
        ("withdrawals", List((censoring.Withdrawals ?? []).Select(count => (JsonNode)count))),
        ("model", censoring.Law?.Distribution.Model.Name),
        ("parameters", censoring.Law is null ? null : Values(censoring.Law)));

    private static JsonNode? Covariate(StudyCovariate covariate) => covariate.Law is { } law
        ? Mapping(("model", law.Distribution.Model.Name), ("parameters", Values(law)))
        : List(covariate.Levels.Select(level => covariate.Variable.Labels is null ? (JsonNode)level : covariate.Variable.TextOf(level)));

    private static JsonObject? Values(TrueModel law) => Mapping(law.Values.Select(value => (value.Key, (JsonNode?)value.Value)));

    private static JsonNode Bound(double value) => double.IsFinite(value) ? (JsonNode)value : NumberText.Exact(value);

    private static JsonArray? List(IEnumerable<JsonNode?> items) => new JsonArray([.. items]) is { Count: > 0 } list ? list : null;

    private static JsonObject? Mapping(params IEnumerable<(string Key, JsonNode? Value)> entries) =>
        new JsonObject(entries.Where(entry => entry.Value is not null).Select(entry => KeyValuePair.Create(entry.Key, entry.Value))) is { Count: > 0 } mapping
            ? mapping
            : null;
}

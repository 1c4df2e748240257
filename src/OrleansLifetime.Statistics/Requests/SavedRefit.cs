using System.Text.Json.Serialization;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>One line of --save-resamples.</summary>
/// <param name="Counts">How often a case resample drew each row.</param>
/// <param name="Sample">A parametric resample, as left, right and count; with weights or right truncation, also entry,
/// seen-by and weight.</param>
/// <param name="Estimates">Null without an estimate, unless this is the point reached on a spike.</param>
internal sealed record SavedRefit(
    [property: JsonIgnore(Condition = ResultJson.IfAny)] string? Group,
    int Outer,
    int? Inner,
    int[]? Counts,
    [property: JsonIgnore(Condition = ResultJson.IfAny)] double[][]? Sample,
    Dictionary<string, double>? Estimates,
    double LogLikelihood,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Spike)
{
    /// <summary>Those of each row of a regression's parametric resample.</summary>
    [JsonIgnore(Condition = ResultJson.IfAny)]
    public IReadOnlyDictionary<string, object>[]? Covariates { get; init; }

    /// <param name="index">The refit's place in the level's last chunk.</param>
    public static SavedRefit Of(AnalysisRequest request, int outer, int? inner, ResampleLevel level, int index)
    {
        var block = level.Block;
        var spike = block.Spikes.GetValueOrDefault(index);
        var point = block.Outcomes[index] == FitStatus.NoMaximum ? spike?.Parameters : block.ParametersOf(index);
        return new SavedRefit(
            request.Group,
            outer,
            inner,
            block.KeepsCounts ? block.Counts(index).ToArray() : null,
            block.KeepsCounts ? null : Listed(level.Samples[index].Rows.ToArray()),
            point is null ? null : request.Model.Parameters.Select(parameter => parameter.Name).Zip(point).ToDictionary(),
            spike?.LogLikelihood ?? block.LogLikelihoods[index],
            spike is not null)
        {
            Covariates = !block.KeepsCounts && level.Samples[index] is { Covariates: { } table } sample
                ? Array.ConvertAll(sample.Settings(), setting => table.Named(table[setting]))
                : null,
        };
    }

    private static double[][] Listed(Observation[] rows)
    {
        var inFull = Array.Exists(rows, row => row.Weight != 1 || row.IsRightTruncated);
        double[] Numbers(Observation row) => inFull
            ? [row.Left, row.Right, row.Count, row.Entry, row.SeenBy, row.Weight]
            : [row.Left, row.Right, row.Count];
        return Array.ConvertAll(rows, Numbers);
    }
}

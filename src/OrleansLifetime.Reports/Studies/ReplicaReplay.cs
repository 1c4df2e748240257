using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Studies;

/// <summary>The JSON of one replica run again alone, with the sample and the fits that a study does not keep.</summary>
internal sealed class ReplicaReplay(StudySpecification study, int cell, int replica, AnalysisResult result)
{
    private readonly ReplicaResult kept = ReplicaResult.Of(cell, replica, result);

    public string Id => study.Id;

    public int Cell => kept.Cell;

    public int Replica => kept.Replica;

    [JsonIgnore(Condition = ResultJson.IfAny)]
    public Estimator? Estimator => study.NamedEstimator;

    public int SampleSize => study.Cells[Cell].SampleSize;

    public IReadOnlyDictionary<string, double> Truth => study.Cells[Cell].Truth;

    public IEnumerable<SampleRow> Sample =>
        result.Fit.Data.Rows.ToArray().Select(row => new SampleRow(row.Left, row.Kind == ObservationKind.RightCensored, row.Count)
        {
            Covariates = result.Fit.Data.Covariates?.Named(result.Fit.Data.Covariates[row.Setting]),
        });

    public FitStatus Status => kept.Status;

    public double LogLikelihood => kept.LogLikelihood;

    public long Fits => kept.Fits;

    public IEnumerable<EstimateRow> Estimates => kept.Targets.Select((target, t) =>
        new EstimateRow(study.TargetNames[t], study.TrueValues(Cell)[t], target.Estimate, target.WaldSe, target.BootstrapSe));

    public IEnumerable<IntervalRow> Intervals => kept.Targets.SelectMany((target, t) => target.Intervals.Zip(study.Methods, (interval, method) =>
        new IntervalRow(study.TargetNames[t], method.Name, interval.From, interval.To, FitText.UnresolvedSides(interval), interval.Covers(study.TrueValues(Cell)[t]))
        {
            Gaps = interval.Tested?.Gaps,
        }));

    /// <summary>Each target at each outer refit; empty without a bootstrap.</summary>
    public IReadOnlyList<Refits> Resamples => field ??= [.. (result.Bootstrap?.Replicates ?? []).Select((replicates, t) =>
        new Refits(study.TargetNames[t], kept.Targets[t].Estimate, kept.Targets[t].BootstrapSe, Array.ConvertAll(replicates, each => each.Value)))];

    public IReadOnlyList<string> Warnings => result.Warnings;

    public JsonElement Specification => JsonElement.Parse(study.CanonicalJson);

    public long Seed => study.Seed;

    public string Version { get; } = StudyResult.ProductVersion;

    public int NumericsVersion { get; } = Numerics.NumericsVersion.Current;

    internal sealed record SampleRow(double Time, bool Censored, int Count)
    {
        [JsonIgnore(Condition = ResultJson.IfAny)]
        public IReadOnlyDictionary<string, object>? Covariates { get; init; }
    }

    internal sealed record EstimateRow(string Target, double Truth, double Estimate, double WaldSe, double BootstrapSe);

    internal sealed record IntervalRow(string Target, string Method, double Lower, double Upper, string[] Unresolved, bool? Covers)
    {
        [JsonIgnore(Condition = ResultJson.IfAny)]
        public Gap[]? Gaps { get; init; }
    }

    internal sealed record Refits(string Target, double Estimate, double StandardError, double[] Replicates);
}

using System.Globalization;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Studies;

/// <summary>
/// Tidy CSV, a row for each replica, estimator, target and method. What does not exist is empty, and a failed replica keeps its rows.
/// </summary>
internal static class StudyRows
{
    private const string Header =
        "cell,setting,sampleSize,replica,status,censored,logLikelihood,target,truth,estimate,waldSe,bootstrapSe,method,lower,upper,covers,doubts,study,seed,version";

    private static readonly LimitDoubts[] SingleDoubts = Array.FindAll(Enum.GetValues<LimitDoubts>(), doubt => byte.IsPow2((byte)doubt));

    /// <summary>A study that compares estimators names them in a last column.</summary>
    public static string HeaderOf(StudySpecification study) => Header + (study.Estimators is null ? "" : ",estimator");

    /// <summary>Writes the header and the rows.</summary>
    public static void Write(TextWriter writer, StudySpecification study, IEnumerable<ReplicaResult> results)
    {
        writer.WriteLine(HeaderOf(study));
        Append(writer, study, results);
    }

    /// <summary>Writes one more block of rows.</summary>
    public static void Append(TextWriter writer, StudySpecification study, IEnumerable<ReplicaResult> results)
    {
        var arms = study.Arms.Select(arm => (
            Methods: arm.Methods.Select(string? (method) => method.Name).DefaultIfEmpty().ToArray(),
            Name: arm.NamedEstimator is { } estimator ? new Cell[] { EnumText.NameOf(estimator) } : [])).ToList();
        var statuses = Enum.GetValues<FitStatus>().ToDictionary(status => status, EnumText.NameOf);
        var missing = new TargetResult(double.NaN, double.NaN, double.NaN, []);

        // A seed can need more digits than a double has, so it is written as text; as text, a minus sign would be escaped.
        Cell seed = study.Seed < 0 ? study.Seed : study.Seed.ToString(CultureInfo.InvariantCulture);
        foreach (var (result, (methods, name)) in results.SelectMany(replica => replica.Arms.Zip(arms)))
        {
            var (cell, truths) = (study.Cells[result.Cell], study.TrueValues(result.Cell));
            for (var t = 0; t < truths.Count; t++)
            {
                var target = t < result.Targets.Length ? result.Targets[t] : missing;
                for (var m = 0; m < methods.Length; m++)
                {
                    var interval = m < target.Intervals.Length ? target.Intervals[m] : Interval.None();
                    CsvTable.WriteRow(
                        writer,
                        [
                        cell.Index, cell.Setting, cell.SampleSize, result.Replica, statuses[result.Status], result.Censored, Number(result.LogLikelihood),
                        study.TargetNames[t], Number(truths[t]), Number(target.Estimate), Number(target.WaldSe), Number(target.BootstrapSe),
                        methods[m], Number(interval.From), Number(interval.To), interval.Covers(truths[t]) switch { true => 1, false => 0, null => Cell.Empty },
                        Doubts(result, target, interval), study.Id, seed, StudyResult.ProductVersion, .. name,
                        ]);
                }
            }
        }
    }

    private static Cell Number(double value) => Cell.Exact(value);

    private static string Doubts(ReplicaResult result, TargetResult target, Interval interval)
    {
        string?[] ofEstimate = [result.IsSpike ? "spike" : null, target.RunsOff ? "runs-off" : null];
        return string.Join(' ', ofEstimate.OfType<string>().Concat(SingleDoubts.Where(interval.Has).Select(EnumText.NameOf)));
    }
}

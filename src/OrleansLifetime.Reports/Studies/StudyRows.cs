using System.Globalization;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Studies;

/// <summary>
/// Tidy CSV, a row for each replica, target and method. What does not exist is empty, and a failed replica keeps its rows.
/// </summary>
internal static class StudyRows
{
    public const string Header =
        "cell,setting,sampleSize,replica,status,censored,logLikelihood,target,truth,estimate,waldSe,bootstrapSe,method,lower,upper,covers,doubts,study,seed,version";

    /// <summary>Writes the header and the rows.</summary>
    public static void Write(TextWriter writer, StudySpecification study, IEnumerable<ReplicaResult> results)
    {
        writer.WriteLine(Header);
        Append(writer, study, results);
    }

    /// <summary>Writes one more block of rows.</summary>
    public static void Append(TextWriter writer, StudySpecification study, IEnumerable<ReplicaResult> results)
    {
        string?[] methods = study.Methods.Count > 0 ? [.. study.Methods.Select(EnumText.NameOf)] : [null];
        var statuses = Enum.GetValues<ReplicaStatus>().ToDictionary(status => status, EnumText.NameOf);
        var missing = new TargetResult(double.NaN, double.NaN, double.NaN, []);

        // A seed can need more digits than a double has, so it is written as text; as text, a minus sign would be escaped.
        Cell seed = study.Seed < 0 ? study.Seed : study.Seed.ToString(CultureInfo.InvariantCulture);
        foreach (var result in results)
        {
            var (cell, truths) = (study.Cells[result.Cell], study.TrueValues(result.Cell));
            for (var t = 0; t < truths.Count; t++)
            {
                var target = result.Failed ? missing : result.Targets[t];
                for (var m = 0; m < methods.Length; m++)
                {
                    var limits = m < target.Limits.Length ? target.Limits[m] : Limits.Undefined;
                    CsvTable.WriteRow(
                        writer,
                        cell.Index, cell.Setting, cell.SampleSize, result.Replica, statuses[result.Status], result.Censored, Number(result.LogLikelihood),
                        study.TargetNames[t], Number(truths[t]), Number(target.Estimate), Number(target.WaldSe), Number(target.BootstrapSe),
                        methods[m], Number(limits.Lower), Number(limits.Upper), limits.Covers(truths[t]) switch { true => 1, false => 0, null => Cell.Empty },
                        Describe(limits.Doubts), study.Id, seed, StudyResult.ProductVersion);
                }
            }
        }
    }

    private static Cell Number(double value) => Cell.Exact(value);

    private static string? Describe(LimitDoubts doubts) => doubts == LimitDoubts.None
        ? null
        : string.Join(' ', Enum.GetValues<LimitDoubts>().Where(doubt => (doubt & doubts) != 0).Select(EnumText.NameOf));
}

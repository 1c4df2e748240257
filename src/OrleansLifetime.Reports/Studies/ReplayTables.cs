using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Reports.Studies;

/// <summary>One replica as tables: its sample, its outer refits, its fit and its intervals.</summary>
internal static class ReplayTables
{
    public static Report Of(ReplicaReplay replay)
    {
        var title = FormattableString.Invariant($"Replica {replay.Replica} of cell {replay.Cell}");
        var sample = new Table($"{title}: the sample", ["time", "status", "count", .. replay.Sample.First().Covariates?.Keys ?? []]);
        foreach (var row in replay.Sample)
        {
            var covariates = (row.Covariates?.Values ?? []).Select(value => value is double number ? Cell.Number(number) : (string)value);
            sample.Add([row.Time, row.Censored ? "censored" : "failed", row.Count, .. covariates]);
        }

        var fit = new Table($"Fit{(replay.Estimator is { } estimator ? $" by {FitText.By(estimator)}" : "")}: {EnumText.NameOf(replay.Status)}", "target", "truth", "estimate", "Wald se", "bootstrap se");
        foreach (var row in replay.Estimates)
        {
            fit.Add(row.Target, row.Truth, row.Estimate, row.WaldSe, row.BootstrapSe);
        }

        var logLikelihood = double.IsFinite(replay.LogLikelihood) ? $"Log-likelihood {NumberText.Fixed(replay.LogLikelihood, 4)}. " : "";
        fit.Notes.Add(FormattableString.Invariant(
            $"{logLikelihood}{NumberText.Count(replay.Fits, "fit")}. Study {replay.Id}, seed {replay.Seed}, version {replay.Version} (numerics {replay.NumericsVersion})."));

        var intervals = new Table("Intervals", "target", "method", "lower", "upper", "covers");
        foreach (var row in replay.Intervals)
        {
            intervals.Add(row.Target, row.Method, row.Lower, row.Upper, row.Covers switch { true => "yes", false => "no", null => null });
            intervals.Notes.AddRange(row.Unresolved.Select(side => $"The {side} {row.Method} limit of {row.Target} is unresolved."));
            intervals.Notes.AddRange((row.Gaps ?? []).Select(gap =>
                $"The {row.Method} set of {row.Target} has a gap from about {NumberText.Brief(gap.Lower)} to {NumberText.Brief(gap.Upper)}."));
        }

        if (replay.Intervals.FirstOrDefault(row => row is { Gaps: not null, Lower: double.NaN, Unresolved: [] }) is { } unsought)
        {
            intervals.Notes.Add($"{unsought.Method} has limits only in a cell's first replicas (widthReplicas). Here it only tests the true value.");
        }

        var refits = new Table("Outer refits", ["outer", .. replay.Resamples.Select(target => target.Target)]);
        for (var j = 0; replay.Resamples.Count > 0 && j < replay.Resamples[0].Replicates.Length; j++)
        {
            refits.Add([j, .. replay.Resamples.Select(target => (Cell)target.Replicates[j])]);
        }

        Table[] tables = [sample, refits, fit, intervals];
        return new Report(title, [.. tables.Where(table => table == fit || table.Rows.Count > 0)]) { Warnings = replay.Warnings };
    }
}

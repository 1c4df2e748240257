using System.Text.Json;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Studies;

/// <summary>A study's summaries as tables. Coverage and any ranks come last, so that they are what stays on the screen.</summary>
internal static class StudyTables
{
    public static Report Of(StudyResult result)
    {
        var view = new View(result);
        List<Table> tables = [.. view.Settings(), view.Replicas(), view.Estimates(), view.Spread()];
        if (result.Cells.Any(cell => cell.Intervals.Count > 0))
        {
            tables.Add(view.Coverage());
        }

        tables.AddRange(RankTables.Of(result, view.Titled));

        return new Report(result.Name, tables) { Preamble = [.. Design(result.Specification), view.Provenance], Warnings = result.Warnings };
    }

    public static Report Of(StudyPlan plan)
    {
        var table = new Table($"Plan of {plan.Name}", "cell", "setting", "n", "replicas", "fits", "core-seconds");
        foreach (var cell in plan.Cells)
        {
            table.Add(cell.Cell, cell.Setting, cell.SampleSize, cell.Replicas, cell.Fits, Cell.Number(cell.CoreSeconds, 2));
        }

        table.Notes.AddRange([.. Design(plan.Specification), plan.Describe()]);
        return new Report(plan.Name, [table]) { Warnings = plan.Warnings };
    }

    public static Report Of(ReplicaReplay replay) => ReplayTables.Of(replay);

    /// <summary>The specification in a few sentences.</summary>
    private static IEnumerable<string> Design(JsonElement study)
    {
        string? Sentence(params string[] keys) =>
            keys.Where(key => study.TryGetProperty(key, out _)).Select(key => $"{key}: {Flow(study.GetProperty(key))}").ToArray() is [_, ..] parts
                ? string.Join("; ", parts)
                : null;

        string[] model = study.GetProperty("truth").GetArrayLength() == 1 ? ["model", "truth"] : ["model"];
        string[][] lines = [model, ["regress", "covariates"], ["fit", "estimator", "estimators", "fix", "bounds"], ["censoring"], ["bootstrap", "audit", "swarm"]];
        return lines.Select(Sentence).OfType<string>();
    }

    private static string Flow(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => $"{{{string.Join(", ", value.EnumerateObject().Select(field => $"{field.Name}: {Flow(field.Value)}"))}}}",
        JsonValueKind.Array when value.GetArrayLength() == 1 => Flow(value[0]),
        JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(Flow))}]",
        _ => value.ToString(),
    };

    private sealed class View(StudyResult result)
    {
        private readonly bool severalSettings = result.Cells.Any(cell => cell.Setting > 0);
        private readonly bool severalEstimators = result.Cells.Any(cell => cell.Estimators is not null);

        public string Provenance =>
            FormattableString.Invariant($"Study {result.Id}, seed {result.Seed}, version {result.Version} (numerics {result.NumericsVersion}).");

        public string Titled(string title) =>
            title + (result.Partial ? FormattableString.Invariant($" (partial: {result.Progress.Done:N0} of {result.Progress.Total:N0} replicas)") : "");

        public IEnumerable<Table> Settings()
        {
            if (severalSettings)
            {
                var table = new Table("True settings", ["setting", .. result.Cells[0].Truth.Keys]);
                foreach (var cell in result.Cells.DistinctBy(cell => cell.Setting))
                {
                    table.Add([cell.Setting, .. cell.Truth.Values.Select(Cell.Exact)]);
                }

                yield return table;
            }
        }

        public Table Replicas()
        {
            (string Name, Func<CellSummary, Cell> Value, bool Always)[] all =
            [
                ("cell", cell => cell.Cell, true),
                ("replicas", cell => cell.Replicas, true),
                ("failed", cell => cell.Failed, true),
                ("spikes", cell => cell.Spikes, false),
                ("on boundary", cell => cell.OnBoundary, true),
                ("not identified", cell => cell.NotIdentified, false),
                ("censored %", cell => Percent(cell.CensoredShare), false),
                ("fits", cell => cell.Fits, true),
                ("failed refits", cell => cell.RefitsWithoutEstimate, false),
                ("audited", cell => cell.Audit.Checked, false),
                ("improved", cell => cell.Audit.Improved, result.Cells.Any(cell => cell.Audit.Checked > 0)),
            ];
            // Fits and audits are counted for all estimators together.
            all = severalEstimators ? all[..Array.FindIndex(all, column => column.Name == "fits")] : all;
            var columns = Array.FindAll(all, column => column.Always || result.Cells.Any(cell => column.Value(cell).Value > 0));
            var table = Build($"Replicas of {result.Name}", [.. columns.Select(column => column.Name)], cell => [[.. columns.Select(column => column.Value(cell))]]);
            table.Notes.AddRange([.. Design(result.Specification), Provenance]);
            return table;
        }

        /// <summary>Where any estimate ran off, its mean says only where searches stopped, so the median comes first.</summary>
        public Table Estimates()
        {
            var ranOff = result.Cells.Any(cell => cell.Estimates.Any(row => row.RanOff > 0));
            (string Name, Func<EstimateSummary, Cell> Value)[] robust =
            [
                ("median", row => Unbounded(row.Median, 2 * row.Infinite >= row.Count, row)),
                ("median bias", row => Figure(row.MedianBias)),
                ("IQR", row => Unbounded(row.Iqr, 4 * row.Infinite >= row.Count, row)),
            ];
            (string Name, Func<EstimateSummary, Cell> Value)[] columns =
            [
                ("target", row => row.Target),
                ("truth", row => row.Truth is { } truth && Cell.Exact(truth) is { Display.Length: <= 6 } exact ? exact : Figure(row.Truth)),
                ("count", row => row.Count),
                .. ranOff ? robust.Prepend(("ran off", row => row.RanOff)) : [],
                ("mean", row => Unbounded(row.Mean, isInfinite: true, row)),
                ("bias", row => Unbounded(row.Bias, row.Truth is not null, row)),
                ("bias se", row => Error(row.BiasSe)),
                ("rel. bias", row => Cell.Number(row.RelativeBias, 3)),
                ("RMSE", row => Unbounded(row.Rmse, row.Truth is not null, row)),
                .. severalEstimators ? [("MRE", row => Figure(row.MeanRelativeError))] : robust[..0],
            ];
            return Build(
                "Estimates",
                [.. columns.Select(column => column.Name)],
                cell => cell.Estimates.Select(row => Array.ConvertAll(columns, column => column.Value(row))),
                "count: replicas with an estimate. se: Monte Carlo standard error."
                + (severalEstimators ? " MRE: mean of |estimate - truth| / |truth|." : "")
                + (ranOff ? " ran off: estimates that are infinite or ran to a limit; they count in every column." : ""));
        }

        public Table Spread()
        {
            var columns = result.Cells.Any(cell => cell.Estimates.Any(row => row.BootstrapError.Count > 0)) ? 8 : 6;
            string[] names = ["target", "sd", "sd se", "cv", "mean Wald se", "count", "mean bootstrap se", "its count"];
            return Build(
                "Spread of the estimates, and the standard errors that estimate it",
                names[..columns],
                cell => cell.Estimates.Select(row => new Cell[]
                {
                    row.Target, Figure(row.Sd), Error(row.SdSe), Cell.Number(row.Cv, 3),
                    Figure(row.WaldError.Mean), row.WaldError.Count, Figure(row.BootstrapError.Mean), row.BootstrapError.Count,
                }[..columns]));
        }

        public Table Coverage()
        {
            var side = result.Specification.GetProperty("side").GetString();
            var level = NumberText.Brief(100 * result.Specification.GetProperty("level").GetDouble(), 6);
            var all = result.Cells.SelectMany(cell => cell.Intervals).ToList();
            var columns = 9 + (all.Exists(row => row.Unresolved > 0) ? 2 : all.Exists(row => row.Open > 0) ? 1 : 0);
            string[] names = ["target", "method", "count", "coverage %", "se", "below %", "above %", "mean width", "median", "open", "unresolved"];
            return Build(
                $"Coverage of {level}% {(side == "two" ? "intervals" : side + " bounds")}",
                names[..columns],
                cell => cell.Intervals.Select(row => new Cell[]
                {
                    row.Target, row.Method, row.Count, Percent(row.Coverage), Percent(row.CoverageSe),
                    Percent(row.MissedBelow), Percent(row.MissedAbove), Figure(row.MeanWidth), Figure(row.MedianWidth), row.Open, row.Unresolved,
                }[..columns]),
                "count: replicas with an interval. below, above: the true value lay below or above it."
                + (side == "two" ? "" : " Width: from the estimate to the bound.")
                + (all.Find(row => row.WidthReplicas is not null) is { } tested ? NoteOnWidths(tested.Method) : ""));
        }

        private static Cell Figure(double? value) => Cell.Number(value, 4);

        /// <summary>Stored results have null for what is infinite.</summary>
        private static Cell Unbounded(double? value, bool isInfinite, EstimateSummary row) => value is null && isInfinite && row.Infinite > 0 ? "infinite" : Figure(value);

        private static Cell Error(double? value) => Cell.Number(value, 2);

        private static Cell Percent(double? share) => Cell.Fixed(100 * share, 1);

        private string NoteOnWidths(string method)
        {
            var replicas = Math.Min(result.Specification.GetProperty("widthReplicas").GetInt32(), result.Specification.GetProperty("replicas").GetInt32());
            return $" {method} covers where its test passes the true value; " + (replicas == 0
                ? "its limits were not sought."
                : $"its widths, and its open and unresolved sides, are those of each cell's first {NumberText.Count(replicas, "replica")}.");
        }

        private Table Build(string title, string[] columns, Func<CellSummary, IEnumerable<Cell[]>> rows, params string[] notes)
        {
            string[] keys = [.. severalSettings ? ["setting"] : Array.Empty<string>(), "n", .. severalEstimators ? ["estimator"] : Array.Empty<string>()];
            string[] names = [.. keys, .. columns];
            var table = new Table(Titled(title), names) { CsvColumns = Array.ConvertAll(names, name => name is "RMSE" or "MRE" ? name.ToLowerInvariant() : name) };
            foreach (var cell in result.Cells)
            {
                foreach (var estimator in cell.Estimators?.Select(Estimator? (each) => each.Estimator) ?? [null])
                {
                    Cell[] key = [cell.Setting, cell.SampleSize, estimator is { } named ? EnumText.NameOf(named) : null];
                    foreach (var row in rows(cell.Of(estimator)))
                    {
                        table.Add([.. key.AsSpan(severalSettings ? 0 : 1, keys.Length), .. row]);
                    }
                }
            }

            table.Notes.AddRange(notes);
            return table;
        }
    }
}

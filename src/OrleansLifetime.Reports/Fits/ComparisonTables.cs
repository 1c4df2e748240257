using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using static OrleansLifetime.Reports.Fits.FitText;
using static OrleansLifetime.Statistics.EnumText;

namespace OrleansLifetime.Reports.Fits;

/// <summary>The tables of several models fitted to each group of a file.</summary>
internal static class ComparisonTables
{
    // With dozens of models, details of them all would bury those that matter.
    private const int Leaders = 5;

    public static string[] Names => ["ranking", "criteria", "distances", "p-values", "estimates", "tests"];

    /// <param name="data">The file.</param>
    /// <param name="groups">A comparison for each of its groups.</param>
    /// <param name="only">The name of the one table wanted, or null for all.</param>
    /// <param name="leadersOnly">Keep all but the ranking and the p-values to the best few models.</param>
    public static Report Of(DataSet data, IReadOnlyList<Comparison> groups, string? only = null, bool leadersOnly = false)
    {
        var grouped = groups[0].Fits[0].Request.Group is not null;
        var shown = leadersOnly ? Leaders : int.MaxValue;
        var fits = groups.SelectMany(group => group.Fits.Take(shown)).Where(fit => fit.Fit.HasEstimate).ToList();
        var tests = groups.SelectMany(group => group.Tests
            .Where(test => !leadersOnly || group.Fits.Take(Leaders).Count(fit => fit.Fit.Options.Estimator == Estimator.Mle && (fit.Fit.Name == test.Null || fit.Fit.Name == test.Alternative)) == 2)
            .Select(test => (group.Fits[0].Request.Group, test)));
        var ranking = Ranking(groups, grouped);
        if (groups[0].Fits.Length > shown)
        {
            ranking.Notes.Add($"The tables below keep to the best {Leaders} models. --table prints any one of them in full.");
        }

        var tables = GroupedTable.Finish(
            only,
            ranking,
            Columns("criteria", fits, grouped, "Information criteria", Criterion.Information, 2),
            Columns("distances", fits, grouped, "Distances from the data", Criterion.Distances, 4),
            PValues(groups.SelectMany(group => group.Fits), grouped),
            Estimates(fits, grouped),
            Tests(tests, grouped));
        return new Report($"Models compared on {Path.GetFileName(data.Source)}", tables)
        {
            Preamble = data.Echo,
            Figures = () => groups.SelectMany(group => FitFigures.Of(group.Fits)),
            Warnings = [.. data.Warnings, .. groups.SelectMany(Warnings)],
        };
    }

    private static IEnumerable<string> Warnings(Comparison comparison)
    {
        var told = comparison.Fits.Where((fit, place) => place < Leaders || !fit.Fit.IsUsable).ToList();
        IEnumerable<string> Own(AnalysisResult fit) =>
            fit.Warnings.Except(comparison.Warnings).Select(warning => $"{fit.Label}: {warning}");
        var untold = comparison.Fits.Count(fit => Own(fit).Any() && !told.Contains(fit));
        return told.SelectMany(fit => WarningsOf(fit, Own(fit)))
            .Concat(WarningsOf(comparison.Fits[0], comparison.Warnings))
            .Concat(untold == 0 ? [] : [$"There are also warnings on {NumberText.Count(untold, "model")} further down the ranking. See them with --format json, or fit a model alone."]);
    }

    private static GroupedTable Ranking(IReadOnlyList<Comparison> groups, bool grouped)
    {
        var (rank, estimators) = (groups[0].Rank, groups[0].Fits.Select(fit => fit.Fit.Options.Estimator).Distinct().ToList());
        var by = estimators is [var only] ? By(only) : "several estimators";
        var decimals = Criterion.Information.Contains(rank) ? 2 : 4;
        var table = new GroupedTable("ranking", grouped, $"Models{Under(groups[0].Fits[0].Fit.Model)} fitted by {by}, ranked by {rank.Label}", "rank", "model", "k", "log-lik.", rank.Label, "gap", "weight", "status");
        foreach (var comparison in groups)
        {
            foreach (var (place, fit) in comparison.Fits.Index())
            {
                var ranked = rank.Ranks(fit);
                table.Add(
                    fit.Request.Group,
                    ranked ? place + 1L : Cell.Empty,
                    fit.Label,
                    (long)fit.Fit.FreeParameters,
                    Cell.Fixed(fit.Fit.LogLikelihood, 3),
                    Cell.Fixed(rank.Of(fit), decimals),
                    Cell.Fixed(ranked ? rank.Of(fit) - rank.Of(comparison.Fits[0]) : null, decimals),
                    Cell.Fixed(comparison.AkaikeWeights[place], 3),
                    NameOf(fit.Fit.Status) + (fit.Fit.IsUnbounded ? ", unbounded" : ""));
            }
        }

        table.Notes.Add("k counts the free parameters, redundant ones too. The weight is the Akaike weight, from AIC.");
        if (groups.Any(group => group.Fits.Any(fit => fit.Fit.IsUnbounded)))
        {
            table.Notes.Add("An unbounded likelihood has a spike on one failure. Its row gives the best fit without one; if there is none, the row has no rank.");
        }

        return table;
    }

    private static GroupedTable Columns(string name, List<AnalysisResult> fits, bool grouped, string title, IReadOnlyList<Criterion> criteria, int decimals)
    {
        var table = new GroupedTable(name, grouped, title, ["model", .. criteria.Select(criterion => criterion.Label)]);
        fits.ForEach(fit => table.Add(fit.Request.Group, [fit.Label, .. criteria.Select(criterion => Cell.Fixed(criterion.Of(fit), decimals))]));
        return table;
    }

    private static GroupedTable PValues(IEnumerable<AnalysisResult> fits, bool grouped)
    {
        var table = new GroupedTable("p-values", grouped, "P-values of the distances", ["model", .. Criterion.Distances.Select(criterion => criterion.Label), "not fitted"]);
        foreach (var fit in fits)
        {
            if (fit.Simulated is { } simulated)
            {
                var lost = simulated.WithoutEstimate > 0 ? (long)simulated.WithoutEstimate : Cell.Empty;
                table.Add(fit.Request.Group, [fit.Label, .. simulated.PValues.ToArray().Select(p => Cell.Number(p, 3)), lost]);
                table.Notes.Add(SimulationNote(simulated));
            }
        }

        return table;
    }

    private static GroupedTable Estimates(List<AnalysisResult> fits, bool grouped)
    {
        var table = new GroupedTable("estimates", grouped, "Estimates", "model", "parameter", "estimate", "std. error", "note");
        foreach (var (group, label, fit) in fits.Select(each => (each.Request.Group, each.Label, each.Fit)))
        {
            var errors = fit.StandardErrors();
            foreach (var (i, parameter) in Target.Parameters(fit.Model).Index())
            {
                table.Add(group, label, parameter.Name, Estimate(parameter, fit.Parameters[i], errors[i]), errors[i], NoteOn(fit, parameter.Name));
            }
        }

        return table;
    }
}

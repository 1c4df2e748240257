using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.GoodnessOfFit;
using static OrleansLifetime.Reports.Fits.FitText;
using static OrleansLifetime.Statistics.EnumText;

namespace OrleansLifetime.Reports.Fits;

/// <summary>The tables of several models fitted to each group of a file.</summary>
internal static class ComparisonTables
{
    // With dozens of models, warnings on them all would bury those that matter.
    private const int MostModelsWarnedOf = 5;

    public static Report Of(DataSet data, IReadOnlyList<Comparison> groups)
    {
        var grouped = groups[0].Fits[0].Group is not null;
        var fits = groups.SelectMany(group => group.Fits).Where(fit => fit.Fit.HasEstimate).ToList();
        var tests = groups.SelectMany(group => group.Tests.Select(test => (group.Fits[0].Group, test)));
        var tables = GroupedTable.Finish(
            Ranking(groups, grouped),
            Columns(fits, grouped, "Information criteria", Criterion.Information, 2),
            Columns(fits, grouped, "Distances from the data", Criterion.Distances, 4),
            PValues(fits, grouped),
            Estimates(fits, grouped),
            Tests(tests, grouped));
        return new Report($"Models compared on {Path.GetFileName(data.Source)}", tables)
        {
            Preamble = data.Echo,
            Figures = () => groups.SelectMany(group => FitFigures.Of(group.Fits)),
            Warnings = [.. groups.SelectMany(Warnings)],
        };
    }

    private static IEnumerable<string> Warnings(Comparison comparison)
    {
        var told = comparison.Fits.Where((fit, place) => place < MostModelsWarnedOf || !fit.IsComparable).ToList();
        var untold = comparison.Fits.Count(fit => fit.Warnings.Count > 0 && !told.Contains(fit));
        return told.SelectMany(fit => WarningsOf(fit, nameModel: true))
            .Concat(untold == 0 ? [] : [$"There are also warnings on {NumberText.Count(untold, "model")} further down the ranking. See them with --format json, or fit a model alone."]);
    }

    private static GroupedTable Ranking(IReadOnlyList<Comparison> groups, bool grouped)
    {
        var (rank, estimator) = (groups[0].Rank, groups[0].Fits[0].Fit.Options.Estimator);
        var decimals = Criterion.Information.Contains(rank) ? 2 : 4;
        var table = new GroupedTable(grouped, $"Models fitted by {By(estimator)}, ranked by {rank.Label}", "Rank", "Model", "k", "Log-lik.", rank.Label, "Gap", "Weight", "Status");
        foreach (var comparison in groups)
        {
            foreach (var (place, fit) in comparison.Fits.Index())
            {
                var ranked = fit.HasRank(rank);
                table.Add(
                    fit.Group,
                    ranked ? place + 1L : Cell.Empty,
                    fit.Fit.Model.Name,
                    (long)fit.Fit.FreeParameters,
                    Cell.Fixed(fit.Fit.LogLikelihood, 3),
                    Cell.Fixed(rank.Of(fit), decimals),
                    Cell.Fixed(ranked ? rank.Of(fit) - rank.Of(comparison.Fits[0]) : null, decimals),
                    Cell.Fixed(comparison.AkaikeWeights[place], 3),
                    NameOf(fit.Fit.Status) + (fit.Fit.IsUnbounded ? ", unbounded" : ""));
            }
        }

        table.Notes.Add("k counts the free parameters, redundant ones too. Weight is the Akaike weight, from AIC.");
        if (groups.Any(group => group.Fits.Any(fit => fit.Fit.IsUnbounded)))
        {
            table.Notes.Add("An unbounded likelihood has a spike on one failure. Its row gives the best fit without one; if there is none, the row has no rank.");
        }

        return table;
    }

    private static GroupedTable Columns(List<FitAssessment> fits, bool grouped, string title, IReadOnlyList<Criterion> criteria, int decimals)
    {
        var table = new GroupedTable(grouped, title, ["Model", .. criteria.Select(criterion => criterion.Label)]);
        fits.ForEach(fit => table.Add(fit.Group, [fit.Fit.Model.Name, .. criteria.Select(criterion => Cell.Fixed(criterion.Of(fit), decimals))]));
        return table;
    }

    private static GroupedTable PValues(List<FitAssessment> fits, bool grouped)
    {
        var table = new GroupedTable(grouped, "P-values of the distances", ["Model", .. Criterion.Distances.Select(criterion => criterion.Label), "Not fitted"]);
        foreach (var fit in fits)
        {
            if (fit.Simulated is { } simulated)
            {
                var lost = simulated.WithoutEstimate > 0 ? (long)simulated.WithoutEstimate : Cell.Empty;
                table.Add(fit.Group, [fit.Fit.Model.Name, .. simulated.PValues.ToArray().Select(p => Cell.Number(p, 3)), lost]);
                table.Notes.Add(SimulationNote(simulated));
            }
        }

        return table;
    }

    private static GroupedTable Estimates(List<FitAssessment> fits, bool grouped)
    {
        var table = new GroupedTable(grouped, "Estimates", "Model", "Parameter", "Estimate", "Std. error", "Note");
        foreach (var (group, fit) in fits.Select(each => (each.Group, each.Fit)))
        {
            var errors = fit.StandardErrors();
            foreach (var (i, parameter) in fit.Model.Parameters.Index())
            {
                table.Add(group, fit.Model.Name, parameter.Name, Estimate(fit, i, fit.Parameters[i]), errors[i], NoteOn(fit, parameter.Name));
            }
        }

        return table;
    }
}

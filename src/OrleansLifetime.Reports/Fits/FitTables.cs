using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Objectives;
using static OrleansLifetime.Reports.Fits.FitText;
using static OrleansLifetime.Statistics.EnumText;

namespace OrleansLifetime.Reports.Fits;

/// <summary>The tables of one model fitted to each group of a file.</summary>
internal static class FitTables
{
    private const int MostOtherMaxima = 5;

    public static string[] Names => ["estimates", "intervals", "statistics", "maxima", "tests"];

    public static Report Of(DataSet data, IReadOnlyList<FitAssessment> groups, LikelihoodRatioTest? commonLaw, string? only = null)
    {
        var (grouped, first) = (groups[0].Group is not null, groups[0].Fit);
        var fits = groups.Where(group => group.Fit.HasEstimate).ToList();
        var tables = GroupedTable.Finish(
            only,
            Estimates(fits, first, grouped),
            Intervals(fits, grouped),
            Statistics(fits, grouped),
            OtherMaxima(fits, first, grouped),
            Tests(commonLaw is null ? [] : [(null, commonLaw)], grouped: false));
        return new Report($"{first.Model.Name} fitted to {Path.GetFileName(data.Source)}", tables)
        {
            Preamble = data.Echo,
            Figures = () => groups.SelectMany(group => FitFigures.Of([group])),
            Warnings = [.. groups.SelectMany(group => WarningsOf(group, nameModel: false))],
        };
    }

    private static GroupedTable Estimates(List<FitAssessment> fits, FitResult first, bool grouped)
    {
        var title = $"{first.Model.Name} by {By(first.Options.Estimator)}" + (grouped ? "" : $": {NameOf(first.Status)}");
        var table = new GroupedTable("estimates", grouped, title, "Target", "Estimate", "Std. error", "Bootstrap s.e.", "Note");
        foreach (var assessed in fits)
        {
            var fit = assessed.Fit;
            foreach (var target in Target.Parameters(fit.Model).Concat(assessed.Targets.Where(target => target.ParameterIndex is null)))
            {
                var bootstrap = assessed.Bootstrap?.Targets.FirstOrDefault(each => each.Target == target.Name)?.StandardError;
                var error = WaldIntervals.StandardError(fit, target);
                table.Add(assessed.Group, target.Name, Estimate(target, target.Value(fit.Parameters), error), error, bootstrap, NoteOn(fit, target.Name));
            }

            if (grouped)
            {
                table.Notes.Add($"Group {assessed.Group}: {NameOf(fit.Status)}.");
            }
        }

        return table;
    }

    private static GroupedTable Intervals(List<FitAssessment> fits, bool grouped)
    {
        var sample = fits.SelectMany(fit => fit.Intervals).FirstOrDefault();
        var kind = sample?.Side switch { Side.Lower => "lower confidence bounds", Side.Upper => "upper confidence bounds", _ => "confidence intervals" };
        var table = new GroupedTable("intervals", grouped, $"{NumberText.Brief(100 * (sample?.Level ?? 0), 10)}% {kind}", "Target", "Method", "Estimate", "Lower", "Upper", "Note");
        foreach (var assessed in fits)
        {
            foreach (var interval in assessed.Intervals)
            {
                Cell Of(double value) => Estimate(assessed.Targets.First(target => target.Name == interval.Target), value, (interval.Upper - interval.Lower) / 4);
                table.Add(assessed.Group, interval.Target, NameOf(interval.Method), Of(interval.Estimate), Of(interval.Lower), Of(interval.Upper), NoteOn(interval));
                if (interval.LowerOpen || interval.UpperOpen)
                {
                    table.Notes.Add("On an open side the data rule out no value, up to the end of the range or the bound shown.");
                }
            }

            if (assessed.Bootstrap is { Refits: var refits })
            {
                table.Notes.Add((grouped ? $"Group {assessed.Group}: " : "") + $"{NumberText.Count(refits.Refits, "bootstrap refit")}, {refits.WithoutEstimate} without an estimate"
                    + (refits.Audited > 0 ? $"; a wider search of {refits.Audited} of them improved on {refits.Improved}." : "."));
            }
        }

        return table;
    }

    private static GroupedTable Statistics(List<FitAssessment> fits, bool grouped)
    {
        var table = new GroupedTable("statistics", grouped, "Goodness of fit", "Statistic", "Value", "p-value");
        foreach (var fit in fits)
        {
            table.Add(fit.Group, "Log-likelihood", Cell.Fixed(fit.Fit.LogLikelihood, 4));
            var pValues = fit.Simulated?.PValues.ToArray();
            foreach (var (i, criterion) in Criterion.All.Index().Where(each => !double.IsNaN(each.Item.Of(fit))))
            {
                var distance = i - Criterion.Information.Count;
                table.Add(fit.Group, criterion.Label, Cell.Fixed(criterion.Of(fit), 4), distance < 0 ? Cell.Empty : Cell.Number(pValues?[distance], 3));
            }

            if (fit.Simulated is { } simulated)
            {
                table.Notes.Add(SimulationNote(simulated));
            }

            if (fit.Data.Failures < fit.Data.Units)
            {
                table.Notes.Add("With censoring, KS, CvM and AD measure the distance to the Kaplan–Meier or Turnbull estimate.");
            }
        }

        return table;
    }

    private static GroupedTable OtherMaxima(List<FitAssessment> fits, FitResult first, bool grouped)
    {
        var objective = first.Options.Estimator == Estimator.Mle ? "Log-likelihood" : "Log spacings";
        var table = new GroupedTable("maxima", grouped, "Other local maxima", [objective, "Status", .. first.Model.Parameters.Select(parameter => parameter.Name)]);
        foreach (var (group, fit) in fits.Select(each => (each.Group, each.Fit)))
        {
            foreach (var peak in fit.OtherMaxima.Take(MostOtherMaxima))
            {
                table.Add(group, [Cell.Fixed(peak.Value, 4), NameOf(peak.Status), .. Target.Parameters(fit.Model).Zip(fit.Space.ToParameters(peak.Point), (target, value) => Estimate(target, value))]);
            }

            if (fit.OtherMaxima.Count() > MostOtherMaxima)
            {
                table.Notes.Add("These are the highest; --format json lists all that were found.");
            }
        }

        return table;
    }
}

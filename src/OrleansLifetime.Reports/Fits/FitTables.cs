using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Objectives;
using static OrleansLifetime.Reports.Fits.FitText;
using static OrleansLifetime.Statistics.EnumText;

namespace OrleansLifetime.Reports.Fits;

/// <summary>The tables of one model fitted to each group of a file.</summary>
internal static class FitTables
{
    private const int MostOtherMaxima = 5;

    public static string[] Names => ["estimates", "coefficients", "intervals", "gaps", "statistics", "maxima", "tests", "estimators"];

    /// <param name="fits">One for each estimator.</param>
    /// <param name="only">The name of the one table wanted, or null for all.</param>
    public static Report Of(DataSet data, IReadOnlyList<GroupFits> fits, string? only = null)
    {
        var results = fits.SelectMany(each => each.Groups).ToList();
        var tables = fits is [var one] ? TablesOf(one) : Stacked(fits, withStatistics: only is not null || results[0].Simulated is not null);
        string Labelled(AnalysisResult result, string text) => fits.Count == 1 ? text : $"{NameOf(result.Fit.Options.Estimator)}: {text}";
        IEnumerable<Figure> FiguresOf(AnalysisResult result) =>
            FitFigures.Of([result]).Select(figure => figure with { Name = Labelled(result, figure.Name), Caption = Labelled(result, figure.Caption) });
        return new Report(
            $"{results[0].Fit.Model.Name} fitted to {Path.GetFileName(data.Source)}",
            GroupedTable.Finish(only, fits.Count > 1 || only is not null ? [.. tables, SideBySide(results)] : tables))
        {
            Preamble = data.Echo,
            Figures = () => results.SelectMany(FiguresOf),
            Warnings = [.. data.Warnings, .. results.SelectMany(result => WarningsOf(result, result.Warnings).Select(text => Labelled(result, text)))],
        };
    }

    private static GroupedTable[] TablesOf(GroupFits each, bool several = false)
    {
        var groups = each.Groups;
        var (grouped, first) = (groups[0].Request.Group is not null, groups[0].Fit);
        var fits = groups.Where(group => group.Fit.HasEstimate).ToList();
        var tests = fits.SelectMany(fit => fit.TermTests.Select(test => (fit.Request.Group, test))).ToList();
        tests.AddRange(each.CommonLaw is null ? [] : [(null, each.CommonLaw)]);
        return
        [
            Estimates(fits, first, grouped),
            CoefficientRow.Table(fits, groups[0].Request.Intervals, grouped),
            Intervals([.. groups.Where(group => group.Targets.Length > 0)], groups[0].Request.Intervals, grouped),
            Gaps(fits, grouped),
            Statistics(fits, grouped),
            OtherMaxima(fits, first, grouped, several),
            Tests(tests, grouped && first.Model.Regression is not null),
        ];
    }

    private static GroupedTable[] Stacked(IReadOnlyList<GroupFits> fits, bool withStatistics) =>
    [
        .. from each in fits
           from table in TablesOf(each, several: true)
           where withStatistics || table.Name != "statistics"
           group (NameOf(each.Estimator), table) by table.Name into parts
           select GroupedTable.Stack([.. parts], parts.Key == "estimates" ? $"Estimates of {fits[0].Groups[0].Fit.Model.Name}" : null),
    ];

    /// <summary>A row for each estimator, with the distances by which papers choose among them.</summary>
    private static GroupedTable SideBySide(List<AnalysisResult> results)
    {
        var parameters = Target.Parameters(results[0].Fit.Model);
        var table = new GroupedTable(
            "estimators",
            results[0].Request.Group is not null,
            "The estimators side by side",
            ["estimator", "status", "log-lik.", .. Criterion.Distances.Select(criterion => criterion.Label), .. parameters.Select(each => each.Name)])
        {
            ParameterColumns = parameters.Length,
        };
        foreach (var result in results)
        {
            table.Add(result.Request.Group,
            [
                NameOf(result.Fit.Options.Estimator),
                NameOf(result.Fit.Status),
                Cell.Fixed(result.Fit.LogLikelihood, 3),
                .. Criterion.Distances.Select(criterion => Cell.Fixed(criterion.Of(result), 4)),
                .. parameters.Zip(result.Fit.Parameters, (target, value) => Estimate(target, value)),
            ]);
        }

        return table;
    }

    private static GroupedTable Estimates(List<AnalysisResult> fits, FitResult first, bool grouped)
    {
        var title = $"{first.Model.Name}{Under(first.Model)} by {By(first.Options.Estimator)}" + (grouped ? "" : $": {NameOf(first.Status)}");
        var table = new GroupedTable("estimates", grouped, title, "target", "estimate", "std. error", "bootstrap se", "note");
        foreach (var assessed in fits)
        {
            var fit = assessed.Fit;
            var held = Target.Parameters(fit.Model).Where(target => fit.Options.Fixed.ContainsKey(target.Name))
                .Select(target => (Target: target, Result: new TargetResult(fit.Options.Fixed[target.Name], double.NaN, double.NaN, [])));
            foreach (var (target, row) in assessed.Estimates.Concat(held).Where(each => !IsCoefficient(fit, each.Target) || assessed.Bootstrap is not null).OrderBy(each => each.Target.ParameterIndex ?? int.MaxValue))
            {
                var note = target.ParameterIndex is null && row.RunsOff && double.IsFinite(row.Estimate) ? "runs to a limit" : NoteOn(fit, target.Name);
                table.Add(assessed.Request.Group, target.Name, Estimate(target, row.Estimate, row.WaldSe), row.WaldSe, row.BootstrapSe, note);
            }

            if (grouped)
            {
                table.Notes.Add($"Group {assessed.Request.Group}: {NameOf(fit.Status)}.");
            }
        }

        return table;
    }

    private static GroupedTable Intervals(List<AnalysisResult> fits, IntervalOptions wanted, bool grouped)
    {
        var kind = wanted.Side switch
        {
            Side.Lower => "lower confidence bounds",
            Side.Upper => "upper confidence bounds",
            Side.Two => "confidence intervals",
        };
        var table = new GroupedTable("intervals", grouped, $"{NumberText.Brief(100 * wanted.Level, 10)}% {kind}", "target", "method", "estimate", "lower", "upper", "note");
        foreach (var assessed in fits)
        {
            foreach (var (target, estimate, method, interval) in assessed.Intervals.Where(row => !IsCoefficient(assessed.Fit, row.Target) || wanted.Methods.Count > 1))
            {
                var (lower, upper) = (interval.Lower.Value, interval.Upper.Value);
                Cell Of(double value) => Estimate(target, value, (upper - lower) / 4);
                table.Add(assessed.Request.Group, target.Name, method.Name, Of(estimate), Of(lower), Of(upper), NoteOn(interval));
                if (interval.Lower.IsOpen || interval.Upper.IsOpen)
                {
                    table.Notes.Add("On an open side the data rule out no value, up to the end of the range or the bound shown.");
                }

                if (interval.Has(LimitDoubts.Unresolved))
                {
                    table.Notes.Add("On an unresolved side the limit was not found. The interval reaches at least as far as the value shown.");
                }
            }

            if (assessed.Bootstrap is not null && wanted.Bootstrap.Resample == Resampling.Cases && assessed.Fit.Data.Cells() is { } cells)
            {
                table.Notes.Add($"Each resample keeps the number of units in each of the design's {cells.Max() + 1} cells.");
            }

            var prefix = grouped ? $"Group {assessed.Request.Group}: " : "";
            if (assessed.Bootstrap is { Refits: var refits })
            {
                table.Notes.Add($"{prefix}{NumberText.Count(refits.Refits, "bootstrap refit")}, {refits.WithoutEstimate} without an estimate{Audit(refits)}.");
            }

            if (assessed.Calibration is { } tally)
            {
                table.Notes.Add($"{prefix}{NumberText.Count(tally.Refits, "simulated sample")} calibrated the profile, up to "
                    + $"{NumberText.Count(wanted.Bootstrap.Outer)} for each value; {tally.WithoutEstimate} were left out{Audit(tally)}.");
            }
        }

        return table;
    }

    /// <summary>Coefficients have a table of their own, and join the others only with what that lacks.</summary>
    private static bool IsCoefficient(FitResult fit, Target target) => target.ParameterIndex >= fit.Model.Regression?.First;

    private static string Audit(RefitTally refits) => refits.Audited > 0 ? $"; a wider search of {refits.Audited} of them improved on {refits.Improved}" : "";

    private static GroupedTable Gaps(List<AnalysisResult> fits, bool grouped)
    {
        var table = new GroupedTable("gaps", grouped, "Gaps: values between the limits that are ruled out", "target", "method", "from", "to");
        foreach (var assessed in fits)
        {
            foreach (var (target, _, method, interval) in assessed.Intervals)
            {
                foreach (var (from, to) in interval.Gaps)
                {
                    table.Add(assessed.Request.Group, target.Name, method.Name, Estimate(target, from, to - from), Estimate(target, to, to - from));
                }
            }
        }

        return table;
    }

    private static GroupedTable Statistics(List<AnalysisResult> fits, bool grouped)
    {
        var table = new GroupedTable("statistics", grouped, "Goodness of fit", "statistic", "value", "p-value");
        foreach (var fit in fits)
        {
            table.Add(fit.Request.Group, "Log-likelihood", Cell.Fixed(fit.Fit.LogLikelihood, 4));
            var pValues = fit.Simulated?.PValues.ToArray();
            foreach (var (i, criterion) in Criterion.All.Index().Where(each => !double.IsNaN(each.Item.Of(fit))))
            {
                var distance = i - Criterion.Information.Count;
                table.Add(fit.Request.Group, criterion.Label, Cell.Fixed(criterion.Of(fit), 4), distance < 0 ? Cell.Empty : Cell.Number(pValues?[distance], 3));
            }

            if (fit.Simulated is { } simulated)
            {
                table.Notes.Add(SimulationNote(simulated));
            }

            if (fit.Fit.Model.Regression is not null)
            {
                table.Notes.Add("The distances are those of the Cox–Snell residuals from the exponential law with rate 1.");
            }

            if (Window.Of(fit.Fit.Data).HasSeenBy)
            {
                table.Notes.Add("With right truncation, KS, CvM and AD compare the laws of units that fail by the last "
                    + "age at which one could be seen.");
            }

            if (fit.Data.Failures < fit.Data.Units)
            {
                table.Notes.Add("With censoring, KS, CvM and AD measure the distance to the Kaplan–Meier or Turnbull estimate.");
            }
        }

        return table;
    }

    private static GroupedTable OtherMaxima(List<AnalysisResult> fits, FitResult first, bool grouped, bool several)
    {
        var objective = several || first.Options.Estimator.IsRanked() ? "objective" : first.Options.Estimator == Estimator.Mle ? "log-likelihood" : "log spacings";
        var table = new GroupedTable("maxima", grouped, "Other local maxima", [objective, "status", .. first.Model.Parameters.Select(parameter => parameter.Name)])
        {
            ParameterColumns = first.Model.Parameters.Count,
        };
        foreach (var (group, fit) in fits.Select(each => (each.Request.Group, each.Fit)))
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

using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Reports.Fits;

/// <summary>Words and pieces that the tables of fits and of comparisons share.</summary>
internal static class FitText
{
    public static string By(Estimator estimator) => estimator switch
    {
        Estimator.Mle => "maximum likelihood",
        Estimator.Mps => "maximum product of spacings",
        Estimator.Moments => "the method of moments",
        Estimator.Ls => "least squares",
        Estimator.Wls => "weighted least squares",
        Estimator.Cvm => "least Cramér–von Mises distance",
        Estimator.Ad => "least Anderson–Darling distance",
        Estimator.Rad => "least right-tail Anderson–Darling distance",
        Estimator.Quantile => "least squares of quantiles",
        Estimator.Rrx => "rank regression on X",
        Estimator.Rry => "rank regression on Y",
    };

    /// <summary>Names a model's regression, if it has one.</summary>
    public static string Under(Model model) =>
        model.Regression is { } regression ? $" with {string.Join(" and ", regression.Design.Formulas.Select(formula => formula.Text))}" : "";

    public static string[] UnresolvedSides(Interval interval) =>
        [.. new[] { (Name: "lower", interval.Lower.Kind), (Name: "upper", interval.Upper.Kind) }.Where(side => side.Kind == LimitKind.Unresolved).Select(side => side.Name)];

    /// <summary>What the ends are, where they are not plain numbers, and whether there are holes between them.</summary>
    public static string? NoteOn(Interval interval) => interval.Gaps.Count == 0
        ? NoteOnEnds(interval)
        : string.Join("; ", new[] { NoteOnEnds(interval), NumberText.Count(interval.Gaps.Count, "gap") }.OfType<string>());

    public static string? NoteOnEnds(Interval interval) => (Word(interval.Lower), Word(interval.Upper)) switch
    {
        (null, null) => interval.WhyNone,
        (var lower, null) => $"{lower} below",
        (null, var upper) => $"{upper} above",
        var (lower, upper) => lower == upper ? $"{lower} on both sides" : $"{lower} below, {upper} above",
    };

    /// <summary>Why a parameter has no standard error, in a few words.</summary>
    public static string? NoteOn(FitResult fit, string parameter) =>
        fit.Options.Fixed.ContainsKey(parameter) ? "fixed" : fit.Irregular().FirstOrDefault(each => each.Parameter == parameter) switch
        {
            null => null,
            { Kind: CourseKind.Flat } => "not identified",
            { Kind: CourseKind.OnBound } => "on its bound",
            { Kind: CourseKind.MeetsData } => "sets an end on a failure",
            var running => $"runs to {NumberText.Exact(running.Limit)}",
        };

    /// <summary>
    /// A value with enough digits to show its uncertainty, and to keep it off an end of its range, where it could not be used.
    /// At the edge of the doubles it is the limit that it runs to.
    /// </summary>
    public static Cell Estimate(Target target, double value, double error = double.NaN)
    {
        double DigitsToResolve(double difference) => difference > 0 ? Math.Ceiling(Math.Log10(Math.Abs(value) / difference)) + 1 : 0;
        var room = Math.Min(value - target.Lower, target.Upper - value);
        var digits = (int)Math.Clamp(Math.Max(DigitsToResolve(room) + 1, DigitsToResolve(error)), 5, 17);
        return target.IsAtEdge(value) ? target.OrLimit(value) : Cell.Number(value, digits);
    }

    public static IEnumerable<string> WarningsOf(AnalysisResult fit, IEnumerable<string> warnings) =>
        warnings.Select(warning => fit.Request.Group is null ? warning : $"Group {fit.Request.Group}: {warning}");

    public static string SimulationNote(SimulatedPValues simulated) =>
        $"P-values come from {NumberText.Count(simulated.Samples, "sample")} simulated from the fitted law, each fitted anew.";

    public static GroupedTable Tests(IEnumerable<(string? Group, LikelihoodRatioTest Test)> tests, bool grouped)
    {
        var table = new GroupedTable("tests", grouped, "Likelihood-ratio tests", "null", "alternative", "statistic", "df", "p-value", "note");
        var notes = new List<string>();
        foreach (var (group, test) in tests)
        {
            if (test.Warning is not null && !notes.Contains(test.Warning))
            {
                notes.Add(test.Warning);
            }

            var mark = test.Warning is null ? null : $"({notes.IndexOf(test.Warning) + 1})";
            table.Add(group, test.Null, test.Alternative, Cell.Fixed(test.Statistic, 3), (long)test.DegreesOfFreedom, Cell.Number(test.PValue, 3), mark);
        }

        table.Notes.AddRange(notes.Select((note, i) => $"({i + 1}) {note}"));
        return table;
    }

    private static string? Word(Limit limit) => limit.Kind switch
    {
        LimitKind.Number => null,
        LimitKind.Open or LimitKind.OnBound => "open",
        LimitKind.Unresolved => "unresolved",
    };
}

using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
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
        _ => "the method of moments",
    };

    public static string? NoteOn(Interval interval) => (interval.LowerOpen, interval.UpperOpen) switch
    {
        (true, true) => "open on both sides",
        (true, false) => "open below",
        (false, true) => "open above",
        _ => interval.Note,
    };

    /// <summary>Why a parameter has no standard error, in a few words.</summary>
    public static string? NoteOn(FitResult fit, string parameter) =>
        fit.Options.Fixed.ContainsKey(parameter) ? "fixed" : fit.Irregular().FirstOrDefault(each => each.Parameter == parameter) switch
        {
            null => null,
            { Kind: CourseKind.Flat } => "not identified",
            { Kind: CourseKind.OnBound } => "on its bound",
            var running => $"runs to {NumberText.Exact(running.Limit)}",
        };

    /// <summary>
    /// A value with enough digits to show its uncertainty, and to keep it off an end of its range, where it could not be used.
    /// </summary>
    public static Cell Estimate(Target target, double value, double error = double.NaN)
    {
        double DigitsToResolve(double difference) => difference > 0 ? Math.Ceiling(Math.Log10(Math.Abs(value) / difference)) + 1 : 0;
        var room = Math.Min(value - target.Lower, target.Upper - value);
        return double.IsFinite(value) ? Cell.Number(value, (int)Math.Clamp(Math.Max(DigitsToResolve(room) + 1, DigitsToResolve(error)), 5, 17)) : value;
    }

    public static IEnumerable<string> WarningsOf(FitAssessment fit, bool nameModel) =>
        fit.Warnings.Select(warning => (fit.Group is null ? "" : $"Group {fit.Group}: ") + (nameModel ? $"{fit.Fit.Model.Name}: " : "") + warning);

    public static string SimulationNote(SimulatedPValues simulated) =>
        $"P-values come from {NumberText.Count(simulated.Samples, "sample")} simulated from the fitted law, each fitted anew.";

    public static GroupedTable Tests(IEnumerable<(string? Group, LikelihoodRatioTest Test)> tests, bool grouped)
    {
        var table = new GroupedTable("tests", grouped, "Likelihood-ratio tests", "Null", "Alternative", "Statistic", "df", "p-value", "Note");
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
}

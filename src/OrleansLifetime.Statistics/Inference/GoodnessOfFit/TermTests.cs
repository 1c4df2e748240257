using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>For each term of a regression, the likelihood ratio test that its coefficients are zero, with all the other terms kept.</summary>
internal static class TermTests
{
    private const int ScatteredStarts = 15, Iterations = 200;

    private const string PartlyFixed = "Some of the term's coefficients are fixed. They keep their values, and only the others are tested.";
    private const string InInteraction = "The term is also part of an interaction, so this tests its effect only where the other covariate is zero or at its first label.";

    public static List<LikelihoodRatioTest> Of(FitResult fit, CancellationToken cancellation)
    {
        if (fit is not { IsUsable: true, Surface: { } surface, Model.Regression: { } regression })
        {
            return [];
        }

        var (space, columns) = (fit.Space, regression.Design.Columns);
        var landscape = new Landscape(space, surface, cancellation);
        var random = RandomKey.FromSeed(0).With("terms").Open();
        List<double[]> starts = [.. fit.Peaks.Select(peak => peak.Point)];
        if (!GlobalSearch.IsSimple(space) || fit.Status != FitStatus.Converged)
        {
            starts.AddRange([space.Middle, .. Starts.Scattered(landscape, ScatteredStarts, ref random)]);
        }

        bool Contains(DesignColumn wider, string what, string term) =>
            wider.What == what && wider.Term != term && !term.Split(':').Except(wider.Term.Split(':')).Any();
        return
        [
            .. from each in space.Coordinates.Index()
               where each.Item.Kind == CoordinateKind.Coefficient
               let column = columns[each.Item.Index - regression.First]
               group each.Index by (column.What, column.Term) into term
               where term.All(i => space.Box.Clamp(i, 0) == 0)
               let height = Highest(landscape with { Box = term.Aggregate(space.Box, (box, i) => box.Pinning(i, 0)) }, starts)
               let caveat = columns.Count(other => (other.What, other.Term) == term.Key) > term.Count() ? PartlyFixed
                   : columns.Any(other => Contains(other, term.Key.What, term.Key.Term)) ? InInteraction
                   : null
               select LikelihoodRatioTest.OfTerm($"{term.Key.What}:{term.Key.Term}", fit, height, term.Count(), caveat),
        ];
    }

    /// <summary>Without a strong term the other parameters lie far from the estimate, so the middle is tried if a climb from there fails.</summary>
    private static double Highest(Landscape held, List<double[]> starts)
    {
        List<Summit> From(IEnumerable<double[]> points) =>
            [.. held.Climb([.. points.Select(point => point.Select((value, i) => held.Box.Clamp(i, value)).ToArray())], Iterations)
                .Select(held.InOrder)
                .Where(summit => (held.Space.IsRough ? summit.End == ClimbEnd.Peak : summit.IsSettled) && Verdict.IsEstimate(held, summit))];
        var summits = From(starts);
        summits.AddRange(summits.Exists(summit => summit.End == ClimbEnd.Peak) ? [] : From([held.Space.Middle]));
        return summits.Select(summit => summit.Value).DefaultIfEmpty(double.NaN).Max();
    }
}

using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Finds a maximum at which an end of the support meets a failure, where that end follows several parameters and so is no
/// side of a box. It climbs the log-likelihood plus μ times the logarithm of the gap, for ever smaller μ (Fiacco and
/// McCormick 1968). A density that is infinite at its end has no such maximum, since the heights then do not settle.
/// </summary>
internal static class EndClimb
{
    private const int Iterations = 100;

    // Where an end presses on a failure, the gap shrinks as μ does: by a factor of 100 between these two stages.
    private const int Early = 4, Late = 6, Stages = 12;
    private const double LeastFallOfLogGap = 2;

    // An end within this share of the sample's range lies on the failure.
    private const double OnFailure = 1e-4;

    /// <summary>Null if no end presses on the data.</summary>
    public static Peak? From(Landscape landscape, double[] start)
    {
        var (space, times) = (landscape.Space, landscape.Sample.Failures!.Times);
        var ofUnits = space.Gaps is null ? null : GapsOfUnits(landscape);
        LocalShape LogGaps(double[] point) => ofUnits?.Shape(point) ?? space.LogGaps(point, times[0], times[^1]);
        var (trail, weight) = (new List<double[]>(), ofUnits is null ? 1 : 1.0 / times.Length);
        for (var stage = 0; stage < Stages; stage++, weight /= 10)
        {
            double[] Plus(double[] own, double[] ofGaps) => [.. own.Zip(ofGaps, (a, b) => a + (weight * b))];
            LocalShape WithBarrier(LocalShape shape, double[] point)
            {
                var gaps = LogGaps(point);
                return new(shape.Value + (weight * gaps.Value), Plus(shape.Gradient, gaps.Gradient), Plus(shape.Hessian, gaps.Hessian));
            }

            var barrier = new PointwiseObjective(space.Dimension, points => [.. landscape.Objective.Shapes(points).Zip(points, WithBarrier)]);
            trail.Add(start = (landscape with { Objective = barrier }).Climb(start, Iterations, weight * Tolerances.SameHeight).Point);
        }

        var height = landscape.Objective.Value(start);
        var presses = LogGaps(trail[Early]).Value - LogGaps(trail[Late]).Value > LeastFallOfLogGap;
        var settles = Math.Abs(height - landscape.Objective.Value(trail[Late])) < Tolerances.Level;
        var courses = CoursesAt(space, start, times[0], times[^1]);
        return presses && settles && Array.Exists(courses, course => course.Kind == CourseKind.MeetsData)
            && space.Remoteness(start) <= Tolerances.FurthestTrusted && Spikes.Formed(landscape, start) is null
            ? new Peak(start, height, courses)
            : null;
    }

    /// <summary>Marks the parameters of each end that lies on the first or the last failure.</summary>
    private static Course[] CoursesAt(ParameterSpace space, double[] point, double first, double last)
    {
        var (model, reach) = (space.Model, OnFailure * (last - first));
        var (lower, upper) = model.Evaluator.EndsAt(space.ToParameters(point));
        bool IsHeld(int index) => model.Regression is { MovesEnds: true } regression
            ? model.EndParameters.Contains(index) || (index >= regression.First && regression.IsOnEnd(regression.EffectOf(index - regression.First)))
            : (first - lower <= reach && model.Ends.Lower.DependsOn(model.Variables[index]))
                || (upper - last <= reach && model.Ends.Upper.DependsOn(model.Variables[index]));
        return [.. space.Coordinates.Select(each => IsHeld(each.Index) ? new Course(CourseKind.MeetsData) : default)];
    }

    /// <summary>Under a regression any failure may be the one that an end meets, so every gap counts.</summary>
    private static LikelihoodSurface GapsOfUnits(Landscape landscape)
    {
        var (space, failures) = (landscape.Space, landscape.Sample.Failures!);
        var kernels = TermKernels.Of(space.Gaps!, TermKind.Density);
        return new(space.Dimension, space.Constants, [new(TermKind.Density, kernels, failures.Times, [.. Enumerable.Repeat(1.0, failures.Count)], failures.Covariates)]);
    }
}

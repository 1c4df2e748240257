using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansLifetime.Numerics;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// Fits a cell's samples side by side, from its seeds. Only a maximum among moderate parameters is accepted; any other
/// sample goes up a rung, to a search of its own. A fit does not depend on which others share its call. For one thread.
/// </summary>
/// <param name="rows">Those of each sample.</param>
internal sealed class ReplicaFitter(CellSeeds seeds, int rows)
{
    // Beyond this in any coordinate the curvature may be that of a level ridge, on which only the full search rests in one place.
    private const double LargestVariance = 100 * Tolerances.LargestTrustedVariance;

    private readonly SampleSearch search = new(seeds.Problem, seeds.Seeding, rows);
    private readonly Solutions solutions = new(seeds.Problem.Dimension);
    private readonly List<int> regular = [];

    // Of the regular samples, laid out [coordinate][sample], [parameter][sample] and [parameter][coordinate][sample].
    private double[] points = [];
    private double[] parameters = [];
    private double[] jacobians = [];

    /// <summary>Whether a sample that may collapse, or has too few ranks, has an estimate is for a fit of its own to judge.</summary>
    public static bool NeedsOwnFit(ParameterSpace space, LifetimeData sample) =>
        PointMass.Explaining(sample) is not null || (space.Law.Ranked is not null && FitWarnings.TooFewRanks(space, sample) is not null);

    public FitResult[] Fit(IReadOnlyList<LifetimeData> samples, CancellationToken cancellation) => Fit(samples, seeds.Seeding.Wary, cancellation);

    public FitResult[] Fit(IReadOnlyList<LifetimeData> samples, Itinerary itinerary, CancellationToken cancellation)
    {
        regular.Clear();
        for (var index = 0; index < samples.Count; index++)
        {
            if (!NeedsOwnFit(seeds.Problem.Space, samples[index]))
            {
                regular.Add(index);
            }
        }

        search.Reset(samples);
        solutions.Reserve(samples.Count);
        search.Solve(CollectionsMarshal.AsSpan(regular), itinerary, Finish.Final, solutions, cancellation);
        MapSolutions();

        var fits = new FitResult[samples.Count];
        for (var place = 0; place < regular.Count; place++)
        {
            fits[regular[place]] = AsResult(place, samples[regular[place]], cancellation)!;
        }

        for (var index = 0; index < fits.Length; index++)
        {
            fits[index] ??= Fitter.Fit(seeds.Problem.Space.Model, samples[index], seeds.Options, cancellation);
        }

        return fits;
    }

    /// <summary>Sixteen points cost what one does, so all are turned into parameters and Jacobians at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MapSolutions()
    {
        var (space, count) = (seeds.Problem.Space, regular.Count);
        var columns = Buffers.Grow(ref points, space.Dimension * count);
        for (var place = 0; place < count; place++)
        {
            var point = solutions.Point(regular[place]);
            for (var i = 0; i < point.Length; i++)
            {
                columns[(i * count) + place] = point[i];
            }
        }

        space.ToParameters(columns, Buffers.Grow(ref parameters, space.Model.Parameters.Count * count));
        space.Jacobians(columns, Buffers.Grow(ref jacobians, space.Model.Parameters.Count * columns.Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(double[] columns, int place, Span<double> values)
    {
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = columns[(row * regular.Count) + place];
        }
    }

    /// <param name="place">Among the regular samples.</param>
    private FitResult? AsResult(int place, LifetimeData sample, CancellationToken cancellation)
    {
        var index = regular[place];
        var (space, point) = (seeds.Problem.Space, solutions.Point(index).ToArray());
        if (!Verdict.IsOrdinary(space, point, solutions.Ends[index]) || space.InOrder(point) != point)
        {
            return null;
        }

        if (solutions.Ends[index] != ClimbEnd.Peak || Verdict.AsFinished(space, point, solutions.Shape(index)) is not { } peak)
        {
            // Where a coordinate is flat or runs off, its resting place is measured from the sample's own middle.
            var examined = Fitter.At(solutions.Summit(index), space, sample, seeds.Options, cancellation);
            return examined.IsRegular && examined.Peaks[0].Covariance!.Max() < LargestVariance ? examined : null;
        }

        Peak[] peaks = [peak];
        var (status, estimates) = (peak.Status, new double[space.Model.Parameters.Count]);
        Span<double> jacobian = stackalloc double[estimates.Length * point.Length];
        Gather(parameters, place, estimates);
        Gather(jacobians, place, jacobian);
        var fit = new FitResult
        {
            Space = space,
            Data = sample,
            Options = seeds.Options,
            Status = status,
            Parameters = estimates,
            LogLikelihood = seeds.Options.Estimator == Estimator.Mle ? peak.Value : Likelihood.At(space, estimates, sample),
            Peaks = peaks,
            Lead = double.PositiveInfinity,
            Warnings = status == FitStatus.Converged ? [] : [.. FitWarnings.For(space, peaks, null, null, hasEscaped: false)],
        };
        fit.StandardErrors(jacobian);
        return fit;
    }
}

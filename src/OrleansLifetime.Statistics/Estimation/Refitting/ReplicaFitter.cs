using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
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

    public FitResult[] Fit(IReadOnlyList<LifetimeData> samples, CancellationToken cancellation) => Fit(samples, seeds.Seeding.Wary, cancellation);

    public FitResult[] Fit(IReadOnlyList<LifetimeData> samples, Itinerary itinerary, CancellationToken cancellation)
    {
        // Whether a collapsing sample has an estimate is for a fit of its own to judge.
        int[] regular = [.. Enumerable.Range(0, samples.Count).Where(index => PointMass.Explaining(samples[index]) is null)];
        search.Reset(samples);
        solutions.Reserve(samples.Count);
        search.Solve(regular, itinerary, Finish.Final, solutions, cancellation);

        var fits = new FitResult[samples.Count];
        foreach (var index in regular)
        {
            fits[index] = AsResult(index, samples[index], cancellation)!;
        }

        for (var index = 0; index < fits.Length; index++)
        {
            fits[index] ??= Fitter.Fit(seeds.Problem.Space.Model, samples[index], seeds.Options, cancellation);
        }

        return fits;
    }

    private FitResult? AsResult(int index, LifetimeData sample, CancellationToken cancellation)
    {
        var (space, point) = (seeds.Problem.Space, solutions.Point(index).ToArray());
        if (!Verdict.IsOrdinary(space, point, solutions.Ends[index]))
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
        var status = peak.Status;
        return new FitResult
        {
            Space = space,
            Data = sample,
            Options = seeds.Options,
            Status = status,
            Parameters = space.ToParameters(point),
            LogLikelihood = peak.Value,
            Peaks = peaks,
            Lead = double.PositiveInfinity,
            Warnings = status == FitStatus.Converged ? [] : [.. FitWarnings.For(space, peaks, null, null, hasEscaped: false)],
        };
    }
}

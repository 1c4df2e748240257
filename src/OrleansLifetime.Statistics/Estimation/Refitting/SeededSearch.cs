using System.Runtime.InteropServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// The lowest rung of the search: refits from shared seeds. A survey of pilot resamples finds the seeds once; after that each resample goes
/// the cheapest way that is accurate for it: interpolated, summed exactly in a lane, or, if very large, alone.
/// </summary>
internal sealed class SeededSearch
{
    /// <summary>Above this, sixteen copies of a sample would not stay in the processor's cache.</summary>
    public const int MostPointsInLanes = 8192;

    private const int FewestPilots = 32;
    private const int MostPilots = 200;
    private const int MostPointsForOutposts = 256;

    private readonly RefitProblem problem;
    private readonly LaneSolver solver;
    private readonly Basins basins;
    private readonly CompressedResamples? compressed;
    private readonly CountedResamples? counted;
    private readonly List<int> doubtful = [];
    private readonly double margin;
    private readonly List<double[]> outposts = [];
    private SimulatedResamples? simulated;

    public SeededSearch(RefitProblem problem, CaseDraws draws, RefitOptions options, bool thorough, RandomKey key, CancellationToken cancellation)
    {
        (this.problem, solver) = (problem, new LaneSolver(problem));
        var fitsLanes = problem.Terms.PointCount <= MostPointsInLanes;
        var pilots = thorough && fitsLanes ? MostPilots : (int)Math.Clamp(options.PlannedRefits / 16, FewestPilots, MostPilots);
        margin = Margin(problem.Dimension, pilots);
        var survey = new PilotSurvey(problem, solver, draws, cancellation);
        var ridges = survey.Ridges((16 * problem.Dimension) - 1, key.With("ridges"));

        LaneResamples? pilotResamples = null;
        var seeds = new Seeds(Basins.Single(ridges), 1);
        if (draws.DrawsUnits && problem.Terms.PointCount > 40 && Compression.TryCreate(problem, [.. ridges, .. survey.Surroundings(key.With("surroundings"))]) is { } rough)
        {
            pilotResamples = new CompressedResamples(problem, rough, draws, seeds);
        }

        pilotResamples ??= fitsLanes ? new CountedResamples(problem, draws, seeds) : null;
        basins = pilotResamples is null ? Basins.Single(ridges) : survey.Survey(pilotResamples, ridges, pilots, options.Nested, key.With("pilots"));
        var rows = basins.Members.Length == 1 ? 8 : problem.Dimension <= 3 ? 32 : Shortlist.MostSeeds / Seeds.Columns;
        if (draws.DrawsUnits && Compression.TryCreate(problem, [.. basins.Members.SelectMany(members => members)]) is { } compression)
        {
            compressed = new CompressedResamples(problem, compression, draws, new Seeds(basins, rows));
        }

        counted = fitsLanes ? new CountedResamples(problem, draws, new Seeds(basins, rows)) : null;

        // One small data set can afford more climbs for the refits that become its limits.
        if (thorough && problem.Dimension > 2 && problem.Terms.PointCount <= MostPointsForOutposts)
        {
            outposts = Basins.FarthestFirst([.. ridges, .. basins.Members.SelectMany(members => members)], Basins.Most);
        }
    }

    /// <summary>The work done on case resamples so far.</summary>
    public LaneWork Work => (compressed?.Likelihood.Work ?? default) + (counted?.Likelihood.Work ?? default);

    /// <summary>Solves the numbered resamples of a source; if precise, on exact sums to full precision and with their Hessians.</summary>
    public void Solve(IRowCounts source, ReadOnlySpan<int> indices, bool precise, Solutions solutions, CancellationToken cancellation)
    {
        doubtful.Clear();
        var exactly = indices;
        if (compressed is not null && source is CaseDraws)
        {
            solver.Solve(compressed, indices, margin, solutions, doubtful, cancellation);
            exactly = CollectionsMarshal.AsSpan(doubtful);
        }

        if (counted is not null)
        {
            counted.Source = source;
            solver.Solve(counted, exactly, margin, solutions, doubtful, cancellation);
            if (precise)
            {
                Finish(counted, indices, solutions, cancellation);
            }

            return;
        }

        if (precise && compressed is not null && source is CaseDraws)
        {
            solver.Polish(compressed, indices, solutions, cancellation);
        }

        var counts = exactly.IsEmpty ? [] : new int[problem.Data.Rows.Length];
        foreach (var index in exactly)
        {
            source.Fill(index, counts);
            SolveAlone(problem.Landscape(problem.Terms.Resampled(counts), cancellation), index, solutions);
        }
    }

    public void Solve(IReadOnlyList<LifetimeData> samples, ReadOnlySpan<int> indices, bool precise, Solutions solutions, CancellationToken cancellation)
    {
        if (problem.Data.Summarise().Units > MostPointsInLanes)
        {
            foreach (var index in indices)
            {
                SolveAlone(Landscape.Of(problem.Space, samples[index], cancellation), index, solutions);
            }

            return;
        }

        // So few seeds are scored that each says less about its basin.
        (simulated ??= new SimulatedResamples(problem, basins)).Reset(samples);
        solver.Solve(simulated, indices, Margin(problem.Dimension, pilots: 8), solutions, doubtful, cancellation);
        if (precise)
        {
            Finish(simulated, indices, solutions, cancellation);
        }
    }

    /// <summary>Gives each solution the exact log-likelihood at its point, in place of an interpolated or extrapolated one.</summary>
    public void Evaluate(IRowCounts source, ReadOnlySpan<int> indices, Solutions solutions, CancellationToken cancellation)
    {
        if (counted is not null)
        {
            counted.Source = source;
            solver.Evaluate(counted, indices, solutions, cancellation);
            return;
        }

        var counts = new int[problem.Data.Rows.Length];
        foreach (var index in indices)
        {
            source.Fill(index, counts);
            solutions.Values[index] = problem.Landscape(problem.Terms.Resampled(counts), cancellation).Objective.Value(solutions.Point(index).ToArray());
        }
    }

    /// <summary>
    /// A basin is climbed if its best seed comes within this much of the maximum so far. A seed lies further below
    /// its basin's maximum with more dimensions and with fewer pilots; the constants were measured on NHG and ELG-Weibull.
    /// </summary>
    private static double Margin(int dimension, int pilots) => (0.6 + (0.9 * Math.Max(0, dimension - 3))) * Math.Sqrt((double)MostPilots / pilots);

    /// <summary>Climbs from the most scattered seeds, whatever their scores, and polishes the best of all.</summary>
    private void Finish(LaneResamples resamples, ReadOnlySpan<int> indices, Solutions solutions, CancellationToken cancellation)
    {
        (int Index, double[] Point)[] starts = [.. from index in indices.ToArray() from outpost in outposts select (index, outpost)];
        foreach (var ((index, _), summit) in starts.Zip(solver.Explore(resamples, starts, cancellation)))
        {
            if (summit?.Value > solutions.Values[index] + (Tolerances.Miss / 2))
            {
                solutions.Set(index, summit);
            }
        }

        solver.Polish(resamples, indices, solutions, cancellation);
    }

    private void SolveAlone(Landscape landscape, int index, Solutions solutions)
    {
        var summits = landscape.Climb([.. basins.Members.Select(members => members[0])], iterations: 200);
        var best = summits.MaxBy(summit => summit.Value)!;
        solutions.Set(index, best);
        landscape.Objective.Shape(best.Point).Hessian.CopyTo(solutions.Hessian(index));
    }
}

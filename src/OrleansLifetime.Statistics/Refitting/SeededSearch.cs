using System.Runtime.InteropServices;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Likelihoods;

namespace OrleansLifetime.Statistics.Refitting;

/// <summary>
/// Refits from a shared swarm. A survey of pilot resamples finds the seeds once; after that each resample goes
/// the cheapest way that is accurate for it: interpolated, summed exactly in a lane, or, if very large, alone.
/// </summary>
internal sealed class SeededSearch
{
    /// <summary>Above this, sixteen copies of a sample would not stay in the processor's cache.</summary>
    public const int MostPointsInLanes = 8192;

    private const int MostPilots = 200;
    private const int SeedRows = 32;

    // A basin is climbed if its best seed comes within this much of the maximum found so far.
    private const double Margin = 0.6;

    private readonly RefitProblem problem;
    private readonly WideSearch search;
    private readonly LaneSolver solver;
    private readonly Basins basins;
    private readonly CompressedResamples? compressed;
    private readonly CountedResamples? counted;
    private readonly List<int> doubtful = [];
    private SimulatedResamples? simulated;

    public SeededSearch(RefitProblem problem, WideSearch search, CaseDraws draws, long plannedRefits, bool nested, RandomKey key, CancellationToken cancellation)
    {
        (this.problem, this.search, solver) = (problem, search, new LaneSolver(problem));
        var fitsLanes = problem.Terms.PointCount <= MostPointsInLanes;
        var pilots = (int)Math.Clamp(plannedRefits / 16, 32, MostPilots);
        var survey = new PilotSurvey(problem, search, solver, draws);
        var ridges = survey.Ridges((16 * problem.Dimension) - 1, key.With("ridges"), cancellation);

        LaneResamples? pilotResamples = null;
        var seeds = new Seeds(Basins.Single(ridges), 1);
        if (draws.DrawsUnits && problem.Terms.PointCount > 40 && Compression.TryCreate(problem, [.. ridges, .. survey.Surroundings(key.With("surroundings"))]) is { } rough)
        {
            pilotResamples = new CompressedResamples(problem, rough, draws, seeds);
        }

        pilotResamples ??= fitsLanes ? new CountedResamples(problem, draws, seeds) : null;
        basins = pilotResamples is null ? Basins.Single(ridges) : survey.Survey(pilotResamples, ridges, pilots, nested, key.With("pilots"), cancellation);
        var rows = basins.Members.Length > 1 ? SeedRows : 8;
        if (draws.DrawsUnits && Compression.TryCreate(problem, [.. basins.Members.SelectMany(members => members)]) is { } compression)
        {
            compressed = new CompressedResamples(problem, compression, draws, new Seeds(basins, rows));
        }

        counted = fitsLanes ? new CountedResamples(problem, draws, new Seeds(basins, rows)) : null;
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
            solver.Solve(compressed, indices, Margin, solutions, doubtful, cancellation);
            exactly = CollectionsMarshal.AsSpan(doubtful);
        }

        if (counted is not null)
        {
            counted.Source = source;
            solver.Solve(counted, exactly, Margin, solutions, doubtful, cancellation);
            if (precise)
            {
                solver.Polish(counted, indices, solutions, cancellation);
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
            SolveAlone(problem.Surface(problem.Terms.Resampled(counts)), index, solutions, cancellation);
        }
    }

    public void Solve(IReadOnlyList<LifetimeData> samples, ReadOnlySpan<int> indices, bool precise, Solutions solutions, CancellationToken cancellation)
    {
        if (problem.Data.Summarise().Units > MostPointsInLanes)
        {
            foreach (var index in indices)
            {
                SolveAlone(new LikelihoodSurface(problem.Law, problem.Constants, samples[index]), index, solutions, cancellation);
            }

            return;
        }

        // So few seeds are scored that each says less about its basin, and the margin is wider.
        (simulated ??= new SimulatedResamples(problem, basins)).Reset(samples);
        solver.Solve(simulated, indices, 5 * Margin, solutions, doubtful, cancellation);
        if (precise)
        {
            solver.Polish(simulated, indices, solutions, cancellation);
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
            solutions.Values[index] = problem.Surface(problem.Terms.Resampled(counts)).Value(solutions.Point(index).ToArray());
        }
    }

    private void SolveAlone(LikelihoodSurface surface, int index, Solutions solutions, CancellationToken cancellation) =>
        solutions.Set(index, search.From(surface, [.. basins.Members.Select(members => members[0])], cancellation), surface);
}

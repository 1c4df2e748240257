using System.Runtime.InteropServices;
using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>How well a refit is finished.</summary>
internal enum Finish
{
    /// <summary>To a few thousandths of a standard error.</summary>
    Rough,

    /// <summary>On exact sums in double precision, to a few hundred-thousandths of a standard error.</summary>
    Precise,

    /// <summary>As a sample's own fit is, and with the derivatives that judge it.</summary>
    Final,
}

/// <summary>
/// The lowest rung of the search: fits from shared seeds. Each resample goes the cheapest way that is accurate for it:
/// in single precision, interpolated, summed exactly in a lane, or, if very large, alone. For one thread.
/// </summary>
internal abstract class SeededSearch(RefitSpace problem)
{
    /// <summary>Above this, a copy of a sample for each lane would not stay in the processor's cache.</summary>
    public const int MostPointsInLanes = 8192;

    /// <summary>So many fresh pilots must all bear out a cheaper way.</summary>
    protected const int TrialPilots = 64;

    private List<int> waiting = [];
    private List<int> doubtful = [];
    private double[] claims = [];

    /// <summary>What the survey found.</summary>
    public Seeding Seeding { get; protected set; } = null!;

    /// <summary>The work done so far in single precision, and in double.</summary>
    public (LaneWork Single, LaneWork Double) Work =>
        (Single?.Work ?? default, (Approximate?.Work ?? default) + (Exact?.Work ?? default));

    protected LaneSolver<float>? Single { get; set; }

    /// <summary>On nodes or a stand-in, in double precision.</summary>
    protected LaneSolver<double>? Approximate { get; set; }

    /// <summary>Null for samples that are too large for the lanes.</summary>
    protected LaneSolver<double>? Exact { get; set; }

    /// <summary>Whether the resamples at hand can be interpolated.</summary>
    protected virtual bool MayInterpolate => false;

    /// <summary>Solves the numbered resamples of those at hand.</summary>
    public void Solve(ReadOnlySpan<int> indices, Itinerary itinerary, Finish finish, Solutions solutions, CancellationToken cancellation)
    {
        var interpolates = MayInterpolate && (itinerary.Outposts.Length == 0 || Exact is null);
        waiting.Clear();
        waiting.AddRange(indices);
        foreach (var way in (ReadOnlySpan<ILaneSolver?>)[Single, Approximate, Exact])
        {
            if (way is not null && waiting.Count > 0 && (interpolates || !way.Interpolates))
            {
                doubtful.Clear();
                way.Solve(CollectionsMarshal.AsSpan(waiting), itinerary, solutions, doubtful, cancellation);
                (waiting, doubtful) = (doubtful, waiting);
            }
        }

        if (Exact is null)
        {
            if (finish != Finish.Rough && interpolates)
            {
                Approximate?.Polish(indices, Finish.Final, solutions, cancellation);
            }

            foreach (var index in waiting)
            {
                SolveAlone(LandscapeOf(index, cancellation), index, solutions);
            }
        }
        else if (finish != Finish.Rough)
        {
            Polish(Exact, indices, itinerary, finish, solutions, cancellation);
        }
    }

    /// <summary>Gives each solution the exact log-likelihood at its point, in place of an interpolated or extrapolated one.</summary>
    public void Evaluate(ReadOnlySpan<int> indices, Solutions solutions, CancellationToken cancellation)
    {
        if (Exact is not null)
        {
            Exact.Evaluate(indices, solutions, cancellation);
            return;
        }

        foreach (var index in indices)
        {
            solutions.Values[index] = LandscapeOf(index, cancellation).Objective.Value(solutions.Point(index).ToArray());
        }
    }

    /// <summary>Gives each precise solution the derivatives at its point. Too large a sample has them already.</summary>
    public void Differentiate(ReadOnlySpan<int> indices, Solutions solutions, CancellationToken cancellation) =>
        Exact?.Evaluate(indices, solutions, cancellation);

    public abstract Landscape LandscapeOf(int index, CancellationToken cancellation);

    /// <summary>
    /// Whether a cheaper way is as good as a surer one on the <see cref="TrialPilots"/> at hand: it gives up on few,
    /// and of the others its heights are right and its points leave nothing to gain.
    /// </summary>
    protected bool Serves(ILaneSolver cheaper, LaneSolver<double> surer, Itinerary itinerary, CancellationToken cancellation)
    {
        const double LargestError = Tolerances.Miss / 2;
        const double LargestMeanGainLeft = Tolerances.Level / 2;
        var (solutions, givenUp) = (new Solutions(problem.Dimension), new List<int>());
        solutions.Reserve(TrialPilots);
        int[] all = [.. Enumerable.Range(0, TrialPilots)];
        cheaper.Solve(all, itinerary, solutions, givenUp, cancellation);
        int[] kept = [.. all.Except(givenUp)];
        double[] Heights() => Array.ConvertAll(kept, index => solutions.Values[index]);

        // On a curved ridge even double precision leaves a little to gain now and then, so no one pilot counts for much.
        var claimed = Heights();
        surer.Evaluate(kept, solutions, cancellation);
        var reached = Heights();
        surer.Polish(kept, Finish.Precise, solutions, cancellation);
        return givenUp.Count <= TrialPilots / 4
            && claimed.Zip(reached).All(pair => Math.Abs(pair.First - pair.Second) < LargestError)
            && Heights().Zip(reached, (top, height) => Math.Min(top - height, Tolerances.SameHeight)).Average() < LargestMeanGainLeft;
    }

    /// <summary>A height that exact sums do not bear out may have chosen the wrong summit, so its resample is searched again.</summary>
    private void Polish(
        LaneSolver<double> exact, ReadOnlySpan<int> indices, Itinerary itinerary, Finish finish, Solutions solutions, CancellationToken cancellation)
    {
        solutions.Values.CopyTo(Buffers.Grow(ref claims, solutions.Values.Length));
        exact.Polish(indices, finish, solutions, cancellation);
        waiting.Clear();
        foreach (var index in indices)
        {
            if (Math.Abs(solutions.Values[index] - claims[index]) > Tolerances.Miss)
            {
                waiting.Add(index);
            }
        }

        if (waiting.Count > 0)
        {
            exact.Solve(CollectionsMarshal.AsSpan(waiting), itinerary, solutions, doubtful, cancellation);
            exact.Polish(CollectionsMarshal.AsSpan(waiting), finish, solutions, cancellation);
        }
    }

    private void SolveAlone(Landscape landscape, int index, Solutions solutions)
    {
        var best = landscape.Climb(Seeding.Seeds.OneOfEachBasin, iterations: 200).MaxBy(summit => summit.Value)!;
        solutions.Set(index, best, landscape.Objective.Shape(best.Point));
    }
}

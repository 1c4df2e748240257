using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Where a resample's climbs start.</summary>
/// <param name="Margin">A basin is climbed if its best seed comes within this much of the maximum so far.</param>
/// <param name="Outposts">Scattered points that are climbed from whatever their scores.</param>
internal readonly record struct Itinerary(Seeds Seeds, double Margin, double[][] Outposts)
{
    /// <summary>For each resample, the law that it was drawn from, where those lie too far apart for the seeds alone.</summary>
    public IReadOnlyList<double[]>? Homes { get; init; }
}

/// <summary>A <see cref="LaneSolver{T}"/> of either precision.</summary>
internal interface ILaneSolver
{
    /// <inheritdoc cref="LaneResamples{T}.Interpolates"/>
    bool Interpolates { get; }

    LaneWork Work { get; }

    /// <summary>
    /// Climbs from each resample's best seed, then from the best of every other basin that comes within the margin, then from the outposts.
    /// Resamples on which interpolation or single precision cannot be trusted go to <paramref name="doubtful"/>.
    /// </summary>
    void Solve(ReadOnlySpan<int> indices, Itinerary itinerary, Solutions solutions, List<int> doubtful, CancellationToken cancellation);
}

/// <summary>The inner loop of the product: one resample to a lane, each taking the next as it finishes. It allocates nothing.</summary>
internal sealed class LaneSolver<T>(RefitSpace problem, LaneResamples<T> resamples) : ILaneSolver
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A short Newton step that promises less than this is taken unseen: its error is of the order of the square.
    private const double ShortStepGain = 1e-3;

    // A seed only has to be near a maximum, and dropping the hard ones would hide their basin.
    private const double RoughestSeed = 100;

    private const int MostFinalSteps = 3;

    private static readonly ClimbLimits PolishLimits = new(50, Tolerances.ClimbGain / 100) { ShortStepTolerance = Tolerances.Level / 10 };

    // In single precision, a long climb may be going round in the noise.
    private readonly ClimbLimits refitLimits = new(Real<T>.IsSingle ? 100 : 600, Tolerances.ClimbGain)
    {
        ShortStepTolerance = ShortStepGain,
        Noise = problem.NoiseOfSingles,
    };

    private readonly LaneNewton<T> newton = new(problem.Dimension);
    private readonly Visit[] visits = new Visit[Real<T>.Lanes];
    private readonly Shortlist[] shortlists = new Shortlist[SeedTable.Block];
    private readonly Box box = problem.Space.Box;
    private readonly bool hasRidges = !problem.Space.IsBoxed;

    public bool Interpolates => resamples.Interpolates;

    public LaneWork Work => resamples.Likelihood.Work;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<int> indices, Itinerary itinerary, Solutions solutions, List<int> doubtful, CancellationToken cancellation)
    {
        Begin(refitLimits);
        for (var next = 0; next < indices.Length || newton.Busy != 0;)
        {
            for (; next < indices.Length && newton.IdleLane is var lane and >= 0; next++)
            {
                if (next % SeedTable.Block == 0)
                {
                    resamples.Score(indices[next..Math.Min(indices.Length, next + SeedTable.Block)], shortlists);
                }

                Arrive(lane, indices[next], shortlists[next % SeedTable.Block], itinerary.Seeds, solutions);
            }

            cancellation.ThrowIfCancellationRequested();
            for (var finished = newton.Advance(resamples.Likelihood); finished != 0; finished &= finished - 1)
            {
                var lane = BitOperations.TrailingZeroCount(finished);
                if (Record(lane, solutions))
                {
                    GoOn(lane, itinerary, solutions);
                }
                else
                {
                    doubtful.Add(visits[lane].Resample);
                }
            }
        }
    }

    /// <summary>Climbs on from each solution. Its last step is taken unseen, so a final solution's derivatives are those just before it.</summary>
    public void Polish(ReadOnlySpan<int> indices, Finish finish, Solutions solutions, CancellationToken cancellation) =>
        Restart(indices, solutions, PolishLimits, finish == Finish.Final ? MostFinalSteps : 0, cancellation);

    /// <summary>Gives each solution the value and the derivatives at its point, which stays where it is.</summary>
    public void Evaluate(ReadOnlySpan<int> indices, Solutions solutions, CancellationToken cancellation) =>
        Restart(indices, solutions, new ClimbLimits(1, 0), finalSteps: 0, cancellation);

    /// <summary>Climbs from each start on the resample that it names. A summit that cannot be trusted is left null.</summary>
    public Summit?[] Explore(IReadOnlyList<(int Resample, double[] Point)> starts, CancellationToken cancellation)
    {
        var summits = new Summit?[starts.Count];
        Begin(refitLimits);
        newton.Run(resamples.Likelihood, starts.Count, (task, lane) =>
        {
            resamples.Load(starts[task].Resample, lane);
            newton.Start(lane, starts[task].Point);
        }, (task, lane) =>
        {
            var point = new double[problem.Dimension];
            var end = newton.End(lane);
            ReadPoint(lane, end, point);
            summits[task] = resamples.Roughness(lane) <= RoughestSeed ? new Summit(point, newton.ExtrapolatedValue(lane, end), end, 0) : null;
        }, cancellation);
        return summits;
    }

    private void Begin(ClimbLimits limits)
    {
        resamples.Prepare();
        newton.Reset(box, limits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrive(int lane, int index, in Shortlist shortlist, Seeds seeds, Solutions solutions)
    {
        resamples.Load(index, lane);
        ref var visit = ref visits[lane];
        (visit.Resample, visit.OutpostsTried, visit.WentHome, visit.CameBack) = (index, 0, false, false);
        visit.Shortlist = shortlist;
        visit.Ceiling = resamples.HasRoughScores ? visit.Shortlist.Best : double.PositiveInfinity;
        (solutions.Values[index], solutions.Ends[index]) = (double.NegativeInfinity, ClimbEnd.NotFinite);
        var first = visit.Shortlist.Take(seeds, double.NegativeInfinity);
        newton.Start(lane, (uint)first < seeds.Count ? seeds[first] : problem.Estimate);
    }

    /// <summary>Keeps the lane's summit if it is the best so far. False if it cannot be trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Record(int lane, Solutions solutions)
    {
        var (index, end) = (visits[lane].Resample, newton.End(lane));
        var (value, best) = (newton.ExtrapolatedValue(lane, end), solutions.Values[index]);
        if ((resamples.Interpolates && !(resamples.Roughness(lane) <= 1)) || (Real<T>.IsSingle && IsBeyondSingles(end, value, best, visits[lane].OutpostsTried > 0)))
        {
            return false;
        }

        // An abandoned climb was heading for a peak no higher than the best.
        if (end is not (ClimbEnd.NotFinite or ClimbEnd.Abandoned) && value > best)
        {
            (solutions.Values[index], solutions.Ends[index]) = (value, end);
            ReadPoint(lane, end, solutions.Point(index));
        }

        return true;
    }

    /// <summary>A climb that did not reach a peak may have been stopped by rounding. That is harmless only far below the best, from an outpost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBeyondSingles(ClimbEnd end, double value, double best, bool fromOutpost) =>
        end is not (ClimbEnd.Peak or ClimbEnd.Abandoned) && !(fromOutpost && value < best - Tolerances.ResampleGap);

    /// <summary>A float on its bound lies just outside the box, and comes back exactly onto it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadPoint(int lane, ClimbEnd end, Span<double> point)
    {
        newton.ReadExtrapolated(lane, end, point);
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = double.MinNative(double.MaxNative(point[i], box.Lower[i]), box.Upper[i]);
        }
    }

    /// <summary>Starts the lane's next climb, if its resample needs one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GoOn(int lane, in Itinerary itinerary, Solutions solutions)
    {
        ref var visit = ref visits[lane];
        var (seeds, best) = (itinerary.Seeds, solutions.Values[visit.Resample]);
        if (visit.Shortlist.Take(seeds, double.MinNative(best, visit.Ceiling) - itinerary.Margin) is var seed && (uint)seed < seeds.Count)
        {
            // The floor soon ends a climb that heads for the maximum already found.
            newton.Start(lane, seeds[seed], best + Tolerances.SameHeight);
        }
        else if (itinerary.Homes is { } homes && !visit.WentHome)
        {
            visit.WentHome = true;
            newton.Start(lane, homes[visit.Resample], best + Tolerances.SameHeight);
        }
        else if (visit.OutpostsTried < itinerary.Outposts.Length)
        {
            newton.Start(lane, itinerary.Outposts[visit.OutpostsTried++]);
        }
        else if (hasRidges && !visit.CameBack)
        {
            visit.CameBack = true;
            ComeBack(lane, solutions.Point(visit.Resample), solutions.Ends[visit.Resample]);
        }
    }

    /// <summary>Far out, a ridge is so level that a climb cannot tell whether there is a maximum further in. One from nearer in can.</summary>
    private void ComeBack(int lane, ReadOnlySpan<double> far, ClimbEnd end)
    {
        const double Reach = 3;
        var (middle, remoteness) = (problem.Space.Middle, problem.Space.Remoteness(far));
        if (remoteness > (end == ClimbEnd.Peak ? Tolerances.Moderate : Reach))
        {
            Span<double> start = stackalloc double[far.Length];
            for (var i = 0; i < start.Length; i++)
            {
                start[i] = middle[i] + (Reach / remoteness * (far[i] - middle[i]));
            }

            newton.Start(lane, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restart(ReadOnlySpan<int> indices, Solutions solutions, ClimbLimits limits, int finalSteps, CancellationToken cancellation)
    {
        Begin(limits);
        for (var next = 0; next < indices.Length || newton.Busy != 0;)
        {
            for (; next < indices.Length && newton.IdleLane is var lane and >= 0; next++)
            {
                var index = visits[lane].Resample = indices[next];
                visits[lane].StepsLeft = finalSteps;
                resamples.Load(index, lane);
                newton.Start(lane, solutions.Ends[index] == ClimbEnd.NotFinite ? problem.Estimate : solutions.Point(index));
            }

            cancellation.ThrowIfCancellationRequested();
            for (var finished = newton.Advance(resamples.Likelihood); finished != 0; finished &= finished - 1)
            {
                var lane = BitOperations.TrailingZeroCount(finished);
                var index = visits[lane].Resample;
                var onlyEvaluates = limits.MaxIterations == 1;
                if (onlyEvaluates || finalSteps > 0)
                {
                    newton.ReadDerivatives(lane, solutions.Derivatives(index));
                }

                if (onlyEvaluates)
                {
                    solutions.Values[index] = newton.ReadEvaluated(lane, solutions.Point(index));
                    continue;
                }

                var end = solutions.Ends[index] = newton.End(lane);
                solutions.Values[index] = newton.ExtrapolatedValue(lane, end);
                ReadPoint(lane, end, solutions.Point(index));

                // Gains this small are lost in the rounding of the heights, so each further step starts a climb afresh.
                if (end == ClimbEnd.Peak && newton.Gain(lane) > Tolerances.FinalGain / 100 && visits[lane].StepsLeft-- > 0)
                {
                    newton.Start(lane, solutions.Point(index));
                }
            }
        }
    }

    /// <summary>How far a lane has got with its resample.</summary>
    private struct Visit
    {
        public Shortlist Shortlist;

        /// <summary>Other seeds' scores are set against the maximum so far, but at most against this.</summary>
        public double Ceiling;
        public int Resample;
        public int OutpostsTried;
        public int StepsLeft;
        public bool WentHome;
        public bool CameBack;
    }
}

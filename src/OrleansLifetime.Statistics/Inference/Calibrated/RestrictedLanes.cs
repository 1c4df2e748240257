using System.Numerics;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Inference.Profile;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>One climb of one sample's likelihood.</summary>
/// <param name="Place">Ascents of one place compete: only the highest of their summits is wanted.</param>
internal readonly record struct Ascent(int Place, int Sample, Restriction Restriction, double[] Start);

/// <summary>
/// Climbs many likelihoods side by side, each within a restriction of its own. A penalty is met by the method of multipliers
/// (Nocedal and Wright 2006, framework 17.3). No climb depends on its neighbours. For one thread.
/// </summary>
internal sealed unsafe class RestrictedLanes<T>(RefitSpace problem) : ILaneObjective<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Each round of a penalty is so much stiffer. It converges if it shortens the stretch by so much, or its toll is negligible.
    private const int MostRounds = 8;
    private const double Stiffening = 16;
    private const double Shortening = 4;
    private const double NegligibleShare = 1e-5;

    // A penalty's toll may be so many times the gain that a climb may leave, part of which would have gone to shorten the stretch.
    private const double TollPerGain = 4;

    private readonly LaneNewton<T> newton = new(problem.Dimension);
    private readonly Hold[] holds = new Hold[Real<T>.Lanes];
    private ILaneObjective<T>? likelihood;
    private uint penalised;

    /// <summary>Each ascent's summit; null where the likelihood is not finite or the restriction cannot be met.</summary>
    /// <param name="load">Puts a sample into a lane of <paramref name="likelihoods"/>.</param>
    public Summit?[] Climb(ILaneObjective<T> likelihoods, Action<int, int> load, IReadOnlyList<Ascent> ascents, ClimbLimits limits, CancellationToken cancellation)
    {
        var summits = new Summit?[ascents.Count];
        void Begin(int task, int lane)
        {
            var (_, sample, restriction, start) = ascents[task];
            load(sample, lane);
            holds[lane] = Hold.First(restriction.Surface!, restriction.Penalty);
            penalised = restriction.Surface is null ? penalised & ~(1u << lane) : penalised | (1u << lane);
            newton.StartWithin(lane, start, restriction.Box);
        }

        void Finish(int task, int lane)
        {
            var (point, end) = (new double[problem.Dimension], newton.End(lane));
            double value;
            if (ascents[task].Restriction.Surface is null)
            {
                newton.ReadExtrapolated(lane, end, point);
                value = newton.ExtrapolatedValue(lane, end);
            }
            else
            {
                // A penalty's valley is narrow and curved, so a step that is taken unseen may well leave it.
                value = newton.ReadEvaluated(lane, point);
                value = double.IsFinite(value) ? HeightAtGoal(lane, ascents[task], point, value, TollPerGain * limits.ShortStepTolerance) : value;
            }

            summits[task] = double.IsFinite(value) ? new Summit(point, value, end, 0) : null;
        }

        likelihood = likelihoods;
        newton.Reset(problem.Space.Box, limits);
        newton.Run(this, ascents.Count, Begin, Finish, cancellation);
        return summits;
    }

    public void Differentiate(T* points, T* jets, uint lanes)
    {
        likelihood!.Differentiate(points, jets, lanes);
        var size = problem.Dimension;
        Span<double> point = stackalloc double[size], jet = stackalloc double[1 + size + Triangle.Size(size)];
        for (lanes &= penalised; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            ReadLane(points + lane, point);
            ReadLane(jets + lane, jet);
            holds[lane].Penalty.Apply(jet, point, holds[lane].Surface);
            for (var row = 0; row < jet.Length; row++)
            {
                jets[(row * Real<T>.Lanes) + lane] = Real<T>.Of(jet[row]);
            }
        }
    }

    private static void ReadLane(T* first, Span<double> rows)
    {
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = Real<T>.ToDouble(first[row * Real<T>.Lanes]);
        }
    }

    /// <summary>
    /// The profile's height at the goal, along its tangent from the point reached. NaN while the point is too far from the goal;
    /// the lane then starts another round, if any is left.
    /// </summary>
    private double HeightAtGoal(int lane, Ascent ascent, double[] point, double penalisedHeight, double tolerance)
    {
        var (surface, penalty, lastStretch, lastHeight, round) = holds[lane];
        var stretch = surface.Position(point) - penalty.Goal;
        var toll = penalty.Stiffness * stretch * stretch / 2;
        var converges = Shortening * Math.Abs(stretch) < Math.Abs(lastStretch) || toll < NegligibleShare * tolerance;
        if (toll < tolerance && converges)
        {
            return penalisedHeight - toll;
        }

        // On level ground each round drifts along the ridge and leaves a new stretch, but a stiffer penalty then costs no height.
        if (toll < Tolerances.SameHeight && penalisedHeight > lastHeight - Tolerances.ClimbGain)
        {
            return penalisedHeight;
        }

        if (round < MostRounds && double.IsFinite(stretch))
        {
            // A soft penalty may have let the climb stray behind a cliff, from where no pull brings it back.
            var isStuck = lastStretch != 0 && 2 * Math.Abs(stretch) > Math.Abs(lastStretch) && toll > Tolerances.SameHeight;
            var next = new Penalty(penalty.Goal, Stiffening * penalty.Stiffness, isStuck ? 0 : penalty.Pull(stretch));
            holds[lane] = isStuck ? Hold.First(surface, next) with { Round = round + 1 } : new Hold(surface, next, stretch, penalisedHeight, round + 1);
            newton.StartWithin(lane, isStuck ? ascent.Start : point, ascent.Restriction.Box);
        }

        return double.NaN;
    }

    /// <summary>How far a lane has got with its penalty.</summary>
    private readonly record struct Hold(TargetSurface Surface, Penalty Penalty, double LastStretch, double LastHeight, int Round)
    {
        public static Hold First(TargetSurface surface, Penalty penalty) => new(surface, penalty, LastStretch: 0, LastHeight: double.PositiveInfinity, Round: 1);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>
/// Sixteen bounded Newton ascents side by side. A lane takes new work as soon as it finishes,
/// and what it finds never depends on its neighbours. For one thread.
/// </summary>
internal sealed unsafe class LaneNewton
{
    private const int Lanes = Kernel.Lanes;
    private const uint AllLanes = (1u << Lanes) - 1;
    private const double FirstRadius = 0.5;

    private readonly NewtonStep step;
    private readonly AlignedBuffer buffer;
    private readonly int dimension;
    private int maxIterations;

    public LaneNewton(int dimension)
    {
        this.dimension = dimension;
        step = NewtonStep.For(dimension);
        buffer = new AlignedBuffer((step.Rows + step.StateRows) * Lanes);
    }

    /// <summary>One bit for each lane that is climbing.</summary>
    public uint Busy { get; private set; }

    /// <summary>The lowest idle lane, or −1.</summary>
    public int IdleLane => Busy == AllLanes ? -1 : BitOperations.TrailingZeroCount(~Busy);

    /// <summary>Drops any climbs under way and sets the box and limits of those to come.</summary>
    public void Reset(Box box, ClimbLimits limits)
    {
        for (var i = 0; i < dimension; i++)
        {
            Fill(step.Lower + i, box.Lower[i]);
            Fill(step.Upper + i, box.Upper[i]);
        }

        Fill(step.Tolerance, limits.Tolerance);
        Fill(step.ShortStepTolerance, limits.ShortStepTolerance);
        (maxIterations, Busy) = (limits.MaxIterations, 0);
    }

    /// <summary>Starts a climb from a point in the box. It gives up on a peak that will be lower than <paramref name="floor"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int lane, ReadOnlySpan<double> point, double floor = double.NegativeInfinity)
    {
        for (var i = 0; i < point.Length; i++)
        {
            Row(step.Point + i)[lane] = Row(step.Trial + i)[lane] = point[i];
        }

        Row(step.Jet)[lane] = double.NegativeInfinity;
        Row(step.Radius)[lane] = FirstRadius;
        Row(step.StepsLeft)[lane] = maxIterations;
        Row(step.Floor)[lane] = floor;
        Busy |= 1u << lane;
    }

    /// <summary>Takes one step in every busy lane, and returns the lanes that finished. Read their results before the next step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Advance(ILaneObjective objective)
    {
        objective.Differentiate(Row(step.Trial), Row(step.TrialJet), Busy);
        step.Kernel.Run(null, Row(0), 1, Row(step.Rows));
        for (var i = 0; i < step.StateRows * Lanes; i += Vector<double>.Count)
        {
            Vector.Load(Row(step.Rows) + i).Store(Row(0) + i);
        }

        var climbing = 0u;
        for (var lane = 0; lane < Lanes; lane += 2)
        {
            climbing |= Vector128.Equals(Vector128.Load(Row(step.Verdict) + lane), Vector128<double>.Zero).ExtractMostSignificantBits() << lane;
        }

        var finished = Busy & ~climbing;
        Busy &= climbing;
        return finished;
    }

    public ClimbEnd End(int lane) => (ClimbEnd)(int)Row(step.Verdict)[lane];

    /// <summary>Reads the best point known, which at a peak includes the last step and its promised gain, and returns its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadExtrapolated(int lane, Span<double> point)
    {
        var atPeak = End(lane) == ClimbEnd.Peak;
        Read(atPeak ? step.Trial : step.Point, lane, point);
        return Row(step.Jet)[lane] + (atPeak ? Row(step.Gain)[lane] : 0);
    }

    /// <summary>Reads the best point evaluated and, if there is room, its packed Hessian, and returns its value.</summary>
    public double ReadEvaluated(int lane, Span<double> point, Span<double> hessian = default)
    {
        Read(step.Point, lane, point);
        Read(step.Jet + 1 + dimension, lane, hessian);
        return Row(step.Jet)[lane];
    }

    /// <summary>Runs numbered tasks through the lanes. Both callbacks get the task and its lane; the first must start a climb there.</summary>
    public void Run(ILaneObjective objective, int tasks, Action<int, int> start, Action<int, int> finish, CancellationToken cancellation)
    {
        Span<int> taskOfLane = stackalloc int[Lanes];
        for (var next = 0; next < tasks || Busy != 0;)
        {
            while (next < tasks && IdleLane is var lane and >= 0)
            {
                start(taskOfLane[lane] = next++, lane);
            }

            cancellation.ThrowIfCancellationRequested();
            for (var finished = Advance(objective); finished != 0; finished &= finished - 1)
            {
                var lane = BitOperations.TrailingZeroCount(finished);
                finish(taskOfLane[lane], lane);
            }
        }
    }

    /// <summary>Climbs from every start, each within its own box.</summary>
    public Summit[] Climb(ILaneObjective objective, IReadOnlyList<double[]> starts, Func<int, Box> boxOf, ClimbLimits limits, CancellationToken cancellation = default)
    {
        var (summits, inside) = (new Summit[starts.Count], new double[dimension]);
        void Begin(int task, int lane)
        {
            var box = boxOf(task);
            for (var i = 0; i < dimension; i++)
            {
                (Row(step.Lower + i)[lane], Row(step.Upper + i)[lane], inside[i]) = (box.Lower[i], box.Upper[i], box.Clamp(i, starts[task][i]));
            }

            Start(lane, inside);
        }

        void Finish(int task, int lane)
        {
            var point = new double[dimension];
            summits[task] = new Summit(point, ReadEvaluated(lane, point), End(lane), maxIterations - (int)Row(step.StepsLeft)[lane]);
        }

        if (starts.Count > 0)
        {
            Reset(boxOf(0), limits);
            Run(objective, starts.Count, Begin, Finish, cancellation);
        }

        return summits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(int firstRow, int lane, Span<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Row(firstRow + i)[lane];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Row(int row) => buffer.Pointer + (row * Lanes);

    private void Fill(int row, double value) => new Span<double>(Row(row), Lanes).Fill(value);
}

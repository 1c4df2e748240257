using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>
/// Bounded Newton ascents side by side, one to a lane. A lane takes new work as soon as it finishes,
/// and what it finds never depends on its neighbours. For one thread.
/// </summary>
internal sealed unsafe class LaneNewton<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double FirstRadius = 0.5;

    private readonly NewtonStep step;
    private readonly AlignedBuffer buffer;
    private readonly int dimension;

    // The step reads one set of rows and writes the next state into the other. Then they change places.
    private T* rows;
    private T* nextRows;
    private int maxIterations;

    public LaneNewton(int dimension)
    {
        this.dimension = dimension;
        step = NewtonStep.For(dimension, Real<T>.Precision);
        buffer = new AlignedBuffer(2 * step.Rows * Kernel.Lanes);
        rows = (T*)buffer.Pointer;
        nextRows = rows + (step.Rows * Lanes);
    }

    /// <summary>One bit for each lane that is climbing.</summary>
    public uint Busy { get; private set; }

    /// <summary>The lowest idle lane, or −1.</summary>
    public int IdleLane => Busy == Real<T>.AllLanes ? -1 : BitOperations.TrailingZeroCount(~Busy);

    private static int Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Real<T>.Lanes;
    }

    /// <summary>Drops any climbs under way and sets the box and limits of those to come. Floats round the box outwards.</summary>
    public void Reset(Box box, ClimbLimits limits)
    {
        for (var i = 0; i < dimension; i++)
        {
            Fill(step.Lower + i, -Real<T>.RoundedUp(-box.Lower[i]));
            Fill(step.Upper + i, Real<T>.RoundedUp(box.Upper[i]));
        }

        Fill(step.Tolerance, limits.Tolerance);
        Fill(step.ShortStepTolerance, limits.ShortStepTolerance);
        Fill(step.Noise, limits.Noise);
        (maxIterations, Busy) = (limits.MaxIterations, 0);
    }

    /// <summary>Starts a climb from a point in the box. It gives up on a peak that will be lower than <paramref name="floor"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int lane, ReadOnlySpan<double> point, double floor = double.NegativeInfinity)
    {
        T* best = Row(step.Point) + lane, trial = Row(step.Trial) + lane;
        for (var i = 0; i < point.Length; i++)
        {
            best[i * Lanes] = trial[i * Lanes] = Real<T>.Of(point[i]);
        }

        Row(step.Jet)[lane] = T.NegativeInfinity;
        Row(step.Radius)[lane] = Real<T>.Of(FirstRadius);
        Row(step.StepsLeft)[lane] = Real<T>.Of(maxIterations);
        Set(step.Floor, lane, floor);
        Busy |= 1u << lane;
    }

    /// <summary>Starts a climb from the nearest point of a box, which the lane keeps until it is given another.</summary>
    public void StartWithin(int lane, ReadOnlySpan<double> point, Box box)
    {
        Span<double> inside = stackalloc double[dimension];
        for (var i = 0; i < dimension; i++)
        {
            Set(step.Lower + i, lane, box.Lower[i]);
            Set(step.Upper + i, lane, box.Upper[i]);
            inside[i] = box.Clamp(i, point[i]);
        }

        Start(lane, inside);
    }

    /// <summary>Takes one step in every busy lane, and returns the lanes that finished. Read their results before the next step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Advance(ILaneObjective<T> objective)
    {
        objective.Differentiate(Row(step.Trial), Row(step.TrialJet), Busy);
        step.Kernel.Run(null, (double*)rows, 1, (double*)nextRows);
        var spent = rows;
        rows = nextRows;
        nextRows = spent;

        var climbing = 0u;
        for (var lane = 0; lane < Lanes; lane += Vector128<T>.Count)
        {
            var verdicts = Vector128.Load(Row(step.Verdict) + lane);
            climbing |= Vector128.Equals(verdicts, Vector128<T>.Zero).ExtractMostSignificantBits() << lane;
        }

        var finished = Busy & ~climbing;
        Busy &= climbing;
        return finished;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ClimbEnd End(int lane) => (ClimbEnd)double.ConvertToIntegerNative<int>(Get(step.Verdict, lane));

    /// <summary>What the next step promises.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int lane) => Get(step.Gain, lane);

    /// <summary>The value at the best point known, which at a peak includes the last step's promised gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ExtrapolatedValue(int lane, ClimbEnd end) => Get(step.Jet, lane) + (end == ClimbEnd.Peak ? Gain(lane) : 0);

    /// <summary>Reads that point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadExtrapolated(int lane, ClimbEnd end, Span<double> point) =>
        Read(end == ClimbEnd.Peak ? step.Trial : step.Point, lane, point);

    /// <summary>Reads the best point evaluated, and returns its value.</summary>
    public double ReadEvaluated(int lane, Span<double> point)
    {
        Read(step.Point, lane, point);
        return Get(step.Jet, lane);
    }

    /// <summary>Reads the gradient and then the packed Hessian at the best point evaluated.</summary>
    public void ReadDerivatives(int lane, Span<double> derivatives) => Read(step.Jet + 1, lane, derivatives);

    /// <summary>Runs numbered tasks through the lanes. Both callbacks get the task and its lane; the first must start a climb there.</summary>
    public void Run(ILaneObjective<T> objective, int tasks, Action<int, int> start, Action<int, int> finish, CancellationToken cancellation)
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
    public Summit[] Climb(ILaneObjective<T> objective, IReadOnlyList<double[]> starts, Func<int, Box> boxOf, ClimbLimits limits, CancellationToken cancellation = default)
    {
        var summits = new Summit[starts.Count];
        void Begin(int task, int lane) => StartWithin(lane, starts[task], boxOf(task));

        void Finish(int task, int lane)
        {
            var point = new double[dimension];
            summits[task] = new Summit(point, ReadEvaluated(lane, point), End(lane), maxIterations - (int)Get(step.StepsLeft, lane));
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
        var first = Row(firstRow) + lane;
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Real<T>.ToDouble(first[i * Lanes]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* Row(int row) => rows + (row * Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Get(int row, int lane) => Real<T>.ToDouble(Row(row)[lane]);

    /// <summary>For a row that no step writes, which must therefore stand in both sets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int row, int lane, double value) => rows[(row * Lanes) + lane] = nextRows[(row * Lanes) + lane] = Real<T>.Of(value);

    private void Fill(int row, double value)
    {
        new Span<T>(rows + (row * Lanes), Lanes).Fill(Real<T>.Of(value));
        new Span<T>(nextRows + (row * Lanes), Lanes).Fill(Real<T>.Of(value));
    }
}

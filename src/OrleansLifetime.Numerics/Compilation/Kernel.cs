using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>
/// Formulas as vector machine code, working on sixteen independent lanes whatever the machine's width. Thread-safe.
/// Lane inputs and sums are laid out [input][lane]; columns and values [tile][column][point][lane]. In single precision
/// the same bytes hold thirty-two lanes, so one plan serves both.
/// </summary>
internal sealed unsafe class Kernel
{
    public const int Lanes = 16;

    /// <summary>Few enough that a tile's temporaries stay in the first-level cache.</summary>
    public const int PointsPerTile = 16;

    [ThreadStatic]
    private static AlignedBuffer? threadScratch;

    private readonly Plan plan;
    private readonly Precision precision;
    private readonly CompiledLoop[] prologue;
    private readonly CompiledLoop[] body;
    private readonly int pointsPerTile;
    private readonly int columnsPerTile;
    private readonly int valuesPerTile;

    public Kernel(KernelDefinition definition, VectorWidth width)
    {
        precision = definition.Precision;
        CompiledLoop Compile(Step step) => step is CallStep call
            ? new CallLoop(call, width, precision).Run
            : LoopEmitter.Emit((ArithmeticStep)step, VectorMethods.Of(width, precision), definition.Interleave);

        plan = Planner.Of(definition);
        prologue = [.. plan.Prologue.Select(Compile)];
        body = [.. plan.Body.Select(Compile)];
        (ScratchLength, pointsPerTile) = (plan.ScratchLength, definition.PointsPerTile);
        columnsPerTile = definition.Columns.Count * pointsPerTile * Lanes;
        valuesPerTile = definition.Values.Count * pointsPerTile * Lanes;
    }

    /// <summary>The vector operations that one point takes, for setting the measured speed against the hardware's.</summary>
    public int OperationsPerPoint => plan.Body.Sum(step => step.Operations(precision));

    public int ScratchLength { get; }

    /// <summary>Stores the values, or adds to the sums. The results must not overlap the inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double* laneInputs, double* columns, int points, double* results) =>
        Run(AlignedBuffer.Reserve(ref threadScratch, ScratchLength), laneInputs, columns, points, results);

    /// <summary>The same inside another kernel's primitive, while the thread's own scratch is in use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double* scratch, double* laneInputs, double* columns, int points, double* results)
    {
        foreach (var loop in prologue)
        {
            loop(scratch, laneInputs, null, null, Lanes * sizeof(double));
        }

        for (; points > 0; points -= pointsPerTile, columns += columnsPerTile, results += valuesPerTile)
        {
            var bytes = Math.Min(points, pointsPerTile) * Lanes * sizeof(double);
            foreach (var loop in body)
            {
                loop(scratch, laneInputs, columns, results, bytes);
            }
        }
    }
}

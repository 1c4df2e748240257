using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>Runs a call step: finds its arrays and hands them to the function's loop.</summary>
internal sealed unsafe class CallLoop
{
    // Enough for an integral's value, gradient and Hessian in a definition's twelve parameters.
    private const int MostArrays = 128;

    private readonly ArrayFunction function;
    private readonly Place[] arguments;
    private readonly int[] resultOffsets;

    public CallLoop(CallStep step, VectorWidth width, Precision precision)
    {
        function = width switch
        {
            VectorWidth.Bits512 => FunctionOf<Lanes512, Singles512>(step, precision),
            VectorWidth.Bits256 => FunctionOf<Lanes256, Singles256>(step, precision),
            _ => FunctionOf<Lanes128, Singles128>(step, precision),
        };
        arguments = [.. step.Call.Arguments.Select(argument => step.Spread.TryGetValue(argument, out var spread) ? spread : step.Places[argument])];
        resultOffsets = [.. step.Outputs.Select(output => step.Places.TryGetValue(output, out var place) ? place.Offset : -1)];
        ArgumentOutOfRangeException.ThrowIfGreaterThan(arguments.Length + resultOffsets.Length, MostArrays);
    }

    private delegate void ArrayFunction(double** arguments, double** results, int count);

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double* scratch, double* laneInputs, double* columns, double* results, nint bytes)
    {
        var arrays = stackalloc double*[MostArrays];
        var next = arrays;
        foreach (var place in arguments)
        {
            *next++ = (place.Region == Region.Scratch ? scratch : place.Region == Region.Columns ? columns : laneInputs) + place.Offset;
        }

        foreach (var offset in resultOffsets)
        {
            *next++ = offset < 0 ? null : scratch + offset;
        }

        function(arrays, arrays + arguments.Length, (int)(bytes / sizeof(double)));
    }

    private static ArrayFunction FunctionOf<V, S>(CallStep step, Precision precision)
        where V : unmanaged, ILanes<V>
        where S : unmanaged, ISingles<S> => (step.Call.Op, precision) switch
        {
            (Op.Exp or Op.Expm1, Precision.Double) => ElementaryLoops.Exp<V>,
            (Op.Log, Precision.Double) => ElementaryLoops.Log<V>,
            (Op.Log1p, Precision.Double) => ElementaryLoops.Log1p<V>,
            (_, Precision.Double) => step.Call.Primitive!.Apply<V>,
            (Op.Exp or Op.Expm1, _) => SingleLoops.Exp<S>,
            (Op.Log, _) => SingleLoops.Log<S>,
            (Op.Log1p, _) => SingleLoops.Log1p<S>,
            _ => Widened(step.Call.Primitive!.Apply<V>, step.Call.Arguments.Count, step.Outputs.Count),
        };

    /// <summary>A primitive has no single-precision form, so its floats pass through doubles, a row of lanes at a time.</summary>
    private static ArrayFunction Widened(ArrayFunction function, int argumentCount, int resultCount) => (arguments, results, count) =>
    {
        var (lanes, arrayCount) = (Real<float>.Lanes, argumentCount + resultCount);
        var values = stackalloc double[arrayCount * lanes];
        var wide = stackalloc double*[arrayCount];
        for (var array = 0; array < arrayCount; array++)
        {
            wide[array] = array < argumentCount || results[array - argumentCount] is not null ? values + (array * lanes) : null;
        }

        for (var first = 0; first < 2 * count; first += lanes)
        {
            for (var i = 0; i < argumentCount * lanes; i++)
            {
                values[i] = ((float*)arguments[i / lanes])[first + (i % lanes)];
            }

            function(wide, wide + argumentCount, lanes);
            for (var result = 0; result < resultCount; result++)
            {
                for (var lane = 0; lane < lanes && results[result] is not null; lane++)
                {
                    ((float*)results[result])[first + lane] = (float)wide[argumentCount + result][lane];
                }
            }
        }
    };
}

using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>Runs a call step: finds its arrays and hands them to the function's loop.</summary>
internal sealed unsafe class CallLoop
{
    private const int MostArrays = 32;

    private readonly ArrayFunction function;
    private readonly Place[] arguments;
    private readonly int[] resultOffsets;

    public CallLoop(CallStep step, VectorWidth width)
    {
        function = width switch
        {
            VectorWidth.Bits512 => FunctionOf<Lanes512>(step.Call),
            VectorWidth.Bits256 => FunctionOf<Lanes256>(step.Call),
            _ => FunctionOf<Lanes128>(step.Call),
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

    private static ArrayFunction FunctionOf<V>(Expr call)
        where V : unmanaged, ILanes<V> => call.Op switch
        {
            Op.Exp or Op.Expm1 => ElementaryLoops.Exp<V>,
            Op.Log => ElementaryLoops.Log<V>,
            Op.Log1p => ElementaryLoops.Log1p<V>,
            _ => call.Primitive!.Apply<V>,
        };
}

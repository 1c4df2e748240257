using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics.X86;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

internal unsafe delegate void CompiledLoop(double* scratch, double* laneInputs, double* columns, double* results, nint bytes);

/// <summary>Generates the loop of one arithmetic step. Which products are fused depends on the graph alone, never on the width.</summary>
internal sealed class LoopEmitter
{
    private readonly ArithmeticStep step;
    private readonly VectorMethods methods;
    private readonly int interleave;
    private readonly ILGenerator il;
    private readonly LocalBuilder offset;
    private readonly LocalBuilder laneOffset;
    private readonly Dictionary<Expr, LocalBuilder[]> locals = [];
    private readonly HashSet<Expr> computed;
    private readonly Dictionary<Expr, Expr> fusedProducts;

    private LoopEmitter(ArithmeticStep step, VectorMethods methods, int interleave, ILGenerator il)
    {
        (this.step, this.methods, this.interleave, this.il) = (step, methods, interleave, il);
        (offset, laneOffset) = (il.DeclareLocal(typeof(nint)), il.DeclareLocal(typeof(nint)));
        (computed, fusedProducts) = ([.. step.Computes], step.FusedProducts());
    }

    public static CompiledLoop Emit(ArithmeticStep step, VectorMethods methods, int interleave)
    {
        var pointer = typeof(double*);
        var method = new DynamicMethod("Arithmetic", null, [typeof(object), pointer, pointer, pointer, pointer, typeof(nint)], typeof(LoopEmitter).Module)
        {
            InitLocals = false,
        };
        new LoopEmitter(step, methods, interleave, method.GetILGenerator()).EmitLoop();

        // A delegate bound to an object is called without a thunk that shifts the arguments.
        return (CompiledLoop)method.CreateDelegate(typeof(CompiledLoop), string.Empty);
    }

    private void EmitLoop()
    {
        var top = il.DefineLabel();
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Stloc, offset);
        il.MarkLabel(top);
        EmitOffset(laneOffset, OpCodes.And, (Kernel.Lanes * sizeof(double)) - 1);

        foreach (var (place, value) in step.Stores)
        {
            Prepare(value);
            EmitStores(place, copy => Push(value, copy));
        }

        foreach (var (place, terms) in step.Sums)
        {
            foreach (var term in terms)
            {
                Prepare(term.Left);
                Prepare(term.Right);
            }

            EmitStores(place, copy => PushSum(place, terms, terms.Length, copy));
        }

        EmitOffset(offset, OpCodes.Add, methods.Bytes * interleave);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldarg_S, (byte)5);
        il.Emit(OpCodes.Blt, top);
        il.Emit(OpCodes.Ret);
    }

    private void EmitOffset(LocalBuilder target, OpCode operation, int operand)
    {
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldc_I4, operand);
        il.Emit(OpCodes.Conv_I);
        il.Emit(operation);
        il.Emit(OpCodes.Stloc, target);
    }

    private void EmitStores(Place place, Action<int> pushValue)
    {
        for (var copy = 0; copy < interleave; copy++)
        {
            PushAddress(place, copy);
            pushValue(copy);
            il.Emit(OpCodes.Stobj, methods.Vector);
        }
    }

    /// <summary>Computes a value into locals, unless it is there already or in memory.</summary>
    private void Prepare(Expr node)
    {
        node = Planner.Unsigned(node);
        if (!computed.Contains(node) || locals.ContainsKey(node))
        {
            return;
        }

        var fused = fusedProducts.GetValueOrDefault(node);
        foreach (var argument in node.Arguments.SelectMany(argument => argument == fused ? fused.Arguments : [argument]))
        {
            Prepare(argument);
        }

        var copies = locals[node] = new LocalBuilder[interleave];
        for (var copy = 0; copy < interleave; copy++)
        {
            if (fused is null)
            {
                PushOperation(node, copy);
            }
            else
            {
                PushFused(node, fused, copy);
            }

            il.Emit(OpCodes.Stloc, copies[copy] = il.DeclareLocal(methods.Vector));
        }
    }

    private void PushFused(Expr node, Expr product, int copy)
    {
        var (subtracts, productFirst) = (node.Op == Op.Subtract, node[0] == product);
        var right = subtracts && !productFirst ? -product[1] : product[1];
        var addend = !productFirst ? node[0] : subtracts ? -node[1] : node[1];
        if (methods.SignedFma(NeedsSign(product[0]) != NeedsSign(right), NeedsSign(addend)) is { } signed)
        {
            Call(signed, copy, WithoutSign(product[0]), WithoutSign(right), WithoutSign(addend));
        }
        else
        {
            Call(methods.Fma, copy, product[0], right, addend);
        }
    }

    /// <summary>Whether pushing the value would take an instruction to negate it.</summary>
    private bool NeedsSign(Expr node) => node.Op == Op.Negate && !step.Reads.Contains(node);

    private Expr WithoutSign(Expr node) => NeedsSign(node) ? node[0] : node;

    private void PushOperation(Expr node, int copy)
    {
        switch (node.Op)
        {
            // Only on x86 do the native forms treat NaN and signed zeros as a comparison and a choice do.
            case Op.Min or Op.Max when X86Base.IsSupported:
                Call(node.Op == Op.Min ? methods.MinNative : methods.MaxNative, copy, node[0], node[1]);
                break;
            case Op.Min or Op.Max or Op.IfLess:
                PushChoice(node, copy);
                break;
            default:
                var method = node.Op switch
                {
                    Op.Add => methods.Add,
                    Op.Subtract => methods.Subtract,
                    Op.Multiply => methods.Multiply,
                    Op.Divide => methods.Divide,
                    Op.Sqrt => methods.Sqrt,
                    Op.Abs => methods.Abs,
                    _ => throw new InvalidOperationException($"{node.Op} is not arithmetic."),
                };
                Call(method, copy, [.. node.Arguments]);
                break;
        }
    }

    private void PushChoice(Expr node, int copy)
    {
        var (then, otherwise) = (node.Arguments[^2], node.Arguments[^1]);
        if (methods.Blends)
        {
            Push(otherwise, copy);
            Push(then, copy);
        }

        Call(methods.Less, copy, node[node.Op == Op.Max ? 1 : 0], node[node.Op == Op.Max ? 0 : 1]);
        Call(methods.Select, copy, methods.Blends ? [] : [then, otherwise]);
    }

    private void PushSum(Place total, Product[] terms, int count, int copy)
    {
        if (count == 0)
        {
            PushAddress(total, copy);
            il.Emit(OpCodes.Ldobj, methods.Vector);
            return;
        }

        var (left, right) = terms[count - 1];
        (left, right) = left.Op == Op.Negate ? (left[0], -right) : (left, right);
        var signed = methods.SignedFma(NeedsSign(right), negatesAddend: false);
        Push(left, copy);
        if (!right.Is(1))
        {
            Push(signed is null ? right : WithoutSign(right), copy);
        }

        PushSum(total, terms, count - 1, copy);
        il.Emit(OpCodes.Call, right.Is(1) ? methods.Add : signed ?? methods.Fma);
    }

    private void Call(MethodInfo method, int copy, params Expr[] arguments)
    {
        foreach (var argument in arguments)
        {
            Push(argument, copy);
        }

        il.Emit(OpCodes.Call, method);
    }

    private void Push(Expr node, int copy)
    {
        if (node.IsConstant)
        {
            PushConstant(node.Value);
        }
        else if (NeedsSign(node))
        {
            Call(methods.Negate, copy, node[0]);
        }
        else if (locals.TryGetValue(node, out var copies))
        {
            il.Emit(OpCodes.Ldloc, copies[copy]);
        }
        else
        {
            PushAddress(step.Places[node], copy);
            il.Emit(OpCodes.Ldobj, methods.Vector);
        }
    }

    /// <summary>A constant beyond the floats stands for "huge" or "tiny", and so stays finite and not zero.</summary>
    private void PushConstant(double value)
    {
        const double SmallestNormalSingle = 1.1754944e-38;
        if (methods.Precision == Precision.Double)
        {
            il.Emit(OpCodes.Ldc_R8, value);
        }
        else
        {
            var size = Math.Clamp(Math.Abs(value), SmallestNormalSingle, float.MaxValue);
            il.Emit(OpCodes.Ldc_R4, (float)(double.IsFinite(value) && value != 0 ? Math.CopySign(size, value) : value));
        }

        il.Emit(OpCodes.Call, methods.Create);
    }

    private void PushAddress(Place place, int copy)
    {
        il.Emit(OpCodes.Ldarg_S, (byte)(place.Region + 1));
        il.Emit(OpCodes.Ldloc, place.PerLane ? laneOffset : offset);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Ldc_I4, (place.Offset * sizeof(double)) + (copy * methods.Bytes));
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Add);
    }
}

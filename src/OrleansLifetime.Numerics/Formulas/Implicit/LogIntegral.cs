using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Numerics.Formulas.Implicit;

/// <summary>
/// L = ln |∫ exp g(v; θ) dv| between two limits, which may be infinite, as a function that formulas can call and
/// differentiate twice. Derivatives in θ are taken under the integral, on the same nodes:
/// <code>
///   ∂L/∂θᵢ = E[gᵢ],   ∂²L/∂θᵢ∂θⱼ = E[gᵢⱼ + gᵢ gⱼ] − E[gᵢ] E[gⱼ],
/// </code>
/// where E is the mean under exp(g − L). Those in a limit follow from Leibniz's rule. The integrand must be smooth.
/// </summary>
internal sealed unsafe class LogIntegral : Primitive
{
    private const int From = 0, To = 1, FirstParameter = 2;

    private readonly Expr logIntegrand;
    private readonly Expr variable;
    private readonly Expr[] parameters;
    private readonly Lazy<PanelKernels> ofValue;
    private readonly Lazy<PanelKernels> ofJet;

    private LogIntegral(Expr logIntegrand, Expr variable, Expr[] parameters)
    {
        (this.logIntegrand, this.variable, this.parameters) = (logIntegrand, variable, parameters);
        Name = $"integral {logIntegrand.Identity} {variable} {string.Join(' ', parameters)}";
        ofValue = new(() => new PanelKernels(logIntegrand, variable, parameters, withDerivatives: false));
        ofJet = new(() => new PanelKernels(logIntegrand, variable, parameters, withDerivatives: true));
    }

    public override string Name { get; }

    /// <summary>L, its gradient and its packed Hessian.</summary>
    public override int OutputCount => 1 + parameters.Length + Triangle.Size(parameters.Length);

    /// <summary>It is quickest where the integrand falls from the first limit on.</summary>
    /// <param name="arguments">What each of the integrand's other variables stands for.</param>
    public static Expr Of(Expr logIntegrand, Expr variable, Expr from, Expr to, IEnumerable<(Expr Variable, Expr Value)> arguments)
    {
        var used = arguments.Where(argument => logIntegrand.DependsOn(argument.Variable)).ToArray();
        var parameters = Array.ConvertAll(used, argument => argument.Variable);
        var integral = KernelCache.GetOrBuild(
            "integral",
            [logIntegrand, variable, .. parameters],
            () => new LogIntegral(logIntegrand, variable, parameters));
        return Expr.Call(integral, 0, [from, to, .. used.Select(argument => argument.Value)]);
    }

    public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments)
    {
        Expr Output(int index) => Expr.Call(this, index, [.. arguments]);
        if (output > parameters.Length)
        {
            return double.NaN;
        }

        if (argument >= FirstParameter)
        {
            var parameter = argument - FirstParameter;
            return Output(1 + (output == 0 ? parameter : parameters.Length + Triangle.Index(output - 1, parameter)));
        }

        var limit = arguments[argument];
        var atLimit = parameters.Zip(arguments.Skip(FirstParameter)).Append((variable, limit)).ToDictionary();
        var outwards = Expr.IfLess(arguments[argument == From ? To : From], limit, 1, -1);
        var slope = outwards * Expr.Exp(logIntegrand.Substitute(atLimit) - Output(0));
        var partial = output == 0
            ? slope
            : slope * (logIntegrand.Derivative(parameters[output - 1]).Substitute(atLimit) - Output(output));
        return Expr.IfLess(Expr.Abs(limit), double.PositiveInfinity, partial, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<V>(double** arguments, double** results, int count)
    {
        var withDerivatives = false;
        for (var output = 1; output < OutputCount; output++)
        {
            withDerivatives |= results[output] is not null;
        }

        var kernels = (withDerivatives ? ofJet : ofValue).Value;
        using var memory = new InnerMemory(PanelMarch<V>.MemoryFor(kernels));
        var march = new PanelMarch<V>(kernels, memory.Pointer);
        for (var first = 0; first < count; first += Kernel.Lanes)
        {
            var length = Math.Min(Kernel.Lanes, count - first);
            InnerMemory.LoadRow(arguments[From] + first, length, march.From);
            InnerMemory.LoadRow(arguments[To] + first, length, march.To);
            for (var i = 0; i < parameters.Length; i++)
            {
                InnerMemory.LoadRow(arguments[FirstParameter + i] + first, length, march.Parameters + (i * Kernel.Lanes));
            }

            march.Run();
            for (var lane = 0; lane < length; lane += V.Count)
            {
                WriteLogs<V>(march.Totals + lane, V.Load(march.Reference + lane), withDerivatives, results, first + lane);
            }
        }
    }

    /// <summary>From the jet of the integral over exp(reference), to that of its logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteLogs<V>(double* totals, V reference, bool withDerivatives, double** results, int index)
        where V : unmanaged, ILanes<V>
    {
        var total = V.Load(totals);
        Outputs.Store(results, index, reference + VectorMath.Log(total));
        var inverse = 1.0 / total;
        for (var i = 0; withDerivatives && i < parameters.Length; i++)
        {
            var slope = V.Load(totals + ((1 + i) * Kernel.Lanes)) * inverse;
            Outputs.Store(results + 1 + i, index, slope);
            for (var j = 0; j <= i; j++)
            {
                var output = 1 + parameters.Length + Triangle.Index(i, j);
                var other = V.Load(totals + ((1 + j) * Kernel.Lanes)) * inverse;
                Outputs.Store(results + output, index, (V.Load(totals + (output * Kernel.Lanes)) * inverse) - (slope * other));
            }
        }
    }
}

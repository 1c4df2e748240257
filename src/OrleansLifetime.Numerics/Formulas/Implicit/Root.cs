using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas.Implicit;

/// <summary>
/// The position v at which an increasing excess h(v; θ) is zero, as a function that formulas can call. It is found by
/// Newton's method inside a shrinking bracket, and is infinite if it lies beyond the logarithm of any double.
/// Its derivatives are those of an implicit function: ∂v/∂θ = −(∂h/∂θ) / (∂h/∂v).
/// </summary>
internal sealed unsafe class Root : Primitive
{
    private const int Lanes = Kernel.Lanes;
    private const int MostSteps = 200;
    private const double Lowest = -744.4, Highest = 709.7;

    private readonly Expr excess;
    private readonly Expr position;
    private readonly Expr[] parameters;
    private readonly bool mayJump;
    private readonly Lazy<Kernel> kernel;

    private Root(Expr excess, Expr step, Expr position, Expr[] parameters, bool mayJump)
    {
        (this.excess, this.position, this.parameters, this.mayJump) = (excess, position, parameters, mayJump);
        Name = $"root {excess.Identity} {step.Identity} {position} {string.Join(' ', parameters)} {mayJump}";
        kernel = new(() => new(new KernelDefinition(parameters, [position]) { Values = [excess, step], PointsPerTile = 1 }, Machine.Widest));
    }

    public override string Name { get; }

    /// <param name="excess">It has no unit, and should be nearly straight.</param>
    /// <param name="step">Newton's step.</param>
    /// <param name="arguments">What each of their other variables stands for. A NaN among these gives NaN at once.</param>
    /// <param name="mayJump">Whether a jump of the excess across zero counts. If not, it shows where a formula gave out, and the result is NaN.</param>
    public static Expr Of(Expr excess, Expr step, Expr position, IReadOnlyList<(Expr Variable, Expr Value)> arguments, bool mayJump = true)
    {
        Expr[] parameters = [.. arguments.Select(argument => argument.Variable)];
        var root = KernelCache.GetOrBuild(
                    $"root {mayJump}", [excess, step, position, .. parameters], () => new Root(excess, step, position, parameters, mayJump));
        return Expr.Call(root, 0, [.. arguments.Select(argument => argument.Value)]);
    }

    public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments)
    {
        var atRoot = parameters.Zip(arguments).Append((position, Expr.Call(this, 0, [.. arguments]))).ToDictionary();
        return (-excess.Derivative(parameters[argument]) / excess.Derivative(position)).Substitute(atRoot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<V>(double** arguments, double** results, int count)
    {
        var newton = kernel.Value;
        using var memory = new InnerMemory(((3 + parameters.Length) * Lanes) + newton.ScratchLength);
        double* positions = memory.Pointer, excesses = positions + Lanes, steps = excesses + Lanes, inputs = steps + Lanes;
        var scratch = inputs + (parameters.Length * Lanes);
        var brackets = stackalloc Bracket[Lanes];
        for (var first = 0; first < count; first += Lanes)
        {
            var length = Math.Min(Lanes, count - first);
            var open = (1u << length) - 1;
            new Span<double>(positions, Lanes).Clear();
            new Span<Bracket>(brackets, Lanes).Fill(new Bracket(mayJump));
            for (var i = 0; i < parameters.Length; i++)
            {
                InnerMemory.LoadRow(arguments[i] + first, length, inputs + (i * Lanes));
                for (var lane = 0; lane < length; lane++)
                {
                    if (double.IsNaN(inputs[(i * Lanes) + lane]))
                    {
                        (positions[lane], open) = (double.NaN, open & ~(1u << lane));
                    }
                }
            }

            for (var step = 0; step < MostSteps && open != 0; step++)
            {
                newton.Run(scratch, inputs, positions, 1, excesses);
                for (var rest = open; rest != 0; rest &= rest - 1)
                {
                    var lane = BitOperations.TrailingZeroCount(rest);
                    open &= brackets[lane].Narrow(ref positions[lane], excesses[lane], steps[lane]) ? open : ~(1u << lane);
                }
            }

            for (; open != 0 && !mayJump; open &= open - 1)
            {
                var lane = BitOperations.TrailingZeroCount(open);
                positions[lane] = Math.Abs(excesses[lane]) < Bracket.Jump ? positions[lane] : double.NaN;
            }

            new Span<double>(positions, length).CopyTo(new Span<double>(results[0] + first, length));
        }
    }

    private struct Bracket(bool mayJump)
    {
        /// <summary>An excess that stays above this is no rounding error.</summary>
        public const double Jump = 1e-6;

        // From an excess this small, one more step gives all the digits, unless the step is so long that h must be flat.
        private const double SmallExcess = 1e-10, ShortStep = 1e-3, FinalStep = 1e-7;
        private const double Rounding = 4e-16, AtEnd = 1e-9;

        private double low = Lowest, high = Highest, lastStep = double.PositiveInfinity;

        /// <summary>Moves to the next position to try. False if that is the answer.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Narrow(ref double position, double excess, double step)
        {
            // A flat stretch is a root of a cdf. A quantile function only looks flat beside a far steeper part.
            if (Math.Abs(excess) < SmallExcess && (mayJump || Math.Abs(step) < FinalStep))
            {
                position += Math.Abs(step) < ShortStep ? step : 0;
                return false;
            }

            // Formulas overflow far from 1, so an undefined value is taken to lie beyond the root.
            (low, high) = excess > 0 || (double.IsNaN(excess) && position > 0) ? (low, position) : (position, high);
            var isEnclosed = low > Lowest && high < Highest;
            var reach = 4 + Math.Abs(position);
            var next = position + Math.Clamp(step, -reach, reach);
            if (!(next > low && next < high) || (isEnclosed && Math.Abs(step) > 0.5 * lastStep))
            {
                next = Math.Clamp(0.5 * (low + high), position - reach, position + reach);
            }

            lastStep = Math.Abs(next - position);
            var isOpen = high - low > Rounding * Math.Abs(position) && (step == 0 || position + step != position);
            position = isOpen ? next
                : double.IsNaN(excess) ? double.NaN
                : position < Lowest + AtEnd ? double.NegativeInfinity
                : position > Highest - AtEnd ? double.PositiveInfinity
                : mayJump || Math.Abs(excess) < Jump ? position : double.NaN;
            return isOpen;
        }
    }
}

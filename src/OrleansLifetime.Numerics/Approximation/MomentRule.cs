using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Approximation;

/// <summary>
/// E[X^r] from the density alone, quickly enough for every refit of a bootstrap: the trapezoid rule in t after the
/// double-exponential substitution of Takahasi and Mori (1974),
/// <code>
///     positive x:  x = median · exp(u),            u = spread · sinh t;
///     real x:      x = median + spread · sinh u,   u = sinh t.
/// </code>
/// A coarse pass looks out to the end of the doubles, so the far tail decides whether the moment exists, however little
/// mass it has. Finer passes then cover the part that matters, until the rule has settled and finds a total mass of 1.
/// </summary>
internal sealed class MomentRule
{
    /// <summary>exp of this, and of its negative, is still a normal double.</summary>
    private const double LargestLog = 700;

    /// <summary>From this position on, a tail is taken to have its final form.</summary>
    private const double Far = 100;

    /// <summary>A power tail is a straight line in u. One that rises by more than rounding, and hardly bends, diverges.</summary>
    private const double LeastRise = 1e-6, Straight = 0.99;

    /// <summary>A term this much smaller than the largest ends the range. The next is far smaller still.</summary>
    private const double Negligible = 1e-14;

    /// <summary>
    /// Halving the step squares the error and a third of it cubes the error. So the rules on every second and on every
    /// third node, where they agree to these shares, vouch for twelve digits of the whole.
    /// </summary>
    private const double HalvesAgree = 1e-6, ThirdsAgree = 1e-4;

    /// <summary>A total mass further than this from 1 shows that the nodes have missed a part of the law.</summary>
    private const double MassTolerance = 1e-9;

    private const int CoarseNodes = 64, MostNodes = 4096, Chunk = 64;

    private readonly CompiledFormula kernel;
    private readonly bool real;

    public MomentRule(Expr logPdf, IReadOnlyList<Expr> parameters, Expr x, bool real)
    {
        static Expr Sinh(Expr z) => 0.5 * (Expr.Expm1(z) - Expr.Expm1(-z));
        static Expr Cosh(Expr z) => 0.5 * (Expr.Exp(z) + Expr.Exp(-z));

        var (t, median, spread) = (Expr.Variable("@t"), Expr.Variable("@median"), Expr.Variable("@spread"));
        var (order, parity) = (Expr.Variable("@order"), Expr.Variable("@parity"));
        var stretch = real ? 1 : spread;
        var u = stretch * Sinh(t);
        var time = real ? median + (spread * Sinh(u)) : median * Expr.Exp(u / 2) * Expr.Exp(u / 2);
        var position = real ? u : Expr.Log(median) + u;
        var logSpeed = real ? Expr.Log(spread * Cosh(u)) : position;
        var logMass = logPdf.Substitute(x, time) + logSpeed;
        var logTerm = logMass + (order * (real ? Expr.Log(Expr.Abs(time) / spread) : u));

        // Where a formula has overflowed into NaN, the density is taken as zero.
        Expr PerStep(Expr log) => Expr.Max(Expr.Exp(log) * stretch * Cosh(t), 0);
        Expr[] outputs = [PerStep(logMass), PerStep(logTerm) * Expr.IfLess(time, 0, parity, 1), logTerm, position];
        kernel = CompiledFormula.Compile(outputs, [.. parameters, median, spread, order, parity], [t]);
        this.real = real;
    }

    /// <summary>The moment, which may be infinite, or NaN for ∞ − ∞. Null where the rule cannot vouch for nine digits.</summary>
    public double? Of(ReadOnlySpan<double> parameters, double order, ReadOnlySpan<double> quartiles)
    {
        var spread = 2 * (real ? quartiles[2] - quartiles[0] : Portable.Log(quartiles[2] / quartiles[0]));
        var unit = real ? spread : quartiles[1];
        var logUnit = Portable.Log(unit);
        var isDefined = !real || (order > 0 && double.IsInteger(order));
        if (!(isDefined && Math.Abs(logUnit) < LargestLog - Far && spread > 0 && double.IsFinite(spread)))
        {
            return null;
        }

        var parity = real && double.IsOddInteger(order) ? -1 : 1;
        ReadOnlySpan<double> scalars = [.. parameters, quartiles[1], spread, order, parity];
        var end = Asinh(real ? LargestLog - Math.Max(logUnit, 0) : (LargestLog - logUnit) / spread);
        var start = real ? -end : -Asinh((LargestLog + logUnit) / spread);
        var step = (end - start) / (CoarseNodes - 1);
        var coarse = Evaluate(scalars, start, step, stackalloc double[4 * CoarseNodes]);
        if ((parity * Divergence(coarse, outwards: -1)) + Divergence(coarse, outwards: 1) is not { } infinite)
        {
            return null;
        }

        if (infinite != 0)
        {
            return infinite;
        }

        var (first, last) = RangeThatMatters(coarse);
        var isEnclosed = first >= 0 && last < CoarseNodes && first < last;
        var power = order == 1 ? unit : Portable.Pow(unit, order);
        return isEnclosed && double.IsNormal(power) ? power * Refine(scalars, start + (first * step), (last - first) * step) : null;
    }

    private static double Asinh(double z) => Portable.Log(z + Math.Sqrt(1 + (z * z)));

    /// <summary>0 where the integrand dies away on this side, infinity where it is a rising power, and otherwise null.</summary>
    private static double? Divergence(Nodes nodes, int outwards)
    {
        var end = outwards > 0 ? CoarseNodes - 1 : 0;
        for (var skipped = 0; skipped < CoarseNodes / 2 && !double.IsFinite(nodes.LogTerms[end]); skipped++)
        {
            end -= outwards;
        }

        var (rise, before) = (nodes.Slope(end - outwards, end), nodes.Slope(end - (2 * outwards), end - outwards));
        if (rise < -LeastRise)
        {
            return 0;
        }

        var isRisingPower = outwards * nodes.Positions[end] > Far && rise > LeastRise && rise > Straight * before;
        return isRisingPower ? double.PositiveInfinity : null;
    }

    /// <summary>The nodes just outside all that add to the mass or to the moment.</summary>
    private static (int First, int Last) RangeThatMatters(Nodes nodes)
    {
        double largestMass = 0, largestTerm = 0;
        for (var i = 0; i < CoarseNodes; i++)
        {
            largestMass = Math.Max(largestMass, nodes.Masses[i]);
            largestTerm = Math.Max(largestTerm, Math.Abs(nodes.Terms[i]));
        }

        var (first, last) = (CoarseNodes, -1);
        for (var i = 0; i < CoarseNodes; i++)
        {
            if (nodes.Masses[i] > Negligible * largestMass || Math.Abs(nodes.Terms[i]) > Negligible * largestTerm)
            {
                (first, last) = (Math.Min(first, i - 1), i + 1);
            }
        }

        return (first, last);
    }

    private double? Refine(ReadOnlySpan<double> scalars, double from, double length)
    {
        Span<double> buffer = stackalloc double[4 * Chunk];
        for (var count = 2 * Chunk; count <= MostNodes; count *= 2)
        {
            var step = length / count;
            Sums mass = default, moment = default;
            for (var start = 0; start < count; start += Chunk)
            {
                var nodes = Evaluate(scalars, from + (start * step), step, buffer);
                mass.Add(nodes.Masses);
                moment.Add(nodes.Terms);
            }

            if (mass.HasSettled && moment.HasSettled && Math.Abs((step * mass.Total) - 1) < MassTolerance)
            {
                // Dividing by the mass removes the rounding that both share, which matters in a very narrow law.
                return moment.Total / mass.Total;
            }
        }

        return null;
    }

    private Nodes Evaluate(ReadOnlySpan<double> scalars, double from, double step, Span<double> results)
    {
        Span<double> t = stackalloc double[results.Length / 4];
        for (var i = 0; i < t.Length; i++)
        {
            t[i] = from + (i * step);
        }

        kernel.Evaluate(scalars, t, results);
        return new(results);
    }

    /// <summary>The kernel's outputs at evenly spaced t.</summary>
    private readonly ref struct Nodes(ReadOnlySpan<double> outputs)
    {
        private readonly ReadOnlySpan<double> outputs = outputs;

        public ReadOnlySpan<double> Masses => Output(0);

        public ReadOnlySpan<double> Terms => Output(1);

        /// <summary>The logarithm of the moment's integrand in u.</summary>
        public ReadOnlySpan<double> LogTerms => Output(2);

        /// <summary>log x, or u on the real line.</summary>
        public ReadOnlySpan<double> Positions => Output(3);

        public double Slope(int from, int to) => (LogTerms[to] - LogTerms[from]) / Math.Abs(Positions[to] - Positions[from]);

        private ReadOnlySpan<double> Output(int index) => outputs.Slice(index * outputs.Length / 4, outputs.Length / 4);
    }

    /// <summary>A sum, with the partial sums that show its error.</summary>
    private struct Sums
    {
        private double first, second, third, alternating, size;

        public readonly double Total => first + second + third;

        public readonly bool HasSettled =>
            Math.Abs(alternating) < HalvesAgree * size && Math.Abs(first - second) + Math.Abs(second - third) < ThirdsAgree * size;

        public void Add(ReadOnlySpan<double> terms)
        {
            foreach (var term in terms)
            {
                (first, second, third) = (second, third, first + term);
                alternating = term - alternating;
                size += Math.Abs(term);
            }
        }
    }
}

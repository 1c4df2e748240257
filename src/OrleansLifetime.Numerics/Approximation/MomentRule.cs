using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Numerics.Approximation;

/// <summary>
/// E[X^r] from the density alone, quickly enough for every refit of a bootstrap: an integral in t after the
/// double-exponential substitution of Takahasi and Mori (1974),
/// <code>
///     positive x:  x = median · exp(u),            u = spread · sinh t;
///     real x:      x = median + spread · sinh u,   u = sinh t.
/// </code>
/// A coarse pass looks out to the end of the doubles, so the far tail decides whether the moment exists, however little
/// mass it has. Gauss–Legendre panels then cover the part that matters, and must find a total mass of 1.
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

    /// <summary>A panel is halved until its error is thought to be below this share of the whole integral.</summary>
    private const double PanelTolerance = 1e-14;

    /// <summary>A total mass further than this from 1 shows that the nodes have missed a part of the law.</summary>
    private const double MassTolerance = 1e-9;

    private const int CoarseNodes = 64, MostPanels = 96;

    private readonly CompiledFormula kernel;
    private readonly bool real;

    public MomentRule(Expr logPdf, IReadOnlyList<Expr> parameters, Expr x, bool real)
    {
        static Expr Cosh(Expr z) => 0.5 * (Expr.Exp(z) + Expr.Exp(-z));

        var (t, median, spread) = (Expr.Variable("@t"), Expr.Variable("@median"), Expr.Variable("@spread"));
        var (order, parity) = (Expr.Variable("@order"), Expr.Variable("@parity"));
        var stretch = real ? 1 : spread;
        var u = stretch * Hyperbolic.Sinh(t);
        var time = real ? median + (spread * Hyperbolic.Sinh(u)) : median * Expr.Exp(u / 2) * Expr.Exp(u / 2);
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
        Span<double> t = stackalloc double[CoarseNodes];
        for (var i = 0; i < t.Length; i++)
        {
            t[i] = start + (i * step);
        }

        var coarse = Evaluate(scalars, t, stackalloc double[Nodes.Outputs * CoarseNodes]);
        if ((parity * Divergence(coarse, outwards: -1)) + Divergence(coarse, outwards: 1) is not { } infinite)
        {
            return null;
        }

        if (infinite != 0)
        {
            return infinite;
        }

        var (first, last, largest) = RangeThatMatters(coarse);
        var isEnclosed = first >= 0 && last < CoarseNodes && first < last;
        var power = order == 1 ? unit : Portable.Pow(unit, order);
        return isEnclosed && double.IsNormal(power) ? power * Integrate(scalars, t[first], t[last], size: largest * step) : null;
    }

    private static double Asinh(double z) => Portable.Log(z + Math.Sqrt(1 + (z * z)));

    /// <summary>0 where the integrand dies away or stops short on this side, infinity where it is a rising power, and otherwise null.</summary>
    private static double? Divergence(Nodes nodes, int outwards)
    {
        var end = outwards > 0 ? CoarseNodes - 1 : 0;
        for (var skipped = 0; skipped < CoarseNodes / 2 && !double.IsFinite(nodes.LogTerms[end]); skipped++)
        {
            end -= outwards;
        }

        var (rise, before) = (nodes.Slope(end - outwards, end), nodes.Slope(end - (2 * outwards), end - outwards));
        var isFar = outwards * nodes.Positions[end] > Far;
        if (rise < -LeastRise || !isFar)
        {
            return 0;
        }

        var isRisingPower = rise > LeastRise && rise > Straight * before;
        return isRisingPower ? double.PositiveInfinity : null;
    }

    /// <summary>The nodes just outside all that add to the mass or to the moment, and the largest term.</summary>
    private static (int First, int Last, double LargestTerm) RangeThatMatters(Nodes nodes)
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

        return (first, last, largestTerm);
    }

    /// <param name="size">The rough size of the integral.</param>
    private double? Integrate(ReadOnlySpan<double> scalars, double from, double to, double size)
    {
        Span<double> t = stackalloc double[GaussLegendre.Count], buffer = stackalloc double[Nodes.Outputs * GaussLegendre.Count];

        // The upper ends of the panels that are still to do, the nearest last.
        Span<double> ends = stackalloc double[MostPanels + 2];
        (ends[0], ends[1]) = (to, (from + to) / 2);
        double mass = 0, moment = 0;
        var waiting = 2;
        for (var panel = 0; panel < MostPanels && waiting > 0; panel++)
        {
            var width = ends[waiting - 1] - from;
            for (var i = 0; i < t.Length; i++)
            {
                t[i] = from + (width * GaussLegendre.Node(i));
            }

            var nodes = Evaluate(scalars, t, buffer);
            var (masses, terms) = (GaussLegendre.Integrate(nodes.Masses), GaussLegendre.Integrate(nodes.Terms));
            if (width * masses.Error < PanelTolerance && width * terms.Error < PanelTolerance * size)
            {
                mass += width * masses.Value;
                moment += width * terms.Value;
                from = ends[--waiting];
            }
            else
            {
                ends[waiting++] = from + (width / 2);
            }
        }

        // Dividing by the mass removes the rounding that both share, which matters in a very narrow law.
        return waiting == 0 && Math.Abs(mass - 1) < MassTolerance ? moment / mass : null;
    }

    private Nodes Evaluate(ReadOnlySpan<double> scalars, ReadOnlySpan<double> t, Span<double> results)
    {
        kernel.Evaluate(scalars, t, results);
        return new(results);
    }

    /// <summary>The kernel's outputs at some values of t.</summary>
    private readonly ref struct Nodes(ReadOnlySpan<double> outputs)
    {
        public const int Outputs = 4;

        private readonly ReadOnlySpan<double> outputs = outputs;

        public ReadOnlySpan<double> Masses => Output(0);

        public ReadOnlySpan<double> Terms => Output(1);

        /// <summary>The logarithm of the moment's integrand in u.</summary>
        public ReadOnlySpan<double> LogTerms => Output(2);

        /// <summary>log x, or u on the real line.</summary>
        public ReadOnlySpan<double> Positions => Output(3);

        public double Slope(int from, int to) => (LogTerms[to] - LogTerms[from]) / Math.Abs(Positions[to] - Positions[from]);

        private ReadOnlySpan<double> Output(int index) => outputs.Slice(index * outputs.Length / Outputs, outputs.Length / Outputs);
    }
}

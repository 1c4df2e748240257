using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>
/// The continued fraction of DiDonato and Morris (1992), which takes y = 1 − x apart from x and so suits a huge shape:
/// <code>
///     x^a y^b / (B(a, b) I_x(a, b)) = β₀ + α₁ / (β₁ + α₂ / (β₂ + …)),
///     αₙ = h·m·s,   βₙ = n + s + g·l,
///     p = 1 / (a + 2n − 1),   h = (a + n − 1)·p,   m = (a + b + n − 1)·x,   s = (b − n)·n·x·p,
///     q = 1 / (a + 2n + 1),   g = (a + n)·q,       l = a·y − b·x + 1 + n·(1 + y).
/// </code>
/// A lane stops when it has converged, whatever its neighbours do.
/// </summary>
internal static class BetaFraction<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The fraction by Steed's method, and the number of terms that each <paramref name="active"/> lane took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Value(V a, V b, V x, V y, V active, out V terms, out int mostTerms)
    {
        var lead = (a * y) - (b * x) + 1.0;
        var q = 1.0 / (a + 1.0);
        var sum = a * q * lead;
        V ratio = 1.0, change = -1.0, bound = 1.0, count = 0.0;
        var n = 0;
        while (++n < TailMethods.MaxTerms && V.Any(active))
        {
            var p = q;
            q = 1.0 / (a + ((2.0 * n) + 1));
            var s = (b - n) * x * n * p;
            var hm = (a + (n - 1.0)) * p * ((a + b + (n - 1.0)) * x);
            var beta = V.Fma((a + n) * q, V.Fma(1.0 + y, n, lead), s + n);
            var earlier = ratio;
            ratio = 1.0 / (n == 1 ? beta : V.Fma(hm * s, earlier, beta));
            var shrink = hm * earlier * ratio;
            change = active & (change * -(shrink * s));
            sum += change;

            // At a whole b the fraction ends but its derivatives in b go on, so the bound never lets b − n vanish.
            bound = active & (bound * V.Abs(shrink * (V.Max(V.Abs(b - n), 1.0) * x * n * p)));
            count += active & 1.0;
            active &= V.Less(V.Abs(sum) * TailMethods.Tolerance, bound);
        }

        (terms, mostTerms) = (count, n - 1);
        return sum;
    }

    /// <summary>The fraction with its derivatives in a and b, from the last term back, which takes one division of jets a term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Jet(V a, V b, V x, V y, V active, out ShapeJet<V> fraction)
    {
        Value(a, b, x, y, active, out var terms, out var mostTerms);
        var lead = (a * y) - (b * x) + 1.0;
        var q = 1.0 / (a + ((2.0 * mostTerms) + 1));
        fraction = default;
        for (var n = mostTerms; ; n--)
        {
            var p = n == 0 ? 0.0 : 1.0 / (a + ((2.0 * n) - 1));

            // s and its derivatives; that in b twice is zero.
            var (s, sB) = ((b - n) * x * n * p, x * n * p);
            var (sA, sAB) = (-s * p, -sB * p);
            var sAA = sA * p * -2.0;

            // Adds β. g depends on a alone, and l is linear.
            var (g, gA, l) = ((a + n) * q, q * q * (n + 1.0), V.Fma(1.0 + y, n, lead));
            fraction = new(
                fraction.Value + V.Fma(g, l, s + n),
                fraction.A + V.Fma(gA, l, V.Fma(g, y, sA)),
                fraction.B + V.Fma(-g, x, sB),
                fraction.AA + V.Fma(gA + gA, V.Fma(-q, l, y), sAA),
                fraction.AB + V.Fma(-gA, x, sAB),
                fraction.BB);
            if (n == 0)
            {
                return;
            }

            var alpha = new ShapeJet<V>(s, sA, sB, sAA, sAB, 0.0);
            TimesHM(ref alpha, (a + (n - 1.0)) * p, (a + b + (n - 1.0)) * x, p, x, n);
            ShapeJet<V>.Divide(alpha, ref fraction, V.LessOrEqual(n, terms));
            q = p;
        }
    }

    /// <summary>Multiplies s by k = h·m, where h depends on a alone and m has the slope x in both shapes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TimesHM(ref ShapeJet<V> s, in V h, in V m, in V p, in V x, int n)
    {
        var hA = p * p * n;
        var (k, kB, kAB) = (h * m, h * x, hA * x);
        var (kA, kAA) = (V.Fma(hA, m, kB), (hA + hA) * V.Fma(-p, m, x));
        s = new(
            k * s.Value,
            V.Fma(kA, s.Value, k * s.A),
            V.Fma(kB, s.Value, k * s.B),
            V.Fma(kAA, s.Value, V.Fma(kA + kA, s.A, k * s.AA)),
            V.Fma(kAB, s.Value, V.Fma(kA, s.B, V.Fma(kB, s.A, k * s.AB))),
            (kB + kB) * s.B);
    }
}

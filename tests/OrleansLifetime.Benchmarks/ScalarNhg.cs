using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Benchmarks;

/// <summary>
/// The plain compiled peer: NHG alone, derivatives worked by hand, the C library's exp and log, and a projected
/// Levenberg–Marquardt ascent from one start. Its coordinates are ln alpha, ln lambda and ln(1 − p).
/// </summary>
internal sealed class ScalarNhg(double[] times, double[] lower, double[] upper)
{
    /// <summary>The best of a climb from the start and of others from anywhere in the box.</summary>
    public double[] BestOf(int starts, int[] counts, double[] start, ref RandomSource random)
    {
        var best = Climb(counts, start);
        for (var further = 1; further < starts; further++)
        {
            var point = new double[start.Length];
            for (var i = 0; i < point.Length; i++)
            {
                point[i] = lower[i] + ((upper[i] - lower[i]) * random.NextUniform());
            }

            // The rate that puts the law on the scale of the start's.
            point[1] = Math.Clamp(start[0] + start[1] - point[0], lower[1], upper[1]);
            var reached = Climb(counts, point);
            best = Evaluate(counts, reached).Value > Evaluate(counts, best).Value ? reached : best;
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Climb(int[] counts, double[] start)
    {
        Span<double> point = [.. start], trial = stackalloc double[3];
        var here = Evaluate(counts, point);
        for (var (iteration, damping) = (0, 0.01); iteration < 200; iteration++)
        {
            if (Propose(here, point, damping, trial) is not { } gain)
            {
                damping *= 4;
                continue;
            }

            if (gain < 1e-7)
            {
                break;
            }

            var there = Evaluate(counts, trial);
            damping *= there.Value > here.Value ? 0.2 : 6;
            if (there.Value > here.Value)
            {
                here = there;
                trial.CopyTo(point);
            }
        }

        return point.ToArray();
    }

    /// <summary>Solves the damped system by cofactors; null unless it is positive definite.</summary>
    private double? Propose(in Sums at, ReadOnlySpan<double> point, double damping, Span<double> trial)
    {
        Span<double> g = [at.A, at.L, at.Q], free = stackalloc double[3];
        for (var i = 0; i < 3; i++)
        {
            free[i] = (g[i] < 0 ? point[i] > lower[i] : point[i] < upper[i]) ? 1 : 0;
            g[i] *= free[i];
        }

        var (aa, ll, qq) = (free[0] > 0 ? damping - at.AA : 1, free[1] > 0 ? damping - at.LL : 1, free[2] > 0 ? damping - at.QQ : 1);
        var (al, aq, lq) = (-at.AL * free[0] * free[1], -at.AQ * free[0] * free[2], -at.LQ * free[1] * free[2]);
        var (c00, c01, c02) = ((ll * qq) - (lq * lq), (aq * lq) - (al * qq), (al * lq) - (aq * ll));
        var (c11, c12, c22) = ((aa * qq) - (aq * aq), (al * aq) - (aa * lq), (aa * ll) - (al * al));
        var determinant = (aa * c00) + (al * c01) + (aq * c02);
        if (!(aa > 0 && c22 > 0 && determinant > 0))
        {
            return null;
        }

        Span<double> step = [(c00 * g[0]) + (c01 * g[1]) + (c02 * g[2]), (c01 * g[0]) + (c11 * g[1]) + (c12 * g[2]), (c02 * g[0]) + (c12 * g[1]) + (c22 * g[2])];
        var gain = 0.0;
        for (var i = 0; i < 3; i++)
        {
            trial[i] = Math.Clamp(point[i] + (step[i] / determinant), lower[i], upper[i]);
            gain += g[i] * step[i] / determinant;
        }

        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Evaluate(int[] counts, ReadOnlySpan<double> point)
    {
        var (alpha, lambda, q, logScale) = (Math.Exp(point[0]), Math.Exp(point[1]), Math.Exp(point[2]), point[0] + point[1] + point[2]);
        var sums = default(Sums);
        for (var i = 0; i < times.Length; i++)
        {
            if (counts[i] == 0)
            {
                continue;
            }

            // With t = alpha·ln(1 + lambda·x) and S = exp(1 − e^t), the log density is logScale + t − t/alpha + ln S − 2 ln(1 − (1 − q)S).
            var scaled = lambda * times[i];
            var (log, share) = (Math.Log(1 + scaled), scaled / (1 + scaled));
            var (t, tL, bend) = (alpha * log, alpha * share, share * (1 - share));
            var power = Math.Exp(t);
            var survival = Math.Exp(1 - power);
            var inverse = 1 / (1 - ((1 - q) * survival));
            var (odds, ratio, w) = ((1 - q) * survival * inverse, q * survival * inverse, (double)counts[i]);
            var slope = 1 - (power * (1 + (2 * odds)));
            var curvature = slope - 1 + (2 * power * power * odds * inverse);
            var cross = 2 * power * ratio * inverse;
            sums.Value += w * (logScale + t - log + 1 - power + (2 * Math.Log(inverse)));
            sums.A += w * (1 + (slope * t));
            sums.L += w * (1 - share + (slope * tL));
            sums.Q += w * (1 - (2 * ratio));
            sums.AA += w * t * (slope + (curvature * t));
            sums.AL += w * tL * (slope + (curvature * t));
            sums.LL += w * ((curvature * tL * tL) + (((slope * alpha) - 1) * bend));
            sums.AQ += w * cross * t;
            sums.LQ += w * cross * tL;
            sums.QQ += w * 2 * ratio * (ratio - 1);
        }

        return sums;
    }

    private record struct Sums(double Value, double A, double L, double Q, double AA, double AL, double LL, double AQ, double LQ, double QQ);
}

using System.Runtime.CompilerServices;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Benchmarks;

/// <summary>The plain compiled peer for the Weibull alone: Newton's method on the shape's profile score (Cohen 1965).</summary>
internal static class ScalarWeibull
{
    /// <summary>Points are ln shape and ln scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Fit(Observation[] rows, int[] counts, double[] start)
    {
        Span<double> logs = stackalloc double[rows.Length];
        double failures = 0, failedLogs = 0, total = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            logs[i] = counts[i] > 0 ? Math.Log(rows[i].Left) : 0;
            var failed = rows[i].Left == rows[i].Right ? counts[i] : 0;
            failures += failed;
            failedLogs += failed * logs[i];
        }

        var shape = Math.Exp(start[0]);
        for (var change = shape; Math.Abs(change) > 1e-9 * shape; shape += change)
        {
            double first = 0, second = 0;
            total = 0;
            for (var i = 0; i < rows.Length; i++)
            {
                var term = counts[i] > 0 ? counts[i] * Math.Exp(shape * logs[i]) : 0;
                total += term;
                first += term * logs[i];
                second += term * logs[i] * logs[i];
            }

            var mean = first / total;
            var score = (1 / shape) + (failedLogs / failures) - mean;
            change = Math.Max(score / ((1 / (shape * shape)) + (second / total) - (mean * mean)), -shape / 2);
        }

        return [Math.Log(shape), Math.Log(total / failures) / shape];
    }
}

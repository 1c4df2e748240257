using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Benchmarks;

/// <summary>
/// The time that a fit would take if the core did nothing but issue its vector operations at the peak rate. It counts the kernel
/// and the Newton algebra; drawing, weighing and scoring a resample, loads and stores all count against us.
/// </summary>
internal static class HardwareLimit
{
    private const int Samples = 4;

    public static void Run()
    {
        var (rate, lanes) = (Enumerable.Range(0, 5).Max(_ => OperationsPerMicrosecond()), (int)Machine.Widest / 64);
        var table = new Table("The limit", "workload", "evaluations a fit", "percent in single precision", "points each", "operations a point", "operations a step", "limit, us", "measured, us", "percent of the limit");
        table.Notes.Add($"The core issues {rate / 1000:F1} vector operations of {lanes} doubles a nanosecond, half of them fused multiply-adds and half additions.");
        foreach (var workload in Workload.Nhg)
        {
            NestedBootstrap[] bootstraps = [.. Enumerable.Range(0, Samples).Select(sample => new NestedBootstrap(workload, sample))];
            var space = bootstraps[0].Fit().Space;
            Measure.WarmUp(() => bootstraps[0].RunAll());
            var (singles, doubles, fits) = (default(LaneWork), default(LaneWork), bootstraps.Sum(bootstrap => bootstrap.Fits));
            var measured = 1e6 / fits * Measure.CpuSeconds(() => Array.ForEach(bootstraps, bootstrap =>
            {
                var work = bootstrap.RunAll().Work;
                (singles, doubles) = (singles + work.Single, doubles + work.Double);
            }));

            int PerPoint(Precision precision) => TermKernels.Of(space.Law, TermKind.Density).Jet(precision, probed: true).OperationsPerPoint;
            int PerStep(Precision precision) => NewtonStep.For(space.Dimension, precision).Kernel.OperationsPerPoint;
            double Operations(LaneWork work, Precision precision) => (work.Points * PerPoint(precision)) + (work.Evaluations * PerStep(precision));

            // A vector holds twice as many floats.
            var limit = ((Operations(singles, Precision.Single) / 2) + Operations(doubles, Precision.Double)) / fits / lanes / rate;
            var (evaluations, points) = singles + doubles;
            table.Add(
                workload.Name,
                Cell.Fixed((double)evaluations / fits, 1),
                Cell.Fixed(100.0 * singles.Evaluations / evaluations, 0),
                Cell.Fixed((double)points / evaluations, 1),
                PerPoint(Precision.Single),
                PerStep(Precision.Single),
                Cell.Fixed(limit, 2),
                Cell.Fixed(measured, 2),
                Cell.Fixed(100 * limit / measured, 0));
        }

        Measure.Print(table);
    }

    private static double OperationsPerMicrosecond()
    {
        const int Rounds = 20_000_000;
        return 14.0 * Rounds / 1e6 / Measure.CpuSeconds(() => _ = Machine.Widest switch
        {
            VectorWidth.Bits512 => IndependentChains<Lanes512>(Rounds, 0.5),
            VectorWidth.Bits256 => IndependentChains<Lanes256>(Rounds, 0.5),
            _ => IndependentChains<Lanes128>(Rounds, 0.5),
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static uint IndependentChains<V>(int rounds, double step)
        where V : unmanaged, ILanes<V>
    {
        V c = step, m0 = 1, m1 = 2, m2 = 3, m3 = 4, m4 = 5, m5 = 6, m6 = 7, a0 = 1, a1 = 2, a2 = 3, a3 = 4, a4 = 5, a5 = 6, a6 = 7;
        for (var round = 0; round < rounds; round++)
        {
            (m0, m1, m2, m3, m4, m5, m6) = (V.Fma(m0, c, c), V.Fma(m1, c, c), V.Fma(m2, c, c), V.Fma(m3, c, c), V.Fma(m4, c, c), V.Fma(m5, c, c), V.Fma(m6, c, c));
            (a0, a1, a2, a3, a4, a5, a6) = (a0 + c, a1 + c, a2 + c, a3 + c, a4 + c, a5 + c, a6 + c);
        }

        return V.MaskBits(m0 + m1 + m2 + m3 + m4 + m5 + m6 + a0 + a1 + a2 + a3 + a4 + a5 + a6);
    }
}

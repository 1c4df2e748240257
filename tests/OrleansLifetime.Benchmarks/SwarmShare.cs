using System.Diagnostics;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Benchmarks;

/// <summary>
/// How much of <c>refit: swarm</c> is the likelihood kernel. Each swarm is run a second time with a clock around the kernel;
/// the polish's evaluations count as overhead, so the share is a lower bound.
/// </summary>
internal static unsafe class SwarmShare
{
    public static void Run()
    {
        var table = new Table("refit: swarm", "workload", "microseconds a fit", "percent in the kernel");
        foreach (var workload in Workload.Nhg)
        {
            var (fit, key, resamples) = (new NestedBootstrap(workload, 0).Fit(), workload.KeyOf(0), 12_000 / workload.Size);
            var refitter = Refitter.Create(fit, new RefitOptions(RefitMode.Swarm, resamples, Nested: false) { AuditShare = 0 }, key);
            var (block, terms, swarm) = (new RefitBlock { KeepsCounts = true }, new SampleTerms(fit.Space.Law, fit.Data), new Swarm(fit.Space.Dimension, fit.Options.Swarm));
            var (likelihood, whole, inKernel) = (new LaneLikelihood<double>(), new Stopwatch(), new Stopwatch());
            void Timed(double* points, double* values)
            {
                inKernel.Start();
                likelihood.Values(points, values);
                inKernel.Stop();
            }

            int[] everyRowOnce = [.. Enumerable.Repeat(1, workload.Size)];
            refitter.Draw(everyRowOnce, key.Range(0, resamples), block);
            for (var resample = 0; resample < resamples; resample++)
            {
                whole.Start();
                refitter.Draw(everyRowOnce, [key.With(resample)], block);
                whole.Stop();
                likelihood.Reset(fit.Space.Dimension, fit.Space.Constants);
                foreach (var group in terms.Resampled(block.Counts(0).Span))
                {
                    likelihood.Add(group.Kernels, group.Count).Share(group.Features, group.Weights);
                }

                swarm.Run(Timed, fit.Space.StartBox, key.With(resample).With("swarm"));
            }

            table.Add(workload.Name, Cell.Fixed(whole.Elapsed.TotalMicroseconds / resamples, 0), Cell.Fixed(100 * inKernel.Elapsed / whole.Elapsed, 0));
        }

        Measure.Print(table);
    }
}

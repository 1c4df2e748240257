using System.CommandLine;
using System.Diagnostics;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Cli.Studies;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>Runs the batches of an analysis where the command says, with a progress bar.</summary>
internal static class Simulations
{
    public static BatchRunner Runner(ParseResult parsed, ResampleFile? saved, CancellationToken cancellation) => (request, simulation) =>
    {
        var batches = Run(parsed, request, simulation, cancellation);
        if (simulation is Bootstrapper bootstrapper)
        {
            saved?.Append(request, bootstrapper, cancellation);
        }

        return batches;
    };

    private static IReadOnlyList<byte[]> Run(ParseResult parsed, AnalysisRequest request, Simulation simulation, CancellationToken cancellation)
    {
        using var bar = new ProgressBar(simulation is Bootstrapper ? "resamples" : $"samples of {request.Model.Name}");
        var (done, clock) = (0, Stopwatch.StartNew());
        return Destination.RunBatches(parsed, request, simulation, Report, cancellation);

        void Report(int items)
        {
            var sofar = Interlocked.Add(ref done, items);
            bar.Report(sofar, simulation.Count, $"{NumberText.Count((long)(simulation.FitsPerItem * sofar / clock.Elapsed.TotalSeconds), "fit")}/s");
        }
    }
}

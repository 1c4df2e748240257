using System.CommandLine;
using System.Diagnostics;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Cli.Studies;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>
/// Runs a command's simulations, one at a time, on --workers threads or on the cluster if one is named. The batches merge to the
/// same bits. Dispose of it before writing results, since it may be showing a progress bar.
/// </summary>
internal sealed class Simulations(ParseResult parsed, ResampleFile? saved, CancellationToken cancellation) : IDisposable
{
    private readonly Stopwatch clock = new();
    private RemoteSession? remote;
    private ProgressBar? bar;

    /// <inheritdoc cref="BatchRunner"/>
    public IEnumerable<byte[]> Run(AnalysisRequest request, Simulation simulation)
    {
        // The rounds of one calibration share a bar.
        var (done, after) = (simulation as DevianceRound)?.Others ?? default;
        var total = done + simulation.Count + after;
        if (done == 0 || bar is null)
        {
            bar?.Dispose();
            bar = new ProgressBar(simulation.Kind switch
            {
                SimulationKind.Bootstrap => "resamples",
                SimulationKind.Distances => $"samples of {request.Model.Name}",
                SimulationKind.Deviances => "samples that calibrate the profile",
            });
            clock.Restart();
        }

        void Report(int items)
        {
            var sofar = Interlocked.Add(ref done, items);
            bar.Report(sofar, total, $"{NumberText.Count((long)(simulation.FitsPerItem * sofar / clock.Elapsed.TotalSeconds), "fit")}/s");
        }

        var batches = Destination.IsRemote(parsed)
            ? (remote ??= new RemoteSession(parsed, cancellation)).Run(request, simulation, Report)
            : LocalBatches.Run(request, simulation, CommonOptions.WorkerCount(parsed), Report, cancellation);
        if (simulation.Kind != SimulationKind.Deviances)
        {
            bar.Dispose();
        }

        if (simulation is Bootstrapper bootstrapper)
        {
            saved?.Append(request, bootstrapper, cancellation);
        }

        return batches;
    }

    public void Dispose()
    {
        bar?.Dispose();
        remote?.Dispose();
        (bar, remote) = (null, null);
    }
}

using System.Diagnostics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>Runs a request's simulations, one at a time, on the workshop's threads or on its cluster.</summary>
internal sealed class Simulations(Workshop workshop, ResampleFile? saved)
{
    private readonly Stopwatch clock = new();

    /// <inheritdoc cref="BatchRunner"/>
    public IEnumerable<byte[]> Run(AnalysisRequest request, Simulation simulation)
    {
        // The rounds of one calibration count as one stage.
        var (done, after) = (simulation as DevianceRound)?.Others ?? default;
        var total = done + simulation.Count + after;
        if (done == 0)
        {
            clock.Restart();
        }

        var unit = UnitOf(request, simulation.Kind);
        void Report(int items)
        {
            var sofar = Interlocked.Add(ref done, items);
            var fitsPerSecond = (long)(simulation.FitsPerItem * sofar / clock.Elapsed.TotalSeconds);
            workshop.Progress?.Invoke(new WorkProgress(sofar, total, unit) { Detail = $"{NumberText.Count(fitsPerSecond, "fit")}/s" });
        }

        var batches = workshop.Remote?.Invoke(request, simulation, Report)
            ?? LocalBatches.Run(request, simulation, workshop.Workers, Report, workshop.Cancellation);
        if (simulation is Bootstrapper bootstrapper)
        {
            saved?.Append(request, bootstrapper, workshop.Cancellation);
        }

        return batches;
    }

    private static string UnitOf(AnalysisRequest request, SimulationKind kind) => kind switch
    {
        SimulationKind.Bootstrap => "resamples",
        SimulationKind.Distances => $"samples of {request.Model.Name}",
        SimulationKind.Deviances => "samples that calibrate the profile",
    }
    + (request.Group is { } group ? $" in group {group}" : "");
}

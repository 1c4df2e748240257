using System.CommandLine;
using System.Diagnostics;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Cli.Studies;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Jobs;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>Runs a fit's resampling, on this machine or on a cluster.</summary>
internal sealed class Simulations(ParseResult parsed, CancellationToken cancellation)
{
    private readonly int? gofSamples = parsed.GetValue(FitSettings.GofBootstrap) is { } count ? FitSettings.Resamples(FitSettings.GofBootstrap.Name, count) : null;

    /// <summary>Opens the file before any work, so that a wrong path costs nothing.</summary>
    public static Stream? OpenResamples(IntervalRequest request)
    {
        try
        {
            // What the file holds is kept until there is something to replace it with.
            return request.ResamplesFile is { } path ? new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--save-resamples cannot write '{request.ResamplesFile}': {error.Message} Name a file in a folder that exists.", error);
        }
    }

    public BootstrapResult Bootstrap(FitAssessment assessed, IntervalRequest request, Stream? resamples)
    {
        var wanted = new BootstrapRequest(request.Targets, request.BootstrapMethods, request.Level, request.Side, request.Bootstrap);
        var job = BootstrapJob.Create(assessed.Fit, FitSettings.Key(parsed), wanted, FitSettings.Key(parsed, "bootstrap"));
        var result = job.Merge(Run(job, "resamples"), cancellation);
        if (resamples is not null)
        {
            if (resamples.CanSeek && resamples.Length > resamples.Position)
            {
                resamples.SetLength(resamples.Position);
            }

            job.SaveResamples(resamples, assessed.Group, CommonOptions.WorkerCount(parsed), cancellation);
        }

        return result;
    }

    public FitAssessment AddPValues(FitAssessment assessed)
    {
        if (gofSamples is not { } samples || !assessed.IsComparable)
        {
            return assessed;
        }

        var censoring = FitSettings.Chosen<CensoringScheme>(parsed, FitSettings.Censoring);
        var job = GoodnessOfFitJob.Create(assessed.Fit, FitSettings.Key(parsed), samples, censoring, FitSettings.Key(parsed, "goodness of fit"));
        var simulated = job.Merge(Run(job, $"samples of {assessed.Fit.Model.Name}"));
        string[] lost = simulated.WithoutEstimate == 0 ? []
            : [$"{simulated.WithoutEstimate} of the {samples} simulated samples have no estimate. The p-values leave them out, as the data had one."];
        return assessed with { Simulated = simulated, Warnings = [.. assessed.Warnings, .. lost] };
    }

    private IReadOnlyList<byte[]> Run(BatchJob job, string unit)
    {
        using var bar = new ProgressBar(unit);
        var (done, clock) = (0, Stopwatch.StartNew());
        return Destination.RunJob(parsed, job, Report, cancellation);

        void Report(int items)
        {
            var sofar = Interlocked.Add(ref done, items);
            bar.Report(sofar, job.Count(), $"{NumberText.Count((long)(job.Fits() / job.Count() * sofar / clock.Elapsed.TotalSeconds), "fit")}/s");
        }
    }
}

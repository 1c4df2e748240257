using System.CommandLine;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.GoodnessOfFit;
using OrleansLifetime.Statistics.Intervals.Bootstrap;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>Runs a fit's resampling, on this machine or on a cluster.</summary>
internal sealed class Simulations(ParseResult parsed, CancellationToken cancellation)
{
    public static Stream? OpenResamples(IntervalRequest request, DataSet data) => null;

    public BootstrapResult Bootstrap(FitAssessment assessed, IntervalRequest request, Stream? resamples) => throw new NotImplementedException($"{parsed}{cancellation}");

    public FitAssessment AddPValues(FitAssessment assessed) => parsed.GetValue(FitSettings.GofBootstrap) is null ? assessed : throw new NotImplementedException();
}

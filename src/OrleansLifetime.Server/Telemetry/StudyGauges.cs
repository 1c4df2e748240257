using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Telemetry;

/// <summary>The figures of the whole cluster. They are fetched when they are read, and absent while the cluster does not answer.</summary>
internal sealed class StudyGauges : IDisposable
{
    private const string CoverageName = "lifetime.coverage.ratio";
    private const string ProgressName = "lifetime.study.progress.ratio";
    private const int SeriesLimit = 5 * StudySurvey.MaxCoverageSeries;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Lock gate = new();
    private readonly StudySurvey survey;
    private readonly Func<bool> speaksForCluster;
    private readonly HashSet<(string Study, int Cell, string Target, string Method)> everReported = [];
    private Task<IReadOnlyList<StudyState>>? listing;
    private Task<IReadOnlyList<Coverage>>? summarising;
    private IReadOnlyList<StudyState>? studies;
    private IReadOnlyList<Coverage> coverage = [];
    private Meter meter;

    public StudyGauges(StudySurvey survey, Func<bool> speaksForCluster)
    {
        (this.survey, this.speaksForCluster) = (survey, speaksForCluster);
        meter = CreateMeter();
    }

    public static MetricStreamConfiguration? MakeRoom(Instrument instrument) =>
        instrument.Name is CoverageName or ProgressName ? new MetricStreamConfiguration { CardinalityLimit = SeriesLimit } : null;

    public void Dispose() => meter.Dispose();

    private static KeyValuePair<string, object?> Label(string name, object value) => new(name, value);

    /// <summary>Gauges are read by a synchronous call, so there is no way but to block.</summary>
    private static T? Await<T>(Task<T> task)
        where T : class => Task.WaitAny([task], Patience) == 0 && task.IsCompletedSuccessfully ? task.Result : null;

    private Meter CreateMeter()
    {
        // Gauges are read in the order in which they were made. The first fetches for all.
        var created = new Meter(WorkMeter.Name, version: null, [Label("scope", "cluster")]);
        created.CreateObservableGauge("lifetime.backlog", FetchBacklog, "s", "The work left in all unfinished studies, in one core's seconds.");
        created.CreateObservableGauge("lifetime.studies", CountStudies, "{study}", "Unfinished studies. A queued one waits for a silo or for the storage.");
        created.CreateObservableGauge(ProgressName, MeasureProgress, unit: null, "The share of an unfinished study's replicas that are stored.");
        created.CreateObservableGauge(CoverageName, MeasureCoverage, unit: null, "The share of intervals that hold the true value, in unfinished and recent studies.");
        return created;
    }

    private IEnumerable<Measurement<double>> FetchBacklog()
    {
        lock (gate)
        {
            // A request that is overdue is waited for again, and not repeated.
            studies = speaksForCluster() ? Await(listing = listing is { IsCompleted: false } ? listing : survey.ListStudies()) : null;
            coverage = studies is null ? [] : Await(summarising = summarising is { IsCompleted: false } ? summarising : survey.ListCoverage(studies)) ?? coverage;
            return RenewWhenFull() || studies is null ? [] : [new(studies.Sum(study => study.CoreSecondsLeft))];
        }
    }

    private IEnumerable<Measurement<int>> CountStudies() => studies is not { } known ? [] : Array.ConvertAll(
        [StudyStatus.Queued, StudyStatus.Running], status => new Measurement<int>(known.Count(study => study.Status == status), Label("status", EnumText.NameOf(status))));

    private IEnumerable<Measurement<double>> MeasureProgress() => (studies ?? []).Where(study => !study.HasEnded()).Select(study =>
        new Measurement<double>((double)study.Progress.Done / study.Progress.Total, Label("study", study.Id), Label("name", study.Name)));

    private IEnumerable<Measurement<double>> MeasureCoverage() => coverage.Select(row => new Measurement<double>(
        row.Ratio, Label("study", row.Study.Id), Label("name", row.Study.Name), Label("cell", row.Cell), Label("n", row.SampleSize), Label("target", row.Target), Label("method", row.Method)));

    /// <summary>The SDK keeps a place for every series that a meter has ever had, and refuses more once they are taken.</summary>
    /// <returns>Whether a new meter has taken over, at the cost of at most one reading.</returns>
    private bool RenewWhenFull()
    {
        everReported.UnionWith(coverage.Select(row => (row.Study.Id, row.Cell, row.Target, row.Method)));
        everReported.UnionWith((studies ?? []).Select(study => (study.Id, -1, "", "")));
        if (everReported.Count <= SeriesLimit)
        {
            return false;
        }

        everReported.Clear();
        meter.Dispose();
        meter = CreateMeter();
        return true;
    }
}

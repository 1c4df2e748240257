using OrleansLifetime.Contracts;

namespace OrleansLifetime.Server.Telemetry;

internal sealed record Coverage(StudyState Study, int Cell, int SampleSize, string Target, string Method, double Ratio);

/// <summary>Asks the cluster how its studies stand. Results are fetched again only when a study has moved.</summary>
internal sealed class StudySurvey(IStudyService service)
{
    public const int RecentStudies = 5;
    public const int MaxCoverageSeries = 2000;

    // A page has from 500 to 1,000 rows, of which at least half are intervals if any are.
    private const int MostPages = 8;

    private Dictionary<string, Fetched> fetched = [];

    /// <summary>Every unfinished study, then the recent ones.</summary>
    public Task<IReadOnlyList<StudyState>> ListStudies() => service.List(RecentStudies, CancellationToken.None);

    /// <summary>For one caller at a time.</summary>
    public async Task<IReadOnlyList<Coverage>> ListCoverage(IReadOnlyList<StudyState> studies)
    {
        var (current, series) = (new Dictionary<string, Fetched>(), new List<Coverage>());
        foreach (var study in studies.Where(study => study.Progress.Done > 0).TakeWhile(_ => series.Count < MaxCoverageSeries))
        {
            var known = fetched.GetValueOrDefault(study.Id);
            if ((known?.Replicas == study.Progress.Done ? known : await Fetch(study) ?? known) is { } latest)
            {
                current[study.Id] = latest;
                series.AddRange(latest.Series.Take(MaxCoverageSeries - series.Count));
            }
        }

        fetched = current;
        return series;
    }

    private async Task<Fetched?> Fetch(StudyState study)
    {
        try
        {
            var result = await service.ReadResultPages(study.Id, CancellationToken.None).Take(MostPages).Join();
            var series =
                from cell in result.Cells
                from row in cell.Intervals
                where row.Coverage is not null
                select new Coverage(study, cell.Cell, cell.SampleSize, row.Target, row.Label, row.Coverage!.Value);

            // An ended study may have stored replicas beyond a gap, which its results will never count.
            return new Fetched(study.HasEnded() ? study.Progress.Done : result.Progress.Done, [.. series.Take(MaxCoverageSeries)]);
        }
        catch (ServiceException)
        {
            // A study that is damaged, or was deleted just now, must not hide the others.
            return null;
        }
    }

    private sealed record Fetched(long Replicas, Coverage[] Series);
}

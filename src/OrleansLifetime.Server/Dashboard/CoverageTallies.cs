using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Dashboard;

/// <summary>Some consecutive replicas. The arrays are in the order of the cell's intervals.</summary>
/// <param name="Replicas">The cell's replicas up to the last of these.</param>
internal sealed record CoverageTally(int Replicas, int[] Intervals, int[] Covering);

/// <summary>The steps by which one cell's coverage has settled. The page adds them up, so that each replica is read once.</summary>
/// <param name="Next">The replica to ask from next.</param>
internal sealed record CoverageTallies(IReadOnlyList<CoverageTally> Steps, int Next)
{
    // A step adds one part in so many to the replicas before it.
    private const int Fineness = 100;

    public static async Task<CoverageTallies> Read(IStudyService studies, string id, int cell, int from, CancellationToken cancellation)
    {
        var page = await studies.ReadReplicas(id, cell, from, cancellation);
        if (page.Blocks.Length == 0)
        {
            return new CoverageTallies([], from);
        }

        var study = (await studies.GetFirstPage(id, cancellation)).ParseSpecification();
        var replicas = page.Blocks.SelectMany(ReplicaResult.FromBytes).ToArray();
        var steps = new List<CoverageTally>();
        for (int start = 0, end; start < replicas.Length; start = end)
        {
            end = Math.Min(replicas.Length, start + 1 + (replicas[start].Replica / Fineness));
            steps.Add(Tally(replicas[start..end], study, study.TrueValues(cell)));
        }

        return new CoverageTallies(steps, page.Next);
    }

    private static CoverageTally Tally(ReplicaResult[] replicas, StudySpecification study, IReadOnlyList<double> truths)
    {
        var verdicts = (
            from arm in study.Arms.Index()
            let results = Array.ConvertAll(replicas, replica => replica.Arms.ElementAt(arm.Index))
            from t in Enumerable.Range(0, truths.Count)
            from m in Enumerable.Range(0, arm.Item.Methods.Count)
            select results.Select(result => t < result.Targets.Length && m < result.Targets[t].Intervals.Length ? result.Targets[t].Intervals[m].Covers(truths[t]) : null))
            .ToList();
        return new CoverageTally(
            replicas[^1].Replica + 1,
            [.. verdicts.Select(row => row.Count(covers => covers is not null))],
            [.. verdicts.Select(row => row.Count(covers => covers is true))]);
    }
}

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
            steps.Add(Tally(replicas[start..end], study.TrueValues(cell), study.Methods.Count));
        }

        return new CoverageTallies(steps, page.Next);
    }

    private static CoverageTally Tally(ReplicaResult[] replicas, IReadOnlyList<double> truths, int methods)
    {
        var tally = new CoverageTally(replicas[^1].Replica + 1, new int[truths.Count * methods], new int[truths.Count * methods]);
        foreach (var (t, target) in replicas.SelectMany(replica => replica.Targets.Index()))
        {
            for (var m = 0; m < target.Intervals.Length; m++)
            {
                var covers = target.Intervals[m].Covers(truths[t]);
                tally.Intervals[(t * methods) + m] += covers is null ? 0 : 1;
                tally.Covering[(t * methods) + m] += covers is true ? 1 : 0;
            }
        }

        return tally;
    }
}

namespace OrleansLifetime.Benchmarks;

/// <summary>
/// The double bootstrap. We run the whole of it for each sample; the peers take its first resamples, starting each at
/// its parent's estimate.
/// </summary>
internal static class PeerComparison
{
    private const int Samples = 8;
    private const int PeerOuter = 10;
    private const int PeerInner = 9;

    public static void Run(string[] names)
    {
        var contest = new Contest();
        foreach (var workload in Workload.All.Where(workload => names.Length == 0 || names.Contains(workload.Name)))
        {
            Console.Error.WriteLine($"{workload.Name}...");
            NestedBootstrap[] bootstraps = [.. Enumerable.Range(0, Samples).Select(sample => new NestedBootstrap(workload, sample))];
            Problem[] problems = [.. bootstraps.Select(bootstrap => Problem.Of(bootstrap.Fit(), bootstrap.First(PeerOuter, PeerInner)))];

            Measure.WarmUp(() => bootstraps[0].RunAll());
            var seconds = Measure.CpuSeconds(() => Array.ForEach(bootstraps, bootstrap => bootstrap.RunAll()));
            contest.Add(workload.Name, workload, problems, 1e6 * seconds / bootstraps.Sum(bootstrap => bootstrap.Fits));
        }

        contest.Print();
    }
}

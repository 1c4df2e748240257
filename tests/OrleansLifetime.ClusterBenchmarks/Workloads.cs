using System.Diagnostics;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>The studies that the benchmarks run, and how they are timed.</summary>
internal static class Workloads
{
    /// <summary>A replica is the NHG paper's 125,501 fits.</summary>
    public static StudySpecification DoubleBootstrap { get; } = Parse("""
        model: nhg
        truth: { alpha: 1.5, lambda: 1.3, p: 0.5 }
        bounds: { alpha: [0.01, 50], lambda: [0.001, 50], p: [-50, 0.999] }
        sampleSizes: [20]
        replicas: 1
        intervals: [percentile, double-percentile]
        bootstrap: { outer: 500, inner: 250 }
        """);

    /// <summary>A replica is one easy fit.</summary>
    public static StudySpecification SingleFits { get; } = Parse("""
        model: weibull
        truth: { shape: 1.5, scale: 2 }
        sampleSizes: [20]
        replicas: 1
        intervals: [wald, log-wald]
        """);

    public static StudySpecification Parse(string text) => StudySpecification.Parse(text, "benchmark");

    /// <summary>The study with as many replicas as one core does in that time. Finding out also warms the code up.</summary>
    public static StudySpecification Lasting(this StudySpecification study, double seconds)
    {
        var engine = new ReplicaEngine(study.WithReplicas(1_000_000));
        Rate(engine);
        return study.WithReplicas(2 * (int)Math.Ceiling(Rate(engine) * seconds / 2));
    }

    /// <summary>From submission to stored results.</summary>
    public static async Task<double> Time(this IStudyService service, StudySpecification study)
    {
        var clock = Stopwatch.StartNew();
        var state = await service.UntilEnded((await service.Submit(study.CanonicalJson, CancellationToken.None)).Id);
        return state.Status == StudyStatus.Completed ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException(state.ToString());
    }

    /// <summary>The same work again, and not its stored results.</summary>
    public static async Task<double> TimeAfresh(this IStudyService service, StudySpecification study)
    {
        var seconds = await service.Time(study);
        await service.Delete(study.Id, CancellationToken.None);
        return seconds;
    }

    public static void Show(string figure, FormattableString measured, string aim = "") => Console.WriteLine($"| {figure} | {FormattableString.Invariant(measured)} | {aim} |");

    private static double Rate(ReplicaEngine engine)
    {
        var (clock, replicas) = (Stopwatch.StartNew(), 0);
        while (clock.Elapsed.TotalSeconds < 0.75)
        {
            replicas += engine.RunReplicas(0, replicas, Math.Clamp(replicas, 1, CellFold.SegmentReplicas), CancellationToken.None).Length;
        }

        return replicas / clock.Elapsed.TotalSeconds;
    }
}

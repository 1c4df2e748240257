using System.Diagnostics;
using System.Runtime;
using System.Text.Json;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Cli.Studies;

/// <summary>Times a few fits at a study's smallest and largest sample size, and scales up.</summary>
internal sealed class StudyTimer(StudySpecification study, CancellationToken cancellation)
{
    private const double MostSeconds = 0.75, ProbeSeconds = 0.002;

    private readonly StudyEngine engine = new(study);
    private readonly Analyser analyser = new(null, cancellation);
    private readonly Stopwatch clock = Stopwatch.StartNew();

    /// <param name="thorough">Spends a second or two, as a dry run can; otherwise about a hundredth of the study's time at most.</param>
    public StudyPlan Plan(int workers, bool thorough)
    {
        var rough = study.Cells.Sum(cell => RoughCost.OfReplica(study, cell.Index)) * study.Replicas;
        var budget = thorough ? MostSeconds : Math.Min(rough / 400, MostSeconds);
        var (small, large) = (study.Cells.MinBy(cell => cell.SampleSize)!, study.Cells.MaxBy(cell => cell.SampleSize)!);

        // The largest goes first and so takes the rest of the warm-up, which matters less to it.
        var slow = SecondsPerReplica(large, budget);
        var fast = small == large ? slow : SecondsPerReplica(small, budget);
        double SecondsAt(int size) => small == large ? slow : fast + ((slow - fast) * (size - small.SampleSize) / (large.SampleSize - small.SampleSize));

        CellPlan[] cells = [.. study.Cells.Select(cell => new CellPlan(
            cell.Index, cell.Setting, cell.SampleSize, study.Replicas, study.Replicas * study.FitsPerReplica, study.Replicas * SecondsAt(cell.SampleSize)))];
        return new StudyPlan(
            study.Id, study.Name, study.TotalReplicas, study.TotalFits, workers, cells.Sum(cell => cell.CoreSeconds) / workers,
            cells, [.. StudyWarnings.OfDesign(study)], JsonElement.Parse(study.CanonicalJson));
    }

    /// <summary>The earlier half of the replicas timed, and at least one, only warms the code up.</summary>
    private double SecondsPerReplica(StudyCell cell, double budget)
    {
        List<double> estimates = [Probe(cell, 0)];
        for (var deadline = Now() + budget; estimates.Count < 2 || Now() < deadline;)
        {
            estimates.Add(Probe(cell, estimates.Count));
        }

        return estimates.Skip(estimates.Count / 2).Average();
    }

    /// <summary>Times one replica with only a few of its refits.</summary>
    private double Probe(StudyCell cell, int replica)
    {
        cancellation.ThrowIfCancellationRequested();
        var (began, request, wanted) = (Now(), engine.RequestFor(cell.Index, replica), study.Intervals);
        var fit = analyser.Fit(request);
        var withoutRefits = wanted with { Methods = [.. wanted.Methods.Where(method => !method.Requires(Needs.OuterRefits))] };
        analyser.Conclude(request with { Intervals = withoutRefits }, fit);

        var few = (int)Math.Clamp(ProbeSeconds * study.FitsPerReplica / RoughCost.OfReplica(study, cell.Index), 2, 1000);
        var probe = wanted with { Bootstrap = wanted.Bootstrap with { Inner = Math.Min(wanted.Bootstrap.Inner, few - 1) } };
        if ((request with { Intervals = probe }).BootstrapOf(fit) is not { } bootstrapper)
        {
            return Now() - began;
        }

        // An empty range only prepares.
        bootstrapper.Refit(0, 0, null, cancellation);
        var prepared = Now();
        var timed = bootstrapper.Refit(0, Math.Clamp(few / (1 + probe.Inner), 1, probe.Outer), null, cancellation).Refits.Refits;
        var all = wanted.Refits + (wanted.Requires(Needs.Jackknife) ? cell.SampleSize : 0);
        return prepared - began + ((Now() - prepared) * all / timed);
    }

    private double Now() => (clock.Elapsed - JitInfo.GetCompilationTime(currentThread: true)).TotalSeconds;
}

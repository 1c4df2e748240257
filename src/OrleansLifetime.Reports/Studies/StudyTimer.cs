using System.Diagnostics;
using System.Runtime;
using System.Text.Json;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Requests;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Studies;

/// <summary>Times a sample of a study's own work, on as many threads as will do it, and scales up.</summary>
internal sealed class StudyTimer(StudyEngine engine, CancellationToken cancellation)
{
    private const int MostCellsTimed = 6;
    private const double ShareOfStudy = 0.01, MostSeconds = 5, DryRunSeconds = 3;

    // A study that seems to take this long can wait for a quiet machine, and for its code to be optimised.
    private const double LongStudySeconds = 30, WarmSeconds = 1;

    // Long enough to keep the lanes as busy as a study does.
    private const double ProbeSeconds = 0.02;

    // A sample in the search for calibrated limits costs about this share of one in a lone test, which bears its replica's survey.
    // A replica that would take longer than this is not tried.
    private const double ShareOfLoneSample = 0.5, LongestProbeSeconds = 1;

    // Sending, storing and folding one row of results, as measured on a Weibull study.
    private const double SecondsPerRow = 1e-6;

    private readonly StudySpecification study = engine.Study;
    private readonly Analyser analyser = new(null, cancellation);
    private readonly Stopwatch clock = new();

    /// <param name="thorough">Spends a few seconds, as a dry run can; otherwise about a hundredth of the study's time.</param>
    /// <param name="startUp">Other work of this process, beside which the probes would seem twice as slow.</param>
    public StudyPlan Plan(int workers, bool thorough, Task startUp)
    {
        StudyTimer[] arms = [.. engine.Arms.Select(arm => arm == engine ? this : new StudyTimer(arm, cancellation))];
        var timed = Array.ConvertAll(arms, arm => (Timer: arm, Timings: arm.Measure(workers, thorough, startUp)));
        CellPlan[] cells = [.. study.Cells.Select(cell => new CellPlan(
            cell.Index,
            cell.Setting,
            cell.SampleSize,
            study.Replicas,
            study.Replicas * study.FitsPerReplica,
            timed.Sum(arm => arm.Timer.SecondsOf(cell, arm.Timings))))];
        return new StudyPlan(
            study.Id, study.Name, study.TotalReplicas, study.TotalFits, workers, cells.Sum(cell => cell.CoreSeconds) / workers,
            cells, [.. StudyWarnings.OfDesign(study)], JsonElement.Parse(study.CanonicalJson));
    }

    /// <summary>A first pass runs beside the start-up, on cold code. That serves a short study, and warms up for a long one.</summary>
    private Timing[] Measure(int workers, bool thorough, Task startUp)
    {
        clock.Start();
        var threads = Math.Min(workers, Environment.ProcessorCount);
        var rough = study.Cells.Sum(cell => Mean(RoughCost.OfReplica(study, cell.Index, replica: 0), RoughCost.OfReplica(study, cell.Index))) * study.Replicas / workers;
        double arms = study.Whole?.Arms.Count ?? 1;
        var budget = Math.Clamp(ShareOfStudy * rough, (thorough ? DryRunSeconds : 0) / arms, MostSeconds / arms);

        // A cell is surveyed only once, so where there are many the first pass takes two that the second does not.
        StudyCell[] bySize = [.. study.Cells.OrderBy(cell => cell.SampleSize)];
        var hasSpareCells = bySize.Length >= 2 * MostCellsTimed;
        var timings = hasSpareCells ? Spread(bySize[1..^1], 2) : Spread(bySize, budget > MostCellsTimed * ProbeSeconds ? MostCellsTimed : 2);
        Survey(timings, threads);
        if (!thorough && rough < LongStudySeconds)
        {
            Time(timings, budget, threads);
            if (study.Cells.Sum(cell => SecondsOf(cell, timings)) / workers < LongStudySeconds)
            {
                return timings;
            }
        }

        startUp.Wait(cancellation);
        if (hasSpareCells)
        {
            timings = Spread(bySize, MostCellsTimed);
            Survey(timings, threads);
        }

        Time(timings, Math.Max(budget, WarmSeconds), threads);
        return timings;
    }

    /// <summary>The first cell, the last, and others evenly between them.</summary>
    private static Timing[] Spread(StudyCell[] cells, int most)
    {
        var count = Math.Min(cells.Length, most);
        return [.. Enumerable.Range(0, count).Select(i => new Timing(cells[i * (cells.Length - 1) / Math.Max(1, count - 1)]))];
    }

    private void Survey(Timing[] timings, int threads) =>
        LocalBatches.InParallel(timings.Length, threads, i =>
        {
            var began = Now();
            engine.SeedsOf(timings[i].Cell.Index, cancellation);
            timings[i].SurveySeconds = Now() - began;
        }, cancellation);

    /// <summary>The cells take turns, so that the code's warming up and the machine's other load meet them all alike.</summary>
    private void Time(Timing[] timings, double budget, int threads)
    {
        var (turns, deadline) = (-1, clock.Elapsed.TotalSeconds + budget);
        LocalBatches.InParallel(threads, threads, _ =>
        {
            for (int turn; (turn = Interlocked.Increment(ref turns)) < 2 * timings.Length || clock.Elapsed.TotalSeconds < deadline;)
            {
                var timing = timings[turn % timings.Length];
                timing.Add(ProbeBothKinds(timing.Cell, turn / timings.Length));
            }
        }, cancellation);
    }

    /// <summary>A cell that was not timed lies on the line between the nearest sizes that were.</summary>
    private double SecondsOf(StudyCell cell, Timing[] timings)
    {
        double Whole(Timing timing) =>
            timing.SurveySeconds + (study.Replicas * (timing.SecondsPerReplica() + (study.Columns * SecondsPerRow)));
        if (Array.Find(timings, timing => timing.Cell == cell) is { } own)
        {
            return Whole(own);
        }

        var below = timings.LastOrDefault(timing => timing.Cell.SampleSize <= cell.SampleSize, timings[0]);
        var above = timings.FirstOrDefault(timing => timing.Cell.SampleSize >= cell.SampleSize, timings[^1]);
        var width = above.Cell.SampleSize - below.Cell.SampleSize;
        var share = width > 0 ? (double)(cell.SampleSize - below.Cell.SampleSize) / width : 0.5;
        return ((1 - share) * Whole(below)) + (share * Whole(above));
    }

    /// <summary>The mean seconds of a cell's replicas, from those of a costly one and of another.</summary>
    private double Mean(double costly, double other) => other + ((costly - other) * study.CostlyReplicas / study.Replicas);

    private double ProbeBothKinds(StudyCell cell, int round)
    {
        var other = Probe(cell, first: study.CostlyReplicas, round);
        if (study.CostlyReplicas == 0)
        {
            return other;
        }

        // A bootstrap costs the same in both kinds, so only the calibration is scaled.
        var (seeking, testing) = (study.IntervalsOf(0), study.IntervalsOf(study.CostlyReplicas));
        var calibration = study.Outer == 0 ? other : Probe(cell, first: study.CostlyReplicas, round, withRefits: false);
        var guess = ShareOfLoneSample * calibration * seeking.CalibrationSamples / testing.CalibrationSamples;
        return Mean(other - calibration + (guess > LongestProbeSeconds ? guess : Probe(cell, first: 0, round, withRefits: false)), other);
    }

    /// <summary>The seconds of a replica like the <paramref name="first"/>: from a block of cheap ones, or from some of a costly one's refits.</summary>
    private double Probe(StudyCell cell, int first, int round, bool withRefits = true)
    {
        var (began, wanted, share) = (Now(), study.IntervalsOf(first), ProbeSeconds / RoughCost.OfReplica(study, cell.Index, first));
        var alike = first < study.CostlyReplicas ? study.CostlyReplicas : int.MaxValue;
        if (study.Outer == 0 || (share >= 1 && withRefits))
        {
            var count = (int)Math.Clamp(share, 1, Math.Min(alike, Math.Min(study.Replicas, CellFold.SegmentReplicas)));
            engine.RunReplicas(cell.Index, first + (round % (alike / count) * count), count, cancellation);
            return (Now() - began) / count;
        }

        var (request, fit) = engine.Fit(cell.Index, first + (round % alike), 1, cancellation).Single();
        var withoutRefits = wanted with { Methods = [.. wanted.Methods.Where(method => !method.Requires(Needs.OuterRefits))] };
        analyser.Conclude(request with { Intervals = withoutRefits }, fit);

        // Fewer inner resamples are taken only where one outer resample would be too long: they might be fitted another way.
        var refits = share * (1 + wanted.Refits);
        var probe = wanted with { Bootstrap = wanted.Bootstrap with { Inner = (int)Math.Min(Math.Max(refits, 1), wanted.Bootstrap.Inner) } };
        if (!withRefits || (request with { Intervals = probe }).BootstrapOf(fit) is not { } bootstrapper)
        {
            return Now() - began;
        }

        // An empty range only prepares.
        bootstrapper.Refit(0, 0, null, cancellation);
        var prepared = Now();
        var outer = (int)Math.Min(Math.Max(refits / (1 + probe.Inner), 2), probe.Outer);
        var timed = bootstrapper.Refit(0, outer, null, cancellation).Refits.Refits;
        var all = wanted.Refits + (wanted.Requires(Needs.Jackknife) ? cell.SampleSize : 0);
        return prepared - began + ((Now() - prepared) * all / timed);
    }

    private double Now() => (clock.Elapsed - JitInfo.GetCompilationTime(currentThread: true)).TotalSeconds;

    private sealed class Timing(StudyCell cell)
    {
        private readonly List<double> probes = [];

        public StudyCell Cell => cell;

        public double SurveySeconds { get; set; }

        public void Add(double seconds)
        {
            lock (probes)
            {
                probes.Add(seconds);
            }
        }

        /// <summary>The earlier half of the probes only warms the code up.</summary>
        public double SecondsPerReplica() => probes.Skip(probes.Count / 2).Average();
    }
}

using System.Diagnostics;
using System.Runtime;
using System.Text.Json;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Computes a study's replicas. Every result is a thread-safe, pure function of the specification and the arguments.</summary>
internal sealed class StudyEngine(StudySpecification study)
{
    private readonly BootstrapRequest request = new(study.Targets, [.. study.Methods.Where(IntervalMethods.IsBootstrap)], study.Level, study.Side, study.Bootstrap);
    private readonly SamplingPlan?[] plans = new SamplingPlan?[study.Cells.Count];

    public StudySpecification Study => study;

    /// <summary>The samples fitted for a batch. Those of all batches, and one for <see cref="Finish"/>, make the replica's fits.</summary>
    public static long FitsIn(byte[] batch) => OuterBatch.FromBytes(batch).Refits.Refits;

    public ReplicaResult RunReplica(int cell, int replica, CancellationToken cancellation)
    {
        var (fit, bootstrapper) = Begin(cell, replica, request, cancellation);
        var all = bootstrapper?.Run(0, study.Outer, null, cancellation);
        return Conclude(cell, replica, fit, bootstrapper?.Summarise(all!, cancellation), all?.Refits ?? default, cancellation);
    }

    /// <summary>Refits a replica's outer resamples from <paramref name="outerFrom"/> up to, but not including, <paramref name="outerTo"/>.</summary>
    public byte[] RunBatch(int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation) =>
        (Begin(cell, replica, request, cancellation).Bootstrapper?.Run(outerFrom, outerTo, null, cancellation) ?? new OuterBatch(outerFrom, [[]], default)).ToBytes();

    /// <summary>Gives the bits of <see cref="RunReplica"/> from batches that cover the outer resamples in order.</summary>
    public ReplicaResult Finish(int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation)
    {
        var (fit, bootstrapper) = Begin(cell, replica, request, cancellation);
        var all = bootstrapper is null ? null : OuterBatch.Join(batches, study.Targets.Count, study.Outer);
        return Conclude(cell, replica, fit, bootstrapper?.Summarise(all!, cancellation), all?.Refits ?? default, cancellation);
    }

    /// <exception cref="InputException">The study has no such cell or replica.</exception>
    public ReplicaReplay Replay(int cell, int replica, CancellationToken cancellation)
    {
        if (cell < 0 || cell >= study.Cells.Count || replica < 0 || replica >= study.Replicas)
        {
            throw new InputException($"The study has no replica {replica} of cell {cell}. Its cells are 0 to {study.Cells.Count - 1}, each with replicas 0 to {study.Replicas - 1}.");
        }

        var (fit, bootstrapper) = Begin(cell, replica, request, cancellation);
        var all = bootstrapper?.Run(0, study.Outer, null, cancellation);
        var bootstrap = bootstrapper?.Summarise(all!, cancellation);
        var (result, truths) = (Conclude(cell, replica, fit, bootstrap, all?.Refits ?? default, cancellation), study.TrueValues(cell));
        return new ReplicaReplay
        {
            Id = study.Id,
            Cell = cell,
            Replica = replica,
            SampleSize = study.Cells[cell].SampleSize,
            Truth = study.Cells[cell].Truth,
            Sample = [.. fit.Data.Rows.ToArray().Select(row => new SampleRow(row.Left, row.Kind == ObservationKind.RightCensored, row.Count))],
            Status = result.Status,
            LogLikelihood = result.LogLikelihood,
            Fits = result.Fits,
            Estimates = [.. result.Targets.Select((target, t) => new ReplayedEstimate(study.TargetNames[t], truths[t], target.Estimate, target.WaldSe, target.BootstrapSe))],
            Intervals = [.. result.Targets.SelectMany((target, t) => target.Limits.Select((limits, m) =>
                new ReplayedInterval(study.TargetNames[t], EnumText.NameOf(study.Methods[m]), limits.Lower, limits.Upper, limits.Covers(truths[t]))))],
            Resamples = all?.Describe(request, bootstrap!) ?? [],
            Warnings = [.. fit.Warnings, .. all is null ? [] : BootstrapWarnings.Of(fit, request, bootstrap!, all.Refits)],
            Specification = JsonElement.Parse(study.CanonicalJson),
            Seed = study.Seed,
        };
    }

    /// <summary>One core's time for a replica, to within a factor of ten or so. Nothing is computed.</summary>
    public double RoughSecondsPerReplica(int cell)
    {
        var (free, size) = (study.Fitted.Parameters.Count - study.FitOptions.Fixed.Count, study.Cells[cell].SampleSize);
        var fits = 1 + (study.Methods.Contains(IntervalMethod.Profile) ? study.Targets.Count : 0) + (study.Outer > 0 ? 1 : 0);
        return (fits * RoughCost.OfFit(free, size)) + ((study.FitsPerReplica - 1) * RoughCost.OfRefit(free, size, study.FitOptions.Estimator, study.Bootstrap));
    }

    /// <summary>Times replicas with only a few of their refits. The earlier half, and at least one, only warms the code up.</summary>
    public double MeasureSecondsPerReplica(int cell, double budgetSeconds, CancellationToken cancellation)
    {
        const double ProbeSeconds = 0.002;
        var refits = (int)Math.Clamp(ProbeSeconds * study.FitsPerReplica / RoughSecondsPerReplica(cell), 2, 1000);
        var probe = request with { Options = study.Bootstrap with { Inner = Math.Min(study.Bootstrap.Inner, refits - 1) } };
        var outer = Math.Min(study.Outer, Math.Max(1, refits / (1 + probe.Inner)));
        var (clock, estimates) = (Stopwatch.StartNew(), new List<double>());
        double Now() => (clock.Elapsed - JitInfo.GetCompilationTime(currentThread: true)).TotalSeconds;

        for (var deadline = double.NaN; estimates.Count < 2 || Now() < deadline;)
        {
            var began = Now();
            deadline = estimates.Count == 1 ? began + budgetSeconds : deadline;
            var (fit, bootstrapper) = Begin(cell, estimates.Count, probe, cancellation);
            bootstrapper?.Prepare(cancellation);
            var prepared = Now();
            var batch = bootstrapper?.Run(0, outer, null, cancellation);
            var refitting = Now() - prepared;
            Conclude(cell, estimates.Count, fit, bootstrapper?.Summarise(batch!, cancellation), default, cancellation);
            estimates.Add(Now() - began + (batch is null ? 0 : refitting * (((study.FitsPerReplica - 1.0) / batch.Refits.Refits) - 1)));
        }

        return estimates.Skip(estimates.Count / 2).Average();
    }

    private static Limits LimitsOf(Interval interval) => !interval.Exists() ? Limits.Undefined
        : new Limits(interval.LowerOpen ? double.NegativeInfinity : interval.Lower, interval.UpperOpen ? double.PositiveInfinity : interval.Upper);

    /// <summary>Draws and fits the replica's sample. There is no bootstrap if none is asked for, or without an estimate.</summary>
    private (FitResult Fit, Bootstrapper? Bootstrapper) Begin(int cell, int replica, BootstrapRequest bootstrap, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (truth, size) = (study.Settings[study.Cells[cell].Setting].Distribution, study.Cells[cell].SampleSize);
        var plan = plans[cell] ??= study.Censoring?.PlanFor(size, truth) ?? new FixedEndPlan(size);
        var key = RandomKey.FromSeed(study.Seed).With(cell).With(replica);
        var fit = Fitter.Fit(study.Fitted, plan.Draw(truth, key.With("sample")), study.FitOptions, key.With("fit"), cancellation);
        var resamples = fit.HasEstimate && bootstrap.Methods.Count > 0;
        return (fit, resamples ? new Bootstrapper(fit, bootstrap, study.Bootstrap.Resample == Resampling.Parametric ? plan : null, key.With("bootstrap")) : null);
    }

    private ReplicaResult Conclude(int cell, int replica, FitResult fit, TargetBootstrap[]? bootstrap, RefitTally refits, CancellationToken cancellation)
    {
        var profiles = fit.HasEstimate && study.Methods.Contains(IntervalMethod.Profile) ? ProfileIntervals.Compute(fit, study.Targets, study.Level, study.Side, cancellation) : null;
        var targets = new TargetResult[fit.HasEstimate ? study.Targets.Count : 0];
        for (var t = 0; t < targets.Length; t++)
        {
            var (target, limits) = (study.Targets[t], new Limits[study.Methods.Count]);
            for (int m = 0, resampled = 0; m < limits.Length; m++)
            {
                limits[m] = study.Methods[m].IsBootstrap() ? bootstrap![t].Limits[resampled++]
                    : LimitsOf(study.Methods[m] == IntervalMethod.Profile ? profiles![t] : WaldIntervals.Compute(fit, target, study.Methods[m], study.Level, study.Side));
            }

            targets[t] = new TargetResult(target.Value(fit.Parameters), WaldIntervals.StandardError(fit, target), bootstrap?[t].StandardError ?? double.NaN, limits);
        }

        var status = fit.Status switch
        {
            FitStatus.Converged => ReplicaStatus.Converged,
            FitStatus.Boundary => ReplicaStatus.Boundary,
            FitStatus.NotIdentified => ReplicaStatus.NotIdentified,
            _ => ReplicaStatus.NoMaximum,
        };
        return new ReplicaResult(cell, replica, status, fit.LogLikelihood, (int)fit.Data.Summarise().RightCensored, refits, targets);
    }
}

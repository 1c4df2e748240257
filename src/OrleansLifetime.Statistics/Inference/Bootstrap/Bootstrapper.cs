using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>One target's bootstrap standard error, and its limits by each method of the request.</summary>
internal sealed record TargetBootstrap(double Estimate, double StandardError, Limits[] Limits);

/// <summary>The single and double bootstrap of one fit. Any split into ranges gives the same bits. For one thread.</summary>
/// <param name="fit">A fit with an estimate.</param>
/// <param name="plan">How parametric resamples are censored; null to resample cases.</param>
internal sealed class Bootstrapper(FitResult fit, BootstrapRequest request, SamplingPlan? plan, RandomKey key)
{
    private readonly double[] estimates = [.. request.Targets.Select(target => target.Value(fit.Parameters))];
    private readonly int[] counts = Array.ConvertAll(fit.Data.Rows.ToArray(), row => row.Count);
    private readonly int innerCount = request.Inner;
    private readonly bool studentizes = request.Methods.Contains(IntervalMethod.Studentized);
    private Refitter? refitter;

    /// <summary>Surveys the sample for the seeds of its refits, unless that is done.</summary>
    public Refitter Prepare(CancellationToken cancellation) => refitter ??= Refitter.Create(
        fit,
        new RefitOptions(request.Options.Refit, request.Options.RefitsFor(request.Methods), innerCount > 0) { AuditShare = request.Options.Audit, FewestAudits = request.FewestAudits },
        key.With("refitter"),
        cancellation);

    /// <summary>Refits the outer resamples from <paramref name="from"/> up to, but not including, <paramref name="to"/>, with their inner ones.</summary>
    /// <param name="saved">Where each refit is written, if anywhere.</param>
    public OuterBatch Run(int from, int to, ResampleWriter? saved, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(from);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(from, to);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(to, request.Options.Outer);
        var keepsCounts = plan is null && (innerCount > 0 || saved is not null);
        var outer = Level(new RefitBlock { Precise = true, KeepsCounts = keepsCounts, KeepsFits = studentizes }, plan, cancellation);
        var inner = Level(new RefitBlock { KeepsCounts = plan is null && saved is not null }, plan, cancellation);
        var (outerKey, innerKey) = (key.With("outer"), key.With("inner"));
        var (values, innerValues) = (Table<double>(Math.Min(outer.ChunkSize, to - from)), Table<double>(innerCount));
        var (replicates, tally) = (Table<Replicate>(to - from), default(RefitTally));
        for (var first = from; first < to; first += outer.ChunkSize)
        {
            tally += outer.Refit(counts, fit.Distribution, outerKey, first, Math.Min(outer.ChunkSize, to - first), cancellation);
            Evaluate(outer, values, 0);
            for (var i = 0; i < outer.Block.Count; i++)
            {
                saved?.Write(first + i, null, outer, i);
                var nests = innerCount > 0 && outer.Block.Outcomes[i] != FitStatus.NoMaximum;
                var law = nests && plan is not null ? new Distribution(fit.Model, outer.Block.ParametersOf(i)) : null;
                for (var k = 0; nests && k < innerCount; k += inner.ChunkSize)
                {
                    tally += inner.Refit(keepsCounts ? outer.Block.Counts(i) : default, law, innerKey.With(first + i), k, Math.Min(inner.ChunkSize, innerCount - k), cancellation);
                    Evaluate(inner, innerValues, k);
                    for (var r = 0; saved is not null && r < inner.Block.Count; r++)
                    {
                        saved.Write(first + i, k + r, inner, r);
                    }
                }

                for (var t = 0; t < estimates.Length; t++)
                {
                    var error = studentizes && outer.Block.Fits[i] is { } refit ? WaldIntervals.StandardError(refit, request.Targets[t]) : double.NaN;
                    var replicate = new Replicate(values[t][i], error);
                    replicates[t][first + i - from] = nests && !double.IsNaN(replicate.Value) ? replicate.WithInner(innerValues[t], estimates[t]) : replicate;
                }
            }
        }

        return new OuterBatch(from, replicates, tally);
    }

    /// <summary>Each target's intervals, from all the outer resamples.</summary>
    public TargetBootstrap[] Summarise(OuterBatch all, CancellationToken cancellation)
    {
        var accelerations = request.Methods.Contains(IntervalMethod.Bca)
            ? Jackknife.Accelerations(Level(new RefitBlock { Precise = true, KeepsCounts = true }, null, cancellation), counts, request.Targets, key.With("jackknife"), cancellation)
            : null;
        return [.. request.Targets.Select((target, t) =>
        {
            var error = studentizes ? WaldIntervals.StandardError(fit, target) : double.NaN;
            var distribution = new BootstrapDistribution(estimates[t], all.Replicates[t], error, accelerations?[t] ?? double.NaN);
            var limits = request.Methods.Select(method => MarkBounds(distribution.LimitsOf(method, request.Level, request.Side, target.Lower, target.Upper), target));
            return new TargetBootstrap(estimates[t], distribution.StandardError(), [.. limits]);
        })];
    }

    private Limits MarkBounds(Limits limits, Target target)
    {
        var bounded = fit.Options.Bounds.TryGetValue(target.Name, out var bounds) && target.ParameterIndex is not null;
        bool IsBound(double limit) => bounded && (limit == bounds.Lower || limit == bounds.Upper) && limit > target.Lower && limit < target.Upper;
        return IsBound(limits.Lower) || IsBound(limits.Upper) ? limits with { Doubts = limits.Doubts | LimitDoubts.OnSearchBox } : limits;
    }

    private void Evaluate(ResampleLevel level, double[][] values, int offset)
    {
        for (var t = 0; t < values.Length; t++)
        {
            level.Evaluate(request.Targets[t], values[t].AsSpan(offset));
        }
    }

    private ResampleLevel Level(RefitBlock block, SamplingPlan? sampling, CancellationToken cancellation) =>
        new(Prepare(cancellation), block, fit.Model, counts.Length, sampling);

    private T[][] Table<T>(int length) => Array.ConvertAll(estimates, _ => new T[length]);
}

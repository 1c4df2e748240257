using System.Buffers;
using System.Collections.Concurrent;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Jobs;

/// <summary>The bootstrap of one real data set. An item is an outer resample with its inner ones.</summary>
internal sealed class BootstrapJob : BatchJob
{
    private const int FewestAudits = 20;

    // Preparing to refit takes milliseconds or more, so each thread's preparation is kept for its next batch.
    private readonly ConcurrentQueue<Bootstrapper> idle = [];

    public required FitRecipe Recipe { get; init; }

    public required IReadOnlyList<string> Targets { get; init; }

    public required IReadOnlyList<IntervalMethod> Methods { get; init; }

    public required double Level { get; init; }

    public required Side Side { get; init; }

    public required BootstrapOptions Options { get; init; }

    public required ulong Key { get; init; }

    private BootstrapRequest Request =>
        field ??= new([.. Targets.Select(text => Target.Parse(text ?? "", Recipe.Model()))], Methods, Level, Side, Options) { FewestAudits = FewestAudits };

    private SamplingPlan? Plan => field ??= Options.Resample == Resampling.Parametric ? ParametricSampler.PlanOf(Recipe.Data(), Options.Censoring) : null;

    /// <param name="fit">A fit with an estimate.</param>
    /// <param name="fitKey">The key that the fit was made with.</param>
    /// <exception cref="InputException">The request does not suit the data.</exception>
    public static BootstrapJob Create(FitResult fit, RandomKey fitKey, BootstrapRequest request, RandomKey key)
    {
        var job = new BootstrapJob
        {
            Recipe = FitRecipe.Of(fit, fitKey),
            Targets = [.. request.Targets.Select(target => target.Name)],
            Methods = request.Methods,
            Level = request.Level,
            Side = request.Side,
            Options = request.Options,
            Key = key.Bits,
        };
        job.Validate();
        return job;
    }

    public override int Count() => Options.Outer;

    public override long Fits() => Options.RefitsFor(Methods);

    public override double RoughSecondsPerItem()
    {
        const int BytesPerRow = 10;
        var points = Plan?.Rows ?? Math.Max(1, Recipe.Rows.Length / BytesPerRow);
        return RoughCost.OfRefit(Recipe.Model().Parameters.Count - Recipe.Fixed.Count, points, Recipe.Estimator, Options) * Fits() / Count();
    }

    public override byte[] Run(int from, int to, CancellationToken cancellation) => Use(bootstrapper => bootstrapper.Run(from, to, null, cancellation), cancellation).ToBytes();

    public override void Validate()
    {
        Recipe.Validate();
        var fault = Request.Targets.Count is 0 or > 1000 ? "It needs from 1 to 1000 targets."
            : Methods.Count == 0 || !Methods.All(IntervalMethods.IsBootstrap) ? "It needs at least one method, and only bootstrap methods."
            : !(Level is > 0 and < 1) ? "Its level must lie between 0 and 1."
            : Options is not { Outer: >= 1 and <= BootstrapOptions.MaxResamples, Inner: >= 1 and <= BootstrapOptions.MaxResamples } ? $"It needs from 1 to {BootstrapOptions.MaxResamples} resamples at each level."
            : Options.Audit is not (null or (>= 0 and <= 1)) ? "Its audit must be a share from 0 to 1."
            : Options.WhyTooFew(Level, Side);
        _ = fault is null ? Plan : throw new InputException($"The bootstrap cannot run. {fault}");
    }

    /// <summary>The intervals, from batches that cover all the items in order.</summary>
    public BootstrapResult Merge(IEnumerable<byte[]> batches, CancellationToken cancellation)
    {
        var all = OuterBatch.Join(batches, Targets.Count, Options.Outer);
        var targets = Use(bootstrapper => bootstrapper.Summarise(all, cancellation), cancellation);
        var intervals = targets.SelectMany((target, t) => Methods.Select((method, m) =>
            new Interval(Targets[t], method, Level, target.Estimate, target.Limits[m].Lower, target.Limits[m].Upper)
            {
                Side = Side,
                StandardError = target.StandardError,
                Note = target.Limits[m].IsDefined ? null : "The estimate, its standard error or all its replicates are missing.",
            }));
        return new BootstrapResult([.. intervals], all.Describe(Request, targets), all.Refits, [.. BootstrapWarnings.Of(Recipe.Fit(cancellation), Request, targets, all.Refits)]);
    }

    /// <summary>Repeats every refit on this machine and writes it as a line of JSON, so that no batch has to carry resamples.</summary>
    public void SaveResamples(Stream file, string? group, int workers, CancellationToken cancellation)
    {
        const int BytesPerBatch = 4 << 20;
        var size = (int)Math.Clamp(BytesPerBatch / ((200.0 + (4.0 * Recipe.Rows.Length)) * Fits() / Count()), 1, Math.Max(1, Count() / workers));
        foreach (var starts in Enumerable.Range(0, (Count() + size - 1) / size).Select(i => i * size).Chunk(workers))
        {
            var texts = Array.ConvertAll(starts, _ => new ArrayBufferWriter<byte>());
            InParallel(starts.Length, workers, i =>
            {
                using var writer = new ResampleWriter(texts[i], Recipe.Model(), group);
                Use(bootstrapper => bootstrapper.Run(starts[i], Math.Min(Count(), starts[i] + size), writer, cancellation), cancellation);
            }, cancellation);
            Array.ForEach(texts, text => file.Write(text.WrittenSpan));
        }
    }

    private T Use<T>(Func<Bootstrapper, T> work, CancellationToken cancellation)
    {
        var bootstrapper = idle.TryDequeue(out var ready) ? ready : new Bootstrapper(Recipe.Fit(cancellation), Request, Plan, new RandomKey(Key));
        var result = work(bootstrapper);
        idle.Enqueue(bootstrapper);
        return result;
    }
}

using System.Runtime.ExceptionServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansLifetime.Numerics;

namespace OrleansLifetime.Statistics.Jobs;

/// <summary>
/// Work on one real data set, in items that can be run anywhere, in any ranges, with the same bits. A job holds all
/// that it needs and names no file. Whoever made it merges the batches, in index order.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(BootstrapJob), "bootstrap/1")]
[JsonDerivedType(typeof(GoodnessOfFitJob), "goodness-of-fit/1")]
internal abstract class BatchJob
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public abstract int Count();

    /// <summary>Samples fitted by all the items together.</summary>
    public abstract long Fits();

    /// <summary>One core's time for an item, to within a factor of ten or so. Nothing is computed.</summary>
    public abstract double RoughSecondsPerItem();

    /// <summary>Runs the items from <paramref name="from"/> up to, but not including, <paramref name="to"/>. Thread-safe.</summary>
    public abstract byte[] Run(int from, int to, CancellationToken cancellation);

    /// <summary>Throws <see cref="InputException"/> for a job that cannot run. Jobs arrive from other processes.</summary>
    public abstract void Validate();

    /// <exception cref="InputException">The text is no job that this version can run.</exception>
    public static BatchJob Parse(string json)
    {
        try
        {
            var job = JsonSerializer.Deserialize<BatchJob>(json, Json) ?? throw new JsonException("It is empty.");
            job.Validate();
            return job;
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            throw new InputException($"The job cannot be read: {error.Message} Check that client and server have the same version.", error);
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    /// <summary>Runs every item on this machine and returns the batches in index order.</summary>
    /// <param name="itemsDone">Told the size of each finished batch, from any thread.</param>
    public IReadOnlyList<byte[]> RunLocally(int workers, Action<int>? itemsDone, CancellationToken cancellation)
    {
        const double BatchSeconds = 0.05;
        var count = Count();
        var size = (int)Math.Clamp(BatchSeconds / RoughSecondsPerItem(), 1, Math.Max(1, count / (4.0 * workers)));
        var batches = new byte[(count + size - 1) / size][];
        InParallel(batches.Length, workers, i =>
        {
            var (from, to) = (i * size, Math.Min(count, (i + 1) * size));
            batches[i] = Run(from, to, cancellation);
            itemsDone?.Invoke(to - from);
        }, cancellation);
        return batches;
    }

    /// <summary>A parallel loop that throws its first failure as it was thrown.</summary>
    protected static void InParallel(int count, int workers, Action<int> body, CancellationToken cancellation)
    {
        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellation }, body);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}

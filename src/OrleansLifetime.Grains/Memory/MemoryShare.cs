using System.Threading.RateLimiting;

namespace OrleansLifetime.Grains.Memory;

/// <summary>A part of the heap that is lent to one kind of work, first come first served.</summary>
internal sealed class MemoryShare(long capacity) : IDisposable
{
    // The limiter counts in an int, and so does the queue that waits for it.
    private const int Parts = 4096;

    private readonly ConcurrencyLimiter limiter = new(new() { PermitLimit = Parts, QueueLimit = int.MaxValue });

    public long Capacity => capacity;

    /// <summary>Waits until there is room. Work that needs more than the share has all of it.</summary>
    public async Task<IDisposable> Borrow(long bytes, CancellationToken cancellation = default) =>
        await limiter.AcquireAsync(PartsOf(bytes), cancellation);

    /// <returns>Null unless there is room now.</returns>
    public IDisposable? TryBorrow(long bytes) =>
        bytes <= capacity && limiter.AttemptAcquire(PartsOf(bytes)) is { IsAcquired: true } loan ? loan : null;

    public void Dispose() => limiter.Dispose();

    private int PartsOf(long bytes) => (int)Math.Clamp(Math.Ceiling((double)bytes / capacity * Parts), 1, Parts);
}

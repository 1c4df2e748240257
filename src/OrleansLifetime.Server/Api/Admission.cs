using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;

namespace OrleansLifetime.Server.Api;

/// <summary>
/// Lets only so many of the requests that hold megabytes be served at once. The others wait their turn, and hold
/// nothing.
/// </summary>
internal sealed class Admission(WorkSettings settings) : IDisposable
{
    // A reading holds a page in several forms, and perhaps the parsed study: up to about 16 MB. They share a sixth of
    // the heap.
    private const long HeapPerReading = 96 << 20;
    private const int MostWaiting = 1000;

    // Longer than a stalled client keeps its turn.
    private static readonly TimeSpan LongestWaitForReading = TimeSpan.FromSeconds(45);

    private readonly ConcurrencyLimiter readings = Limiter(
        (int)Math.Clamp(settings.MemoryBytes / HeapPerReading, 2, 64));
    private readonly ConcurrencyLimiter longJobs = Limiter(1);

    public async Task<IDisposable> AwaitReading(CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(LongestWaitForReading);
        try
        {
            return await Await(readings, patience.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw Busy();
        }
    }

    public Task<IDisposable> AwaitLongJob(CancellationToken cancellation) => Await(longJobs, cancellation);

    public void Dispose()
    {
        readings.Dispose();
        longJobs.Dispose();
    }

    private static ConcurrencyLimiter Limiter(int atOnce) =>
        new(new() { PermitLimit = atOnce, QueueLimit = MostWaiting });

    private static async Task<IDisposable> Await(ConcurrencyLimiter limiter, CancellationToken cancellation) =>
        await limiter.AcquireAsync(1, cancellation) is { IsAcquired: true } turn ? turn : throw Busy();

    private static ServiceException Busy() =>
        new(ServiceError.Unavailable, "Too many large requests are waiting for this silo. Try again.");
}

internal static class AdmissionEndpoints
{
    private static readonly TimeSpan LongestStall = TimeSpan.FromSeconds(30);

    /// <summary>The request holds its turn until its answer has been sent, or its client stops reading.</summary>
    public static RouteHandlerBuilder AsReading(this RouteHandlerBuilder endpoint) => endpoint.AddEndpointFilter(Admit);

    private static async ValueTask<object?> Admit(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        var context = call.HttpContext;
        var admission = context.RequestServices.GetRequiredService<Admission>();
        context.Response.RegisterForDispose(await admission.AwaitReading(context.RequestAborted));
        context.Response.Body = new ImpatientBody(context.Response.Body, LongestStall, context.Abort);
        return await next(call);
    }
}

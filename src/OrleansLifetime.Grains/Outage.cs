using System.Net.Sockets;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains;

/// <summary>A unit cannot be done here and now, through no fault of its own. It will be handed out again.</summary>
internal sealed class UnitDeclinedException : Exception;

internal static class Outage
{
    /// <summary>Awaits a call that a unit makes, and declines the unit if nobody answers.</summary>
    public static async Task OrDecline(Task call)
    {
        try
        {
            await call;
        }
        catch (Exception error) when (Is(error))
        {
            throw new UnitDeclinedException();
        }
    }

    /// <inheritdoc cref="OrDecline(Task)"/>
    public static async Task<T> OrDecline<T>(Task<T> call)
    {
        await OrDecline((Task)call);
        return await call;
    }

    /// <summary>Whether the storage is away, full or unable to write, which may pass.</summary>
    public static bool OfStorage(Exception error) =>
        error is ServiceException { Error: ServiceError.Storage or ServiceError.Unavailable };

    /// <summary>Whether a grain call failed because a silo or the storage did not answer, so that asking again may work.</summary>
    public static bool Is(Exception error) => error switch
    {
        ServiceException refusal => refusal.Error == ServiceError.Unavailable,
        AggregateException { InnerException: { } inner } => Is(inner),
        _ => error is OrleansException or TimeoutException or SocketException or OperationCanceledException or ObjectDisposedException,
    };
}

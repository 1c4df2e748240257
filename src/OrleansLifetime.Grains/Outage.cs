using System.Net.Sockets;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains;

internal static class Outage
{
    /// <summary>Whether a grain call failed because a silo or the storage did not answer, so that asking again may work.</summary>
    public static bool Is(Exception error) => error switch
    {
        ServiceException refusal => refusal.Error == ServiceError.Unavailable,
        AggregateException { InnerException: { } inner } => Is(inner),
        _ => error is OrleansException or TimeoutException or SocketException or OperationCanceledException or ObjectDisposedException,
    };
}

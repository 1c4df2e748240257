using System.Net.Sockets;
using Orleans.Runtime.MembershipService;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Hosting;

/// <summary>Puts into plain words why a server did not start.</summary>
internal static class StartFailure
{
    private const string PeerAdvice =
        "Check that the silos can reach each other's --advertise address and --silo-port, "
        + "and that all have certificates of the same --tls-ca.";

    public static Exception Explain(Exception error, RedisSettings? redis)
    {
        var causes = Causes(error).ToList();
        if (error is IOException or SocketException)
        {
            return new InputException($"{Words(error)}. Choose another address with --urls.", error);
        }

        if (redis is not null && causes.Find(RedisSettings.IsFailure) is { } refusal)
        {
            return redis.Explain(refusal);
        }

        var cluster = $"the cluster '{redis?.ClusterId}' at {redis?.Address}";
        return new ServiceException(ServiceError.Unavailable, causes[^1] switch
        {
            OrleansClusterConnectivityCheckFailedException =>
                $"This silo cannot join {cluster}: silos that are alive there do not answer it. {PeerAdvice}",
            OperationCanceledException or TimeoutException when redis is not null =>
                $"This silo has not joined {cluster} in time. Check that Redis answers. {PeerAdvice}",
            var cause => $"The server cannot start: {Words(cause)}.",
        });
    }

    private static string Words(Exception error) => error.Message.TrimEnd('.');

    private static IEnumerable<Exception> Causes(Exception? error)
    {
        for (; error is not null; error = error.InnerException)
        {
            yield return error;
        }
    }
}

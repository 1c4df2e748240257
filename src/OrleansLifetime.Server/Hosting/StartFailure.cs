using System.Net.Sockets;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Hosting;

/// <summary>Puts into plain words why a server did not start.</summary>
internal static class StartFailure
{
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

        // The start is cancelled when its time is up, or the others have voted this silo dead.
        if (redis is not null && causes.Exists(cause => cause is OperationCanceledException or OrleansException))
        {
            return new ServiceException(
                ServiceError.Unavailable,
                $"This silo could not join the cluster '{redis.ClusterId}' at {redis.Address}. Check that Redis "
                + "answers, that the silos can reach each other's --advertise address and --silo-port, and that all "
                + "have certificates of the same --tls-ca.");
        }

        return new ServiceException(ServiceError.Unavailable, $"The server cannot start: {Words(causes[^1])}.");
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

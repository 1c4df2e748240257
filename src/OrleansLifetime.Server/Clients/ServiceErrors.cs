using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Clients;

internal static class ServiceErrors
{
    /// <summary>Tells a mistake of the user's from a failure, in exceptions that callers can catch without loading Orleans.</summary>
    public static async Task Translate(Func<Task> action)
    {
        try
        {
            await action();
        }
        catch (ServiceException error)
        {
            throw error.Error is ServiceError.BadInput or ServiceError.NotFound or ServiceError.TooLarge or ServiceError.Unauthorised
                ? new InputException(error.Message, error)
                : new WorkFailedException(error.Message, error);
        }
    }
}

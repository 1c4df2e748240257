using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli.Studies;

internal static class ServiceErrors
{
    /// <summary>Gives a service's refusals their exit codes. It is done here so that <see cref="Program"/> need not load Orleans.</summary>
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
                : new CommandFailedException(error.Message, error);
        }
    }
}

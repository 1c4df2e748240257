using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli;

internal static class Failure
{
    public static (string Message, int ExitCode) Explain(Exception error)
    {
        while (error is AggregateException { InnerException: { } inner })
        {
            error = inner;
        }

        var debugging = Environment.GetEnvironmentVariable("LIFETIME_DEBUG") is "1";
        var message = debugging ? error.ToString() : error switch
        {
            InputException or WorkFailedException or IOException or UnauthorizedAccessException => error.Message,
            OutOfMemoryException => "There is not enough memory for this. Try less data, fewer resamples or fewer workers.",
            _ => $"{error.Message} This is a fault in lifetime ({error.GetType().Name}); LIFETIME_DEBUG=1 shows where.",
        };
        return (message, error is InputException ? ExitCode.BadInput : ExitCode.Failure);
    }
}

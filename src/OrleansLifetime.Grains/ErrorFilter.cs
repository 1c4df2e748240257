using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Grains;

/// <summary>
/// Gives what our grains throw its cause and a next step, before the caller can take it for a fault of the program.
/// </summary>
internal sealed class ErrorFilter : IIncomingGrainCallFilter
{
    /// <returns>Null for what has no known cause outside the program.</returns>
    public static ServiceException? Explain(Exception error) => error switch
    {
        ServiceException refusal => refusal,
        InputException => new(ServiceError.BadInput, error.Message),
        RecordConflictException =>
            new(ServiceError.Unavailable, "Another silo has written the same record. Try again."),
        OutOfMemoryException =>
            new(ServiceError.Unavailable, "The silo ran out of memory. Try again, or give the silos more."),
        InvalidDataException or JsonException => new(
            ServiceError.Damaged,
            $"What is stored cannot be read: {error.Message} Upgrade lifetime, or delete the study."),
        _ => null,
    };

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (Exception error) when (error is not ServiceException && IsOurs(context) && Explain(error) is { } known)
        {
            throw known;
        }
    }

    private static bool IsOurs(IIncomingGrainCallContext context) =>
        context.Grain.GetType().Assembly == typeof(ErrorFilter).Assembly;
}

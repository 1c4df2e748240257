namespace OrleansLifetime.Statistics;

/// <summary>A foreseen failure that is not the input's fault, such as an unreachable cluster. The message gives a next step.</summary>
public sealed class WorkFailedException : Exception
{
    internal WorkFailedException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}

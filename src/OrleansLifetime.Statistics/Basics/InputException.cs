namespace OrleansLifetime.Statistics;

/// <summary>The caller's data, definition or settings are wrong. The message names the place and the cause.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error from a message that names the place and the cause.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}

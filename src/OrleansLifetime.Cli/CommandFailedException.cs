namespace OrleansLifetime.Cli;

/// <summary>A foreseen failure that is not the input's fault, such as an unreachable cluster. The message gives a next step.</summary>
internal sealed class CommandFailedException(string message, Exception? innerException = null) : Exception(message, innerException);

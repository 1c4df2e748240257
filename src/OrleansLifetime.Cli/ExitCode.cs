namespace OrleansLifetime.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int NoEstimate = 3;
    public const int Interrupted = 130;
}

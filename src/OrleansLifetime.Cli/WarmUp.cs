namespace OrleansLifetime.Cli;

/// <summary>Most of a small command's time is loading and compiling, some of which a second core can do beforehand.</summary>
internal static class WarmUp
{
    /// <param name="work">It only fills caches. If it fails, the command meets the same failure when it gets there.</param>
    public static void Start(Action work)
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }
}

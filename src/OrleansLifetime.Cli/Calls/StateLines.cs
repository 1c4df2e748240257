using System.Diagnostics;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Cli.Calls;

/// <summary>A call's states on standard output: progress now and then, and exactly one last line. Thread-safe.</summary>
internal sealed class StateLines
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.25);

    private readonly Lock gate = new();
    private readonly Stopwatch sinceLine = Stopwatch.StartNew();
    private bool hasEnded;

    /// <summary>A study's.</summary>
    public string? Id { get; set; }

    public void Report(WorkProgress progress)
    {
        lock (gate)
        {
            if (sinceLine.Elapsed >= Pause)
            {
                Write(new CallState(StudyStatus.Running) { Progress = progress });
            }
        }
    }

    public void End(CallState state)
    {
        lock (gate)
        {
            Write(state);
            hasEnded = true;
        }
    }

    private void Write(CallState state)
    {
        if (!hasEnded)
        {
            using var output = Console.OpenStandardOutput();
            output.Write((state with { Id = Id }).ToJson());
            output.WriteByte((byte)'\n');
            sinceLine.Restart();
        }
    }
}

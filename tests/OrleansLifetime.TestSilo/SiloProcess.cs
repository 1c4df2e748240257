using System.Diagnostics;
using System.Text.Json;

namespace OrleansLifetime.TestSilo;

/// <param name="SecondsPerReplica">For each cell, how long a replica sleeps besides being computed.</param>
/// <param name="FaultSeed">Makes writes fail and units arrive twice.</param>
/// <param name="ReleaseFile">The study's last replica waits until this file exists.</param>
internal sealed record SiloPlan(
    string? Redis, int Workers, double[]? SecondsPerReplica = null, int? FaultSeed = null, string? ReleaseFile = null)
{
    /// <summary>In place of Redis.</summary>
    public string? StateFolder { get; init; }

    /// <summary>The process dies at the last replica of a study of this name.</summary>
    public string? DeadlyStudy { get; init; }

    /// <summary>The limit of its heap, as a container would set it.</summary>
    public long? HeapBytes { get; init; }
}

/// <summary>A silo in a process of its own, which can be killed, frozen and asked to leave.</summary>
internal sealed class SiloProcess : IDisposable
{
    private readonly Process process;

    public SiloProcess(SiloPlan plan)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [typeof(SiloProcess).Assembly.Location, JsonSerializer.Serialize(plan)])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (plan.HeapBytes is { } heap)
        {
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{heap:x}";
        }

        process = Process.Start(start)!;
        Url = AwaitUrl(process.StandardOutput.ReadLineAsync(), process.StandardError.ReadToEndAsync());
    }

    /// <summary>Completes once the silo has joined.</summary>
    public Task<string> Url { get; }

    public bool HasExited => process.HasExited;

    /// <summary>Its processor time so far, and the most memory that it has had.</summary>
    public (double Seconds, long PeakBytes) Usage()
    {
        process.Refresh();
        return (process.TotalProcessorTime.TotalSeconds, process.PeakWorkingSet64);
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    /// <param name="name">STOP, CONT or TERM.</param>
    public void Signal(string name)
    {
        if (!process.HasExited)
        {
            using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {process.Id}"]);
            kill.WaitForExit();
        }
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static async Task<string> AwaitUrl(Task<string?> firstLine, Task<string> errors) =>
        await firstLine ?? throw new InvalidOperationException($"The silo did not start: {await errors}");
}

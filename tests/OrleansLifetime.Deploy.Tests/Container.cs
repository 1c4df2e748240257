using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Text;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>What a container would run.</summary>
/// <param name="Mounts">For each path in the container, the local file or folder behind it.</param>
internal sealed record ContainerPlan(IPAddress Address, IReadOnlyList<string> Command, Dictionary<string, string> Environment, Dictionary<string, string> Mounts);

/// <summary>A container's program as a plain process.</summary>
internal sealed class Container : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();

    public Container(ContainerPlan plan)
    {
        Plan = plan;
        var start = new ProcessStartInfo(plan.Command[0], plan.Command.Skip(1)) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "LIFETIME" or "OTEL" || name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in plan.Environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public ContainerPlan Plan { get; }

    public bool HasExited => process.HasExited;

    /// <summary>Null once it has ended.</summary>
    public TimeSpan? ProcessorTime
    {
        get
        {
            try
            {
                return process.TotalProcessorTime;
            }
            catch (Exception error) when (error is InvalidOperationException or Win32Exception)
            {
                return null;
            }
        }
    }

    /// <summary>Both streams.</summary>
    public string Log
    {
        get
        {
            lock (output)
            {
                return output.ToString();
            }
        }
    }

    /// <summary>A program that belongs to no pod, and listens on 127.0.0.1 if at all.</summary>
    public static Container Start(params string[] command) => new(new(IPAddress.Loopback, command, [], []));

    /// <summary>Fails with the log if the process ends first.</summary>
    public Task Until(string what, Func<Task<bool>> holds) => Waiting.Until(what, async () =>
    {
        Assert.False(process.HasExited, $"It ended before {what}:\n{Log[..Math.Min(Log.Length, 4000)]}");
        await Task.Delay(200, Tools.Token);
        return await holds();
    });

    public Task UntilLogged(string text) => Until($"it logs '{text}'", () => Task.FromResult(Log.Contains(text, StringComparison.Ordinal)));

    /// <summary>Waits for its end, and gives the exit code.</summary>
    public async Task<int> Exit(CancellationToken cancellation)
    {
        await process.WaitForExitAsync(cancellation);
        return process.ExitCode;
    }

    public async Task Succeed(TimeSpan within)
    {
        var code = await Exit(Tools.Token).WaitAsync(within);
        Assert.True(code == 0, $"Exit code {code}:\n{Log}");
    }

    /// <param name="name">TERM, KILL or STOP.</param>
    public void Signal(string name)
    {
        if (!process.HasExited)
        {
            Tools.Run("/bin/sh", ["-c", $"kill -{name} {process.Id} || true"]);
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (output)
        {
            output.AppendLine(line.Data);
        }
    }
}

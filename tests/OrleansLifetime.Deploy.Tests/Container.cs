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

    /// <summary>Fails with the log if the process ends first.</summary>
    public Task Until(string what, Func<Task<bool>> holds) => Waiting.Until(what, async () =>
    {
        Assert.False(process.HasExited, $"It ended before {what}:\n{Log[..Math.Min(Log.Length, 4000)]}");
        await Task.Delay(200, Tools.Token);
        return await holds();
    });

    public Task UntilLogged(string text) => Until($"it logs '{text}'", () => Task.FromResult(Log.Contains(text, StringComparison.Ordinal)));

    public async Task Succeed(TimeSpan within)
    {
        await process.WaitForExitAsync(Tools.Token).WaitAsync(within);
        Assert.True(process.ExitCode == 0, $"Exit code {process.ExitCode}:\n{Log}");
    }

    public void Terminate() => Tools.Run("/bin/sh", ["-c", $"kill -TERM {process.Id}"]);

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

using System.Diagnostics;
using OrleansLifetime.Reports.Tables;

namespace OrleansLifetime.Benchmarks;

internal static class Measure
{
    /// <summary>This process's CPU time for the work, which other load on the machine disturbs less than it does the clock.</summary>
    public static double CpuSeconds(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>Repeats the work for a while, so that the runtime has optimised it.</summary>
    public static void WarmUp(Action work)
    {
        for (var spent = 0.0; spent < 1.5;)
        {
            spent += CpuSeconds(work);
        }
    }

    /// <summary>Runs a program and returns what it printed.</summary>
    public static string Output(string program, IEnumerable<string> arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {errors.Result}");
    }

    /// <summary>Runs the console, whose assembly is the first argument, and watches what it uses.</summary>
    public static (double Seconds, double CpuSeconds, long PeakMegabytes) RunConsole(string[] arguments)
    {
        var began = Stopwatch.GetTimestamp();
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (_, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var (bytes, cpu) = (0L, TimeSpan.Zero);

        // Once a process has ended, Linux no longer tells what it used.
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                (bytes, cpu) = (Math.Max(bytes, process.PeakWorkingSet64), process.TotalProcessorTime);
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                process.WaitForExit();
            }
        }

        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"lifetime failed: {errors.Result}");
        }

        return (Stopwatch.GetElapsedTime(began).TotalSeconds, cpu.TotalSeconds, bytes >> 20);
    }

    /// <summary>Builds the console for release, and returns the path of its assembly.</summary>
    public static string BuildConsole()
    {
        var built = Output("dotnet", ["build", Repository.PathOf("src/OrleansLifetime.Cli"), "-c", "Release", "-getTargetResult:Build", "-getProperty:TargetPath"]);
        return System.Text.Json.JsonElement.Parse(built).GetProperty("Properties").GetProperty("TargetPath").GetString()!;
    }

    public static string PeerScript(string name) => Path.Combine(AppContext.BaseDirectory, "Peers", name);

    public static void Print(Table table) => Console.WriteLine(TableWriter.Render([table], TableFormat.Markdown));
}

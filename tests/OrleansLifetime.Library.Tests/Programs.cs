using System.ComponentModel;
using System.Diagnostics;

namespace OrleansLifetime.Library.Tests;

internal static class Programs
{
    public static string Console { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "lifetime.exe" : "lifetime");

    public static async Task<bool> Works(string program, params string[] arguments)
    {
        try
        {
            return (await Try(program, arguments, [])).ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    /// <summary>Requires success, and gives the standard output.</summary>
    public static async Task<string> Run(string program, string[] arguments, Dictionary<string, string>? environment = null)
    {
        var (exitCode, output, error) = await Try(program, arguments, environment ?? []);
        Assert.True(exitCode == 0, $"{program} exits with {exitCode}: {error}");
        return output;
    }

    private static async Task<(int ExitCode, string Output, string Error)> Try(string program, string[] arguments, Dictionary<string, string> environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = Repository.Root };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync().WaitAsync(TestSilo.Waiting.Limit);
        return (process.ExitCode, await output, await error);
    }
}

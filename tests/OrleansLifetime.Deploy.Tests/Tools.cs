using System.Diagnostics;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>The other programs that these tests run.</summary>
internal static class Tools
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Skips the test unless all are installed.</summary>
    public static void Require(params string[] programs)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        foreach (var program in programs)
        {
            Assert.SkipUnless(folders.Any(folder => File.Exists(Path.Combine(folder, program))), $"{program} is not on the PATH.");
        }
    }

    /// <summary>Requires success, and gives the output.</summary>
    public static string Run(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Repository.Root, RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} exits with {process.ExitCode}: {output}{error.Result}");
        return output;
    }
}

using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace OrleansLifetime.Cli.Tests;

/// <summary>Runs the built console from the root of the checkout, as a user would.</summary>
internal static class Lifetime
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(5);

    public static Outcome Run(params string[] arguments) => Run(arguments, input: "");

    public static Outcome Run(string[] arguments, string input = "", Dictionary<string, string>? environment = null)
    {
        using var process = Start(arguments, environment);
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(Timeout))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"lifetime {string.Join(' ', arguments)} did not end.");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Runs with --format json, and requires success.</summary>
    public static JsonElement Json(params string[] arguments)
    {
        var outcome = Run([.. arguments, "--format", "json"]);
        Assert.True(outcome.ExitCode == 0, $"Exit code {outcome.ExitCode}: {outcome.Error}");
        return outcome.Json;
    }

    /// <summary>Starts the console with all three streams redirected. The caller ends it.</summary>
    public static Process Start(string[] arguments, Dictionary<string, string>? environment = null)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, "lifetime.dll"), .. arguments])
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }
}

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);
}

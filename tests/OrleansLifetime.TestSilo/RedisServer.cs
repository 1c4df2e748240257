using System.Diagnostics;
using System.Globalization;
using OrleansLifetime.Server.Settings;
using StackExchange.Redis;

namespace OrleansLifetime.TestSilo;

/// <summary>A real, append-only Redis on loopback, with a folder of its own.</summary>
internal sealed class RedisServer : IDisposable
{
    public const string Missing = "redis-server is not on the PATH.";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("lifetime-redis-");
    private readonly string[] arguments;
    private Process? process;

    /// <param name="tls">Makes it speak only TLS, and ask its clients for a certificate.</param>
    public RedisServer(string? password = null, TlsFiles? tls = null)
    {
        var port = Port.ToString(CultureInfo.InvariantCulture);
        string[] listening = tls is null
            ? ["--port", port]
            : ["--port", "0", "--tls-port", port, "--tls-cert-file", tls.Certificate!, "--tls-key-file", tls.Key!, "--tls-ca-cert-file", tls.Authority!];
        arguments = ["--bind", "127.0.0.1", .. listening, "--dir", folder.FullName, "--appendonly", "yes", "--save", "", "--requirepass", password ?? ""];
        Start();
    }

    public static bool IsInstalled =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(directory => File.Exists(Path.Combine(directory, "redis-server")));

    public int Port { get; } = Loopback.FreePort();

    public string Address => $"127.0.0.1:{Port}";

    public RedisSettings Settings => new(Address);

    public TimeSpan ProcessorTime => process!.TotalProcessorTime;

    /// <summary>Starts it again after <see cref="Kill"/>, with what it had written.</summary>
    public void Start()
    {
        process = Process.Start(new ProcessStartInfo("redis-server", arguments) { RedirectStandardOutput = true })!;
        var log = new List<string>();
        while (process.StandardOutput.ReadLine() is { } line)
        {
            log.Add(line);
            if (line.Contains("Ready to accept connections", StringComparison.OrdinalIgnoreCase))
            {
                _ = process.StandardOutput.ReadToEndAsync();
                return;
            }
        }

        throw new InvalidOperationException($"redis-server did not start:\n{string.Join('\n', log)}");
    }

    /// <summary>While it is full, Redis refuses every write but a deletion.</summary>
    public async Task SetFull(bool isFull)
    {
        await using var admin = await ConnectionMultiplexer.ConnectAsync($"{Address},allowAdmin=true");
        await admin.GetServers()[0].ConfigSetAsync("maxmemory", isFull ? "1" : "0");
    }

    public async Task<string[]> Keys(string pattern)
    {
        await using var client = await ConnectionMultiplexer.ConnectAsync(Address);
        return [.. client.GetServers()[0].Keys(pattern: pattern).Select(key => key.ToString())];
    }

    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    public void Dispose()
    {
        Kill();
        folder.Delete(recursive: true);
    }
}

using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Settings;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>
/// Stands in for a container engine. Each container gets a loopback address of its own, and so keeps its ports. Nothing is changed
/// in its arguments and variables but the paths of its mounts, the names of services, and "every address", which becomes its own.
/// </summary>
internal sealed class LoopbackNetwork : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly ConcurrentStack<Container> containers = [];
    private readonly byte[] subnet = [127, (byte)Random.Shared.Next(1, 255), (byte)Random.Shared.Next(256)];
    private int hosts;

    public LoopbackNetwork() => Tools.Run("sh", ["deploy/make-secrets.sh", scratch.PathOf("secrets")]);

    /// <summary>The image's entry point, on the console that was built with these tests.</summary>
    public static string[] EntryPoint { get; } =
    [
        .. JsonSerializer.Deserialize<string[]>(File.ReadLines(Repository.PathOf("deploy/Dockerfile")).Single(line => line.StartsWith("ENTRYPOINT ", StringComparison.Ordinal))[11..])!
            .Select(word => word.Replace("/app/", AppContext.BaseDirectory, StringComparison.Ordinal)),
    ];

    public ConcurrentDictionary<string, IPAddress> Services { get; } = [];

    /// <summary>Given as they are to every container, besides its own.</summary>
    public Dictionary<string, string> ExtraVariables { get; init; } = [];

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public string Token => File.ReadAllText(SecretFile("token"));

    /// <summary>Skips the test where it could not run.</summary>
    public static void Require()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux answers on every address of 127.0.0.0/8.");
        Tools.Require("redis-server", "redis-cli", "openssl");
    }

    public string SecretFile(string name) => Path.Combine(scratch.PathOf("secrets"), name);

    public string NewFolder() => Directory.CreateDirectory(scratch.PathOf(Path.GetRandomFileName())).FullName;

    public IPAddress NewAddress() => new([.. subnet, checked((byte)Interlocked.Increment(ref hosts))]);

    public string Localise(string text, ContainerPlan plan)
    {
        text = Regex.Replace(text, @"(?<=^|[= ])/[\w./-]+", path =>
            plan.Mounts.Keys.Where(mount => $"{path.Value}/".StartsWith($"{mount}/", StringComparison.Ordinal)).MaxBy(mount => mount.Length) is { } mount
                ? plan.Mounts[mount] + path.Value[mount.Length..]
                : throw new InvalidOperationException($"Nothing is mounted at {path.Value}."));
        return Regex.Replace(text, @"(?<=^|//)(\*|[a-z]+)(?=:\d+$)", host => (host.Value == "*" ? plan.Address : Services[host.Value]).ToString());
    }

    public Container Start(ContainerPlan plan)
    {
        var ours = plan.Command.Take(EntryPoint.Length).SequenceEqual(EntryPoint) ? EntryPoint.Length : 0;
        var container = new Container(plan with
        {
            Command = [.. plan.Command.Select((word, index) => index < ours ? word : Localise(word, plan))],
            Environment = plan.Environment.ToDictionary(item => item.Key, item => Localise(item.Value, plan))
                .Concat(ExtraVariables).ToDictionary(),
        });
        containers.Push(container);
        return container;
    }

    public Task<IStudyService> Connect(Container silo) => Connect(silo.Plan.Address);

    public async Task<IStudyService> Connect(IPAddress address)
    {
        var url = $"http://{address}:8080";
        var connection = await HttpConnection.Open(url, new Secret(Token), new TlsFiles(), Tools.Token);
        return new PatientStudyService(connection.Service, TestSilo.Waiting.Limit);
    }

    /// <returns>0 if nothing answers.</returns>
    public async Task<HttpStatusCode> StatusOf(string url)
    {
        try
        {
            using var response = await Http.GetAsync(url, Tools.Token);
            return response.StatusCode;
        }
        catch (HttpRequestException)
        {
            return 0;
        }
    }

    public void Dispose()
    {
        containers.ToList().ForEach(container => container.Dispose());
        Http.Dispose();
        scratch.Dispose();
    }
}

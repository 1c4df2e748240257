using System.CommandLine;
using Microsoft.Extensions.Logging;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Grains;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime.Cli.Serving;

internal static class ServeCommand
{
    private const int MaxPort = ushort.MaxValue;

    private static readonly Setting Urls = new("--urls", "URL", $"Where HTTP listens; separate several with ';'. [default: {ServerSettings.DefaultUrl}]");
    private static readonly Setting Workers = new("--workers", "N", "How many threads compute; 0 only serves and coordinates. [default: the cores available]");
    private static readonly Setting Redis = new("--redis", "HOST:PORT", "Join the cluster that this Redis holds. Without it: one silo, with its studies in --state.");
    private static readonly Setting Advertise = new("--advertise", "IP", "The address at which other silos and clients reach this one. [default: 127.0.0.1]");
    private static readonly Setting Bind = new("--bind", "IP", "The address that the silo and gateway ports listen on. [default: the advertised one]");
    private static readonly Setting SiloPort = new("--silo-port", "P", $"The port for other silos. [default: {ServerSettings.DefaultSiloPort}]");
    private static readonly Setting GatewayPort = new("--gateway-port", "P", $"The port for --cluster clients; 0 for none. [default: {ServerSettings.DefaultGatewayPort}]");
    private static readonly Setting SiloName = new("--silo-name", "NAME", "The silo's name in lists and metrics. [default: the machine's name and the silo port]");
    private static readonly Setting Insecure = new("--insecure", null, "Listen beyond loopback without a token or mutual TLS.");
    private static readonly Setting ShutdownTimeout = new(
        "--shutdown-timeout", "SECONDS", $"How long to go on finishing units after SIGTERM. [default: {ServerSettings.DefaultShutdownSeconds}]");

    private static readonly Setting MaxFits = new("--max-fits", "N", "The most fits in one study or bootstrap. [default: 1e13]");
    private static readonly Setting MaxReplicas = new("--max-replicas", "N", "The most replicas in one study. [default: 1e8]");
    private static readonly Setting MaxStudies = new("--max-studies", "N", $"The most unfinished studies. [default: {WorkSettings.DefaultMaxQueuedStudies}]");
    private static readonly Setting MaxRequests = new("--max-requests", "N", $"The most unfinished fits and comparisons. [default: {WorkSettings.DefaultMaxQueuedCalls}]");
    private static readonly Setting Level = new("--log-level", "LEVEL", "debug, information, warning or error. [default: information]");

    public static Command Create()
    {
        var command = new Command("serve", "Runs a silo with the HTTP API, alone or in a cluster. Each option is also a variable: --silo-port is LIFETIME_SILO_PORT.");
        Setting.AddTo(command, Urls, Workers, SharedSettings.State, Redis, Advertise, Bind, SiloPort, GatewayPort, SiloName);
        Setting.AddTo(command, [.. SharedSettings.Security, Insecure, ShutdownTimeout, MaxFits, MaxReplicas, MaxStudies, MaxRequests, Level]);
        command.SetAction((parsed, cancellation) => ServiceErrors.Translate(() => Run(parsed, cancellation)));
        return command.WithExamples(
            "lifetime serve",
            "lifetime serve --redis 127.0.0.1:6379 --urls http://127.0.0.1:8081 --silo-port 11112 --gateway-port 30001");
    }

    public static ServerSettings ReadSettings(ParseResult parsed)
    {
        var (server, work) = (new ServerSettings(), new WorkSettings());
        if (Redis.Text(parsed) is not null && SharedSettings.State.IsOnCommandLine(parsed))
        {
            throw new InputException("With --redis the studies are kept in Redis. Leave out --state.");
        }

        return new ServerSettings
        {
            Urls = Urls.Text(parsed)?.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? server.Urls,
            Redis = Redis.Text(parsed) is { } address ? SharedSettings.Redis(parsed, address) : null,
            StateFolder = SharedSettings.State.Text(parsed),
            Advertise = Advertise.Address(parsed) ?? server.Advertise,
            Bind = Bind.Address(parsed),
            SiloPort = (int)(SiloPort.Integer(parsed, 1, MaxPort) ?? server.SiloPort),
            GatewayPort = (int)(GatewayPort.Integer(parsed, 0, MaxPort) ?? server.GatewayPort),
            SiloName = SiloName.Text(parsed),
            Token = SharedSettings.Token(parsed),
            Tls = SharedSettings.Tls(parsed),
            Insecure = Insecure.IsOn(parsed),
            ShutdownTimeout = TimeSpan.FromSeconds(ShutdownTimeout.Integer(parsed, 1, 3600) ?? ServerSettings.DefaultShutdownSeconds),
            LogLevel = Level.Text(parsed)?.ToUpperInvariant() switch
            {
                "DEBUG" => LogLevel.Debug,
                null or "INFORMATION" => LogLevel.Information,
                "WARNING" => LogLevel.Warning,
                "ERROR" => LogLevel.Error,
                _ => throw Level.Wrong(parsed, "debug, information, warning or error"),
            },
            Work = new WorkSettings
            {
                Workers = (int)(Workers.Integer(parsed, 0, Workshop.MostWorkers) ?? work.Workers),
                MaxFits = MaxFits.Integer(parsed, 1, long.MaxValue) ?? work.MaxFits,
                MaxReplicas = MaxReplicas.Integer(parsed, 1, long.MaxValue) ?? work.MaxReplicas,
                MaxQueuedStudies = (int)(MaxStudies.Integer(parsed, 1, work.MaxStoredStudies) ?? work.MaxQueuedStudies),
                MaxQueuedCalls = (int)(MaxRequests.Integer(parsed, 1, work.MaxStoredCalls) ?? work.MaxQueuedCalls),
            },
        };
    }

    private static async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = ReadSettings(parsed);
        Interruption.Patience = settings.ShutdownTimeout + TimeSpan.FromSeconds(5);
        await using var server = await ServerHost.Start(settings, configure: null, cancellation);
        await server.Serve(cancellation);
    }
}

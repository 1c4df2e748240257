using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Cli.Serving;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Telemetry;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Cli.Studies;

/// <summary>Where work runs: --server, --cluster, or this machine. Only <see cref="Use"/> and what calls it loads Orleans.</summary>
internal static class Destination
{
    private static readonly Setting Server = new("--server", "URL", "Work on this 'lifetime serve', over HTTP. LIFETIME_TOKEN holds its token.");
    private static readonly Setting Cluster = new("--cluster", "REDIS-HOST:PORT", "Work on this cluster, as an Orleans client. 'lifetime serve --help' lists the options for TLS and Redis.");

    /// <summary>Adds --server and --cluster, and with <paramref name="state"/> also --state.</summary>
    public static void AddTo(Command command, bool state = false)
    {
        Setting.AddTo(command, state ? [SharedSettings.State, Server, Cluster] : [Server, Cluster]);
        foreach (var setting in SharedSettings.Security)
        {
            command.Options.Add(setting.Unlisted);
        }
    }

    public static bool IsRemote(ParseResult parsed) => Chosen(parsed) is not null;

    public static Task Use(ParseResult parsed, StateAccess access, Func<IStudyService, Task> action, CancellationToken cancellation) =>
        Use(parsed, access, action, engine: null, cancellation);

    /// <param name="engine">One that has surveyed some of its study's cells, which this machine's silo then need not do again.</param>
    public static async Task Use(
        ParseResult parsed, StateAccess access, Func<IStudyService, Task> action, StudyEngine? engine, CancellationToken cancellation)
    {
        using var telemetry = ConsoleTelemetry.Start($"lifetime {(parsed.CommandResult.Parent == parsed.RootCommandResult ? "" : "study ")}{parsed.CommandResult.Command.Name}");
        Interruption.Patience = TimeSpan.FromSeconds(6);
        var chosen = Chosen(parsed);
        var place = new Place(CommonOptions.WorkerCount(parsed))
        {
            State = SharedSettings.State.Text(parsed),
            Server = chosen == Server ? Server.Text(parsed) : null,
            Token = chosen == Server ? SharedSettings.Token(parsed) : null,
            Cluster = chosen == Cluster ? SharedSettings.Redis(parsed, Cluster.Text(parsed)!) : null,
            Tls = SharedSettings.Tls(parsed),
            Warn = Messages.Warning,
            Configure = silo =>
            {
                telemetry?.Attach(silo);
                silo.AddSingleton<ReplicaEngineFactory>(study => new ReplicaEngine(engine?.Study.Id == study.Id ? engine : new StudyEngine(study)));
            },
        };
        await place.Use(access, action, cancellation);
    }

    /// <summary>Null for this machine. Anything on the command line overrules the variables.</summary>
    private static Setting? Chosen(ParseResult parsed)
    {
        var given = Array.FindAll([Server, Cluster, SharedSettings.State], setting => setting.IsOnCommandLine(parsed));
        var names = Array.ConvertAll(given, setting => setting.Option.Name);
        if (given.Length == 0)
        {
            given = Array.FindAll([Server, Cluster], setting => setting.Text(parsed) is not null);
            names = Array.ConvertAll(given, setting => setting.Variable);
        }

        return given switch
        {
            [] => null,
            [var one] => one == SharedSettings.State ? null : one,
            _ => throw new InputException($"{string.Join(" and ", names)} each say where the work runs. Give only one."),
        };
    }
}

using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.Hosting;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

/// <summary>
/// Makes one study sleep between its replicas in an unchanged <c>lifetime serve</c>, until a file exists. So it lasts
/// as long as a test needs, on any machine, and leaves the cores free.
/// The runtime requires this name, and no namespace.
/// </summary>
internal sealed class StartupHook(StartupHook.Pace pace)
    : IObserver<DiagnosticListener>, IObserver<KeyValuePair<string, object?>>
{
    private const string PaceVariable = "TEST_SILO_PACE";

    /// <summary>The variables that bring it into a process.</summary>
    public static Dictionary<string, string> Variables(Pace pace) => new()
    {
        ["DOTNET_STARTUP_HOOKS"] = typeof(StartupHook).Assembly.Location,
        [PaceVariable] = JsonSerializer.Serialize(pace),
    };

    public static void Initialize()
    {
        var pace = JsonSerializer.Deserialize<Pace>(Environment.GetEnvironmentVariable(PaceVariable)!)!;
        DiagnosticListener.AllListeners.Subscribe(new StartupHook(pace));
        _ = Task.Run(async () =>
        {
            while (!File.Exists(pace.ReleaseFile))
            {
                await Task.Delay(200);
            }

            Array.Clear(pace.SecondsPerReplica);
        });
    }

    public void OnNext(DiagnosticListener value)
    {
        if (value.Name == "Microsoft.Extensions.Hosting")
        {
            value.Subscribe(this);
        }
    }

    public void OnNext(KeyValuePair<string, object?> value)
    {
        if (value is { Key: "HostBuilding", Value: IHostBuilder host })
        {
            host.ConfigureServices((_, services) => services.UseEngine(CreateEngine));
        }
    }

    public void OnCompleted()
    {
    }

    public void OnError(Exception error)
    {
    }

    private IReplicaEngine CreateEngine(StudySpecification study) => study.Id == pace.Study
        ? new PacedEngine(study, new ReplicaEngine(study), pace.SecondsPerReplica)
        : new ReplicaEngine(study);

    /// <param name="Study">The id of the study that sleeps.</param>
    /// <param name="SecondsPerReplica">For each of its cells.</param>
    internal sealed record Pace(string Study, double[] SecondsPerReplica, string ReleaseFile);
}

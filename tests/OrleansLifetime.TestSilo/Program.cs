using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Settings;

namespace OrleansLifetime.TestSilo;

/// <summary>The process behind <see cref="SiloProcess"/>. It prints its HTTP address once it has joined.</summary>
internal static class Program
{
    private static async Task Main(string[] args)
    {
        var plan = JsonSerializer.Deserialize<SiloPlan>(args[0])!;
        var stop = new TaskCompletionSource();
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = stop.TrySetResult());

        // The input closes when the test's process ends, however it ends.
        new Thread(() =>
        {
            Console.In.ReadToEnd();
            Environment.Exit(1);
        })
        { IsBackground = true }.Start();

        await using var server = await ServerHost.Start(Loopback.Settings(new RedisSettings(plan.Redis), plan.Workers), services => Configure(services, plan), CancellationToken.None);
        Console.WriteLine(server.Urls[0]);
        await stop.Task;
    }

    private static void Configure(IServiceCollection services, SiloPlan plan)
    {
        if (plan.SecondsPerReplica is { } seconds)
        {
            services.UseEngine(study => new PacedEngine(study, new ReplicaEngine(study), seconds) { BeforeLastReplica = cancellation => AwaitFile(plan.ReleaseFile, cancellation) });
        }

        if (plan.FaultSeed is { } seed)
        {
            services.InjectFaults(seed);
        }
    }

    private static void AwaitFile(string? path, CancellationToken cancellation)
    {
        while (path is not null && !File.Exists(path))
        {
            PacedEngine.Sleep(0.1, cancellation);
        }
    }
}

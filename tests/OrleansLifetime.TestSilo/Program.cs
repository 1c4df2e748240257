using System.Diagnostics;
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

        var redis = plan.Redis is null ? null : new RedisSettings(plan.Redis);
        var settings = Loopback.Settings(redis, plan.Workers) with { StateFolder = plan.StateFolder };
        await using var server = await ServerHost.Start(
            settings, services => Configure(services, plan), CancellationToken.None);
        Console.WriteLine(server.Urls[0]);
        await stop.Task;
    }

    private static void Configure(IServiceCollection services, SiloPlan plan)
    {
        if (plan.SecondsPerReplica is { } seconds)
        {
            services.UseEngine(study => new PacedEngine(study, new ReplicaEngine(study), seconds)
            {
                BeforeLastReplica = study.Name == plan.DeadlyStudy ? Die : token => AwaitFile(plan.ReleaseFile, token),
            });
        }

        if (plan.FaultSeed is { } seed)
        {
            services.InjectFaults(seed);
        }
    }

    /// <summary>As the kernel ends a process that has outgrown its container.</summary>
    private static void Die(CancellationToken cancellation) => Process.GetCurrentProcess().Kill();

    private static void AwaitFile(string? path, CancellationToken cancellation)
    {
        while (path is not null && !File.Exists(path))
        {
            PacedEngine.Sleep(0.1, cancellation);
        }
    }
}

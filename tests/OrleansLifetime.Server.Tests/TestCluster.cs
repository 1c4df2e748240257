using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

/// <summary>A Redis, with silos and clients in the test's process. Skips the test where there is no Redis.</summary>
internal sealed class TestCluster : IAsyncDisposable
{
    private readonly Stack<IAsyncDisposable> members = [];

    public TestCluster(string? password = null, TlsFiles? redisTls = null)
    {
        Assert.SkipUnless(RedisServer.IsInstalled, RedisServer.Missing);
        Redis = new RedisServer(password, redisTls);
    }

    public RedisServer Redis { get; }

    public static ComputePool PoolOf(ServerHost silo) => silo.Services.GetRequiredService<ComputePool>();

    public async Task<ServerHost> AddSilo(Action<IServiceCollection>? configure = null, Func<ServerSettings, ServerSettings>? change = null)
    {
        var settings = Loopback.Settings(Redis.Settings, workers: 2);
        var silo = await ServerHost.Start(change?.Invoke(settings) ?? settings, configure, Token);
        members.Push(silo);
        return silo;
    }

    public async Task<IStudyService> Connect(TlsFiles? tls = null, RedisSettings? redis = null)
    {
        var connection = await ClusterConnection.Open(redis ?? Redis.Settings, tls ?? new TlsFiles(), Token);
        members.Push(connection);
        return new PatientStudyService(connection.Service, Waiting.Limit);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var member in members)
        {
            await member.DisposeAsync();
        }

        Redis.Dispose();
    }
}

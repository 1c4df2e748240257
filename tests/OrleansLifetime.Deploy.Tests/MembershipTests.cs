using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans;
using Orleans.Configuration;
using Orleans.Runtime;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.TestSilo;
using static OrleansLifetime.Deploy.Tests.Tools;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>How silos join and leave when their Redis is full, emptied or of no use.</summary>
public sealed class MembershipTests : IDisposable
{
    private const string Table = "lifetime/members/lifetime";
    private const string Ready = "Serving ";

    private readonly List<Container> silos = [];
    private readonly RedisServer redis;

    public MembershipTests()
    {
        Require("redis-server", "redis-cli");
        redis = new RedisServer();
    }

    public void Dispose()
    {
        silos.ForEach(silo => silo.Dispose());
        redis.Dispose();
    }

    [Fact]
    public async Task On_a_full_redis_silos_join_and_leave_and_a_client_connects()
    {
        Redis("config set maxmemory 1");
        var (first, second) = (Serve(), Serve());
        await Task.WhenAll(first.UntilLogged(Ready), second.UntilLogged(Ready));
        await using var client = await ClusterConnection.Open(redis.Settings, new TlsFiles(), Token);
        await first.Until("they have met", async () => (await client.Service.GetSilos(Token)).Count == 2);
        Assert.StartsWith("OOM", Redis("set other 1"), StringComparison.Ordinal);

        second.Signal("TERM");
        await second.Succeed(Waiting.Limit);
        Assert.Single(Regex.Matches(Redis($"hvals {Table}"), $"\"Status\":{(int)SiloStatus.Dead},"));
        Assert.All(silos, silo => Assert.DoesNotContain("OOM", silo.Log, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_start_is_not_reported_as_a_stall()
    {
        var silo = Serve();
        await silo.UntilLogged(Ready);
        Assert.DoesNotContain("Watchdog", silo.Log, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("flushall")]
    [InlineData($"eval redis.call('del',KEYS[1]);redis.call('hset',KEYS[1],'Version',2) 1 {Table}")]
    [InlineData($"hset {Table} Version 1")]
    public async Task A_silo_that_redis_has_forgotten_says_so_and_ends_without_writing(string loss)
    {
        var silo = Serve();
        await silo.UntilLogged(Ready);
        Redis(loss);
        var version = Redis($"hget {Table} Version");

        Assert.Contains("has forgotten this silo", await LastWords(silo), StringComparison.Ordinal);
        Assert.Equal(version, Redis($"hget {Table} Version"));
    }

    [Theory]
    [InlineData("acl setuser default -@scripting", "NOPERM")]
    [InlineData("config set min-replicas-to-write 1", "NOREPLICAS")]
    [InlineData("replicaof 127.0.0.1 {port}", "replica")]
    [InlineData($"set {Table} text", "WRONGTYPE")]
    public async Task A_silo_that_redis_refuses_gives_the_reason(string damage, string reason)
    {
        Redis(damage.Replace("{port}", $"{redis.Port}", StringComparison.Ordinal));
        Assert.Matches($"Redis at {redis.Address} refuses .*{reason}", await LastWords(Serve()));
    }

    [Fact]
    public async Task An_address_that_the_web_server_refuses_is_no_fault_of_ours() =>
        Assert.Contains("localhost", await LastWords(Serve("http://localhost:0")), StringComparison.Ordinal);

    [Fact]
    public async Task A_silo_that_runs_out_of_time_to_join_says_what_to_check()
    {
        var error = await Assert.ThrowsAsync<ServiceException>(() => ServerHost.Start(
            Loopback.Settings(redis.Settings, workers: 0),
            services => services.Configure<HostOptions>(host => host.StartupTimeout = TimeSpan.FromMilliseconds(1)),
            Token));
        Assert.Matches("could not join.*--tls-ca", error.Message);
    }

    [Fact]
    public async Task A_silo_that_its_peers_shut_out_says_what_to_check()
    {
        using var authority = new TestAuthority();
        var guarded = Loopback.Settings(redis.Settings, workers: 0) with { Tls = authority.Issue("silo") };
        await using var peer = await ServerHost.Start(guarded, configure: null, Token);
        Assert.Matches("could not join.*--tls-ca", await LastWords(Serve()));
    }

    [Fact]
    public async Task A_silo_speaks_for_itself_even_if_the_first_call_is_sent_astray()
    {
        await using var caller = await ServerHost.Start(Loopback.Settings(redis.Settings, workers: 0), null, Token);
        await using var newcomer = await ServerHost.Start(Loopback.Settings(redis.Settings, workers: 0), null, Token);
        var address = AddressOf(newcomer).ToParsableString();
        var grain = caller.Services.GetRequiredService<IGrainFactory>().GetGrain<ISiloGrain>(address);
        await Waiting.Until("it answers", async () =>
        {
            try
            {
                return (await Worksite.PlaceOn(AddressOf(caller), grain.Describe)).Address == address;
            }
            catch (TimeoutException)
            {
                return false;
            }
        });

        static SiloAddress AddressOf(ServerHost silo) =>
            silo.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
    }

    [Fact]
    public void A_probe_waits_two_seconds_at_least_and_a_silent_silo_is_voted_dead_within_ten()
    {
        var options = new ClusterMembershipOptions();
        MembershipTimes.Apply(options);
        Assert.True(options.MinProbeTimeout >= TimeSpan.FromSeconds(2));
        Assert.True(options.MaxProbeTimeout * options.NumMissedProbesLimit <= TimeSpan.FromSeconds(10));
    }

    /// <summary>Requires a failure that is not put down to the program, and gives the console's message.</summary>
    private static async Task<string> LastWords(Container silo)
    {
        Assert.Equal(1, await silo.Exit(Token).WaitAsync(Waiting.Limit, Token));
        Assert.DoesNotContain("fault in lifetime", silo.Log, StringComparison.Ordinal);
        return Assert.Single(silo.Log.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
    }

    private string Redis(string command) => Run("redis-cli", ["-p", $"{redis.Port}", .. command.Split(' ')]);

    private Container Serve(string url = "http://127.0.0.1:0")
    {
        silos.Add(Container.Start([
            .. LoopbackNetwork.EntryPoint, "serve", "--redis", redis.Address, "--urls", url,
            "--silo-port", $"{Loopback.FreePort()}", "--gateway-port", $"{Loopback.FreePort()}",
        ]));
        return silos[^1];
    }
}

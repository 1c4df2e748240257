using System.Reflection;
using Orleans.Clustering.Redis;
using OrleansLifetime.Server.Settings;
using StackExchange.Redis;

namespace OrleansLifetime.Server.Hosting;

/// <summary>
/// The connection of Orleans' membership table, whose few small writes must pass when Redis is full: otherwise no silo
/// could join, leave or be declared dead, and none might be left to delete a study.
/// </summary>
#pragma warning disable CA1852 // DispatchProxy derives from it.
internal class MembershipConnection : DispatchProxy
#pragma warning restore CA1852
{
    // Over maxmemory, Redis lets a script run to its end if its first write takes no memory. No field has this name.
    private const string FreeWrite = "redis.call('HDEL', KEYS[1], '')\n";

    private object inner = null!;

    /// <summary>For clients as for silos: they too write, to make sure that the table exists.</summary>
    public static Action<RedisClusteringOptions> To(RedisSettings redis, TlsFiles identity) => options =>
    {
        options.ConfigurationOptions = redis.ToOptions(identity);
        options.CreateMultiplexer = async chosen =>
        {
            var (connection, isShared) = await RedisClusteringOptions.DefaultCreateMultiplexer(chosen);
            return (Wrap(connection), isShared);
        };
    };

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
    {
        return (targetMethod!.Name, args) switch
        {
            (nameof(IConnectionMultiplexer.GetDatabase), _) => Wrap((IDatabase)Forward(args)!),
            (nameof(IDatabase.ScriptEvaluateAsync), [string script, .. var rest]) =>
                Forward([FreeWrite + script, .. rest]),
            (nameof(IDatabase.HashSetAsync), [RedisKey key, RedisValue field, RedisValue value, When.NotExists, _]) =>
                SetIfAbsent(key, field, value),
            _ => Forward(args),
        };

        object? Forward(object?[]? arguments) =>
            targetMethod.Invoke(inner, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
    }

    private static T Wrap<T>(T target)
        where T : class
    {
        var proxy = Create<T, MembershipConnection>();
        ((MembershipConnection)(object)proxy).inner = target;
        return proxy;
    }

    private async Task<bool> SetIfAbsent(RedisKey key, RedisValue field, RedisValue value)
    {
        const string Script = FreeWrite + "return redis.call('HSETNX', KEYS[1], ARGV[1], ARGV[2])";
        return (bool)await ((IDatabase)inner).ScriptEvaluateAsync(Script, [key], [field, value]);
    }
}

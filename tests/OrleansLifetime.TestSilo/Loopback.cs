using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using OrleansLifetime.Grains;
using OrleansLifetime.Server.Settings;

namespace OrleansLifetime.TestSilo;

internal static class Loopback
{
    private static readonly ConcurrentDictionary<int, bool> HandedOut = [];

    /// <summary>From below the range of outgoing connections, which could take the port before its server does.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Random.Shared.Next(12_000, 30_000);
            try
            {
                using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                if (HandedOut.TryAdd(port, true))
                {
                    return port;
                }
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
            }
        }
    }

    /// <summary>A quiet server on ports of its own.</summary>
    public static ServerSettings Settings(RedisSettings? redis, int workers) => new()
    {
        Urls = ["http://127.0.0.1:0"],
        Redis = redis,
        SiloPort = FreePort(),
        GatewayPort = FreePort(),
        LogLevel = LogLevel.Critical,
        Work = new WorkSettings { Workers = workers },
    };
}

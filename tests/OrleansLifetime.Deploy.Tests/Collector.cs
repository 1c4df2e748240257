using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Deploy.Tests;

internal sealed record Sender(string Service, string Instance);

internal sealed record Span(Sender Sender, string Trace, string Id, string Parent, string Name);

/// <summary>Receives OTLP by gRPC and by HTTP. The field numbers are those of opentelemetry-proto.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly int grpcPort = Loopback.FreePort();
    private readonly int httpPort = Loopback.FreePort();
    private readonly WebApplication app;

    private Collector()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, grpcPort, listen => listen.Protocols = HttpProtocols.Http2);
            kestrel.Listen(IPAddress.Loopback, httpPort);
        });
        app = builder.Build();
        app.Run(Receive);
    }

    public string GrpcUrl => $"http://127.0.0.1:{grpcPort}";

    public string HttpUrl => $"http://127.0.0.1:{httpPort}";

    public ConcurrentQueue<Span> Spans { get; } = [];

    public ConcurrentQueue<(Sender Sender, string Name)> Metrics { get; } = [];

    public ConcurrentQueue<(Sender Sender, string Text)> Logs { get; } = [];

    public static async Task<Collector> Start()
    {
        var collector = new Collector();
        await collector.app.StartAsync();
        return collector;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task Receive(HttpContext context)
    {
        const int GrpcPrefix = 5;
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        var grpc = context.Connection.LocalPort == grpcPort;
        foreach (var resource in new Message(body.ToArray()[(grpc ? GrpcPrefix : 0)..]).All(1))
        {
            string Attribute(string key) => resource[1].All(1).Single(pair => pair[1].Text == key)[2][1].Text;

            var sender = new Sender(Attribute("service.name"), Attribute("service.instance.id"));
            resource.All(2).SelectMany(scope => scope.All(2)).ToList().ForEach(item => Keep(context.Request.Path.Value!, sender, item));
        }

        if (grpc)
        {
            context.Response.ContentType = "application/grpc";
            await context.Response.Body.WriteAsync(new byte[GrpcPrefix]);
            context.Response.AppendTrailer("grpc-status", "0");
        }
    }

    private void Keep(string path, Sender sender, Message item)
    {
        if (path.Contains("trace", StringComparison.Ordinal))
        {
            Spans.Enqueue(new Span(sender, item[1].Hex, item[2].Hex, item[4].Hex, item[5].Text));
        }
        else if (path.Contains("metrics", StringComparison.Ordinal))
        {
            Metrics.Enqueue((sender, item[1].Text));
        }
        else
        {
            Logs.Enqueue((sender, item[5][1].Text));
        }
    }

    /// <summary>Protocol Buffers' wire format, as far as strings and nested messages.</summary>
    private sealed class Message(byte[] bytes)
    {
        public string Text => Encoding.UTF8.GetString(bytes);

        public string Hex => Convert.ToHexStringLower(bytes);

        public Message this[int field] => All(field).FirstOrDefault() ?? new Message([]);

        public IEnumerable<Message> All(int field)
        {
            using var reader = new BinaryReader(new MemoryStream(bytes));
            while (reader.BaseStream.Position < bytes.Length)
            {
                var tag = reader.Read7BitEncodedInt();
                var value = (tag & 7) switch
                {
                    0 => BitConverter.GetBytes(reader.Read7BitEncodedInt64()),
                    1 => reader.ReadBytes(8),
                    2 => reader.ReadBytes(reader.Read7BitEncodedInt()),
                    _ => reader.ReadBytes(4),
                };
                if (tag >> 3 == field)
                {
                    yield return new Message(value);
                }
            }
        }
    }
}

using System.IO.Pipelines;
using OrleansLifetime.Server.Api;

namespace OrleansLifetime.Server.Tests;

public sealed class ImpatientBodyTests
{
    private static readonly byte[] Answer = [.. Enumerable.Range(0, 300_000).Select(i => (byte)(i % 251))];

    [Fact]
    public async Task A_client_that_stops_reading_is_cut_off()
    {
        var (unread, isAborted) = (new Pipe(), false);
        await using var body = new ImpatientBody(unread.Writer.AsStream(), TimeSpan.FromMilliseconds(20), () =>
        {
            isAborted = true;
            unread.Reader.Complete();
        });

        await body.WriteAsync(Answer, TestContext.Current.CancellationToken);

        Assert.True(isAborted);
    }

    [Fact]
    public async Task A_client_that_reads_gets_every_byte()
    {
        using var received = new MemoryStream();
        await using var body = new ImpatientBody(
            received, TimeSpan.FromMinutes(1), () => Assert.Fail("It was cut off."));

        await body.WriteAsync(Answer, TestContext.Current.CancellationToken);

        Assert.Equal(Answer, received.ToArray());
    }
}

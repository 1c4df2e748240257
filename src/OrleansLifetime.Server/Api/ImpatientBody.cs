namespace OrleansLifetime.Server.Api;

/// <summary>
/// A response that gives up on a client which has stopped reading, and so frees its turn and its memory.
/// </summary>
internal sealed class ImpatientBody(Stream body, TimeSpan patience, Action abort) : Stream
{
    // The patience is for each piece, so that a slow client is not taken for a stalled one.
    private const int PieceBytes = 64 << 10;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        for (var from = 0; from < buffer.Length; from += PieceBytes)
        {
            var piece = buffer[from..Math.Min(buffer.Length, from + PieceBytes)];
            await Await(body.WriteAsync(piece, cancellationToken).AsTask());
        }
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override Task FlushAsync(CancellationToken cancellationToken) => Await(body.FlushAsync(cancellationToken));

    public override void Flush() => body.Flush();

    public override void Write(byte[] buffer, int offset, int count) => body.Write(buffer, offset, count);

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private async Task Await(Task sending)
    {
        try
        {
            await sending.WaitAsync(patience);
        }
        catch (TimeoutException) when (!sending.IsCompleted)
        {
            // That ends the write too, and cancels the request.
            abort();
            await sending;
        }
    }
}

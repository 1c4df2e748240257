namespace OrleansLifetime.Cli.Calls;

internal static class RequestInput
{
    /// <param name="isAttached">Whether the request is one line, after which the input's end is an interruption. Windows has no signal for that.</param>
    public static ReadOnlyMemory<byte> Read(bool isAttached)
    {
        var (input, request, block) = (Console.OpenStandardInput(), new MemoryStream(), new byte[1 << 16]);
        for (int count; (count = input.Read(block)) > 0;)
        {
            var end = isAttached ? block.AsSpan(0, count).IndexOf((byte)'\n') : -1;
            request.Write(block, 0, end < 0 ? count : end);
            if (end >= 0)
            {
                break;
            }
        }

        if (isAttached)
        {
            new Thread(() => AwaitEnd(input)) { IsBackground = true }.Start();
        }

        return request.GetBuffer().AsMemory(0, (int)request.Length);
    }

    private static void AwaitEnd(Stream input)
    {
        try
        {
            input.CopyTo(Stream.Null);
        }
        catch (IOException)
        {
            // A caller that dies may break the pipe instead of closing it.
        }

        Interruption.Raise();
    }
}

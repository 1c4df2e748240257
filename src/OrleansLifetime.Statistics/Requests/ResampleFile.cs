using System.Text.Json;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>The file of --save-resamples. Every refit is repeated on this machine, so that no batch has to carry resamples.</summary>
internal sealed class ResampleFile : IDisposable
{
    private const double BytesPerBatch = 4 << 20, BytesPerRefit = 200, BytesPerRow = 40;

    private readonly FileStream file;
    private readonly int workers;

    /// <summary>Opens the file before any work, so that a wrong path costs nothing.</summary>
    public ResampleFile(string path, int workers)
    {
        try
        {
            (file, this.workers) = (new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write), workers);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--save-resamples cannot write '{path}': {error.Message} Name a file in a folder that exists.", error);
        }
    }

    public void Append(AnalysisRequest request, Bootstrapper bootstrapper, CancellationToken cancellation)
    {
        // What the file held is kept until there is something to replace it with.
        if (file.CanSeek && file.Length > file.Position)
        {
            file.SetLength(file.Position);
        }

        var (count, bytesPerItem) = (bootstrapper.Count, bootstrapper.FitsPerItem * (BytesPerRefit + (BytesPerRow * request.Data.Rows.Length)));
        var size = (int)Math.Clamp(BytesPerBatch / bytesPerItem, 1, Math.Max(1, count / workers));
        foreach (var starts in Enumerable.Range(0, (count + size - 1) / size).Select(i => i * size).Chunk(workers))
        {
            var texts = Array.ConvertAll(starts, _ => new MemoryStream());
            LocalBatches.InParallel(starts.Length, workers, i =>
            {
                void Write(int outer, int? inner, ResampleLevel level, int index)
                {
                    JsonSerializer.Serialize(texts[i], SavedRefit.Of(request, outer, inner, level, index), ResultJson.OneLine);
                    texts[i].Write("\n"u8);
                }

                bootstrapper.Refit(starts[i], Math.Min(count, starts[i] + size), Write, cancellation);
            }, cancellation);
            Array.ForEach(texts, text => text.WriteTo(file));
        }
    }

    public void Dispose() => file.Dispose();
}

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>A range of outer resamples, refitted and reduced to what the intervals need.</summary>
/// <param name="From">The index of the first.</param>
/// <param name="Replicates">By target, then by outer resample.</param>
/// <param name="Spikes">The refits, among those without an estimate, that had nothing but a spike.</param>
internal sealed record OuterBatch(int From, Replicate[][] Replicates, RefitTally Refits, long Spikes)
{
    private const byte Format = 2;

    /// <summary>Joins batches that cover the first <paramref name="outer"/> resamples in order.</summary>
    /// <exception cref="InvalidDataException">They are damaged, overlap or leave a gap.</exception>
    public static OuterBatch Join(IEnumerable<byte[]> batches, int targets, int outer)
    {
        var replicates = Enumerable.Range(0, targets).Select(_ => new Replicate[outer]).ToArray();
        var (next, refits, spikes) = (0, default(RefitTally), 0L);
        foreach (var batch in batches.Select(FromBytes))
        {
            var count = batch.Replicates.FirstOrDefault()?.Length ?? 0;
            if (batch.From != next || batch.Replicates.Length != targets || next + count > outer)
            {
                throw new InvalidDataException($"The batch that starts at resample {batch.From} does not continue from resample {next}.");
            }

            for (var t = 0; t < targets; t++)
            {
                batch.Replicates[t].CopyTo(replicates[t], next);
            }

            next += count;
            refits += batch.Refits;
            spikes += batch.Spikes;
        }

        return next == outer ? new OuterBatch(0, replicates, refits, spikes) : throw new InvalidDataException($"The batches hold {next} of {outer} resamples.");
    }

    public byte[] ToBytes() => StoredBytes.Write(Format, writer =>
    {
        writer.Write7BitEncodedInt(From);
        Refits.Write(writer);
        writer.Write7BitEncodedInt64(Spikes);
        writer.WriteList(Replicates, (_, target) => writer.WriteList(target, Write));
    });

    private static OuterBatch FromBytes(byte[] bytes) => StoredBytes.Read(bytes, Format, "resamples", reader =>
    {
        var (from, refits, spikes) = (reader.Read7BitEncodedInt(), RefitTally.Read(reader), reader.Read7BitEncodedInt64());
        return new OuterBatch(from, reader.ReadList(_ => reader.ReadList(Read)), refits, spikes);
    });

    private static void Write(BinaryWriter writer, Replicate replicate)
    {
        writer.Write(replicate.Value);
        writer.Write(replicate.StandardError);
        writer.Write(replicate.ShareReflected);
        writer.Write(replicate.ShareAtMost);
        writer.Write(replicate.ShareBelow);
    }

    private static Replicate Read(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
}

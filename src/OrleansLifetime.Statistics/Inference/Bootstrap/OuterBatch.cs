namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>A range of outer resamples, refitted and reduced to what the intervals need.</summary>
/// <param name="From">The index of the first.</param>
/// <param name="Replicates">By target, then by outer resample.</param>
internal sealed record OuterBatch(int From, Replicate[][] Replicates, RefitTally Refits)
{
    private const byte Format = 1;

    public int Count => Replicates[0].Length;

    /// <summary>Joins batches that cover the first <paramref name="outer"/> resamples in order.</summary>
    /// <exception cref="InvalidDataException">They are damaged, overlap or leave a gap.</exception>
    public static OuterBatch Join(IEnumerable<byte[]> batches, int targets, int outer)
    {
        var replicates = Enumerable.Range(0, targets).Select(_ => new Replicate[outer]).ToArray();
        var (next, refits) = (0, default(RefitTally));
        foreach (var batch in batches.Select(FromBytes))
        {
            if (batch.From != next || batch.Replicates.Length != targets || next + batch.Count > outer)
            {
                throw new InvalidDataException($"The batch that starts at resample {batch.From} does not continue from resample {next}.");
            }

            for (var t = 0; t < targets; t++)
            {
                batch.Replicates[t].CopyTo(replicates[t], next);
            }

            next += batch.Count;
            refits += batch.Refits;
        }

        return next == outer ? new OuterBatch(0, replicates, refits) : throw new InvalidDataException($"The batches hold {next} of {outer} resamples.");
    }

    public TargetReplicates[] Describe(BootstrapRequest request, IReadOnlyList<TargetBootstrap> summaries) =>
        [.. summaries.Select((summary, t) =>
            new TargetReplicates(request.Targets[t].Name, summary.Estimate, summary.StandardError, Array.ConvertAll(Replicates[t], replicate => replicate.Value)))];

    public byte[] ToBytes() => StoredBytes.Write(Format, writer =>
    {
        writer.Write7BitEncodedInt(From);
        Refits.Write(writer);
        writer.Write7BitEncodedInt(Replicates.Length);
        writer.Write7BitEncodedInt(Count);
        foreach (var replicate in Replicates.SelectMany(target => target))
        {
            writer.Write(replicate.Value);
            writer.Write(replicate.StandardError);
            writer.Write(replicate.ShareReflected);
            writer.Write(replicate.ShareAtMost);
            writer.Write(replicate.ShareBelow);
        }
    });

    public static OuterBatch FromBytes(byte[] bytes) => StoredBytes.Read(bytes, Format, "resamples", reader =>
    {
        var (from, refits, targets, count) = (reader.Read7BitEncodedInt(), RefitTally.Read(reader), reader.ReadCount(), reader.ReadCount());
        var replicates = new Replicate[targets][];
        for (var t = 0; t < targets; t++)
        {
            replicates[t] = new Replicate[count];
            for (var j = 0; j < count; j++)
            {
                replicates[t][j] = new Replicate(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
            }
        }

        return new OuterBatch(from, replicates, refits);
    });
}

using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>The next stage of each test that is undecided. An item is one sample; those of the stages follow one another.</summary>
internal sealed class DevianceRound(DevianceSource source, IReadOnlyList<Stage> stages) : Simulation
{
    /// <summary>A round's statistics are held all at once, so it has no more items than these, and no more stages.</summary>
    public const int MostItems = 1 << 22, MostStages = 2000;

    private const byte Format = 1;

    public override SimulationKind Kind => SimulationKind.Deviances;

    public override int Count { get; } = stages.Sum(stage => stage.To - stage.From);

    public override long FitsPerItem => 1;

    public IReadOnlyList<Stage> Stages => stages;

    /// <summary>The samples of the rounds before, and a guess at those of the rounds to come.</summary>
    public (long Before, long After) Others { get; init; }

    public override byte[] Run(int from, int to, CancellationToken cancellation)
    {
        var (statistics, areUnfinished) = (new double[to - from], new bool[to - from]);
        var tally = source.Simulate(Between(from, to), statistics, areUnfinished, cancellation);
        return StoredBytes.Write(Format, writer =>
        {
            tally.Write(writer);
            writer.WriteList(statistics, (_, statistic) => writer.Write(statistic));
            writer.WriteList(areUnfinished, (_, isUnfinished) => writer.Write(isUnfinished));
        });
    }

    /// <exception cref="InvalidDataException">The batches do not cover the samples.</exception>
    public (double[] Statistics, bool[] AreUnfinished, RefitTally Tally) Merge(IEnumerable<byte[]> batches)
    {
        var (statistics, areUnfinished, tally) = (new List<double>(Count), new List<bool>(Count), default(RefitTally));
        foreach (var batch in batches)
        {
            areUnfinished.AddRange(StoredBytes.Read(batch, Format, "deviances", reader =>
            {
                tally += RefitTally.Read(reader);
                statistics.AddRange(reader.ReadList(_ => reader.ReadDouble()));
                return reader.ReadList(_ => reader.ReadBoolean());
            }));
        }

        return statistics.Count == Count && areUnfinished.Count == Count
            ? ([.. statistics], [.. areUnfinished], tally)
            : throw new InvalidDataException($"The batches hold {statistics.Count} samples, not {Count}.");
    }

    /// <summary>The parts of the stages that make up these items.</summary>
    private IEnumerable<Stage> Between(int from, int to)
    {
        var first = 0;
        foreach (var stage in stages)
        {
            var part = stage with { From = stage.From + Math.Max(0, from - first), To = Math.Min(stage.To, stage.From + to - first) };
            first += stage.To - stage.From;
            if (part.From < part.To)
            {
                yield return part;
            }
        }
    }
}

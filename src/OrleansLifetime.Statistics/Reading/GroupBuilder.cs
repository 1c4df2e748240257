using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Collects a group's rows in blocks, which unlike a growing list need no spare room.</summary>
internal sealed class GroupBuilder(string? name)
{
    private const int BlockLength = 1 << 16;
    private readonly List<List<Observation>> blocks = [[]];

    public string? Name => name;

    public void Add(Observation row)
    {
        if (blocks[^1].Count == BlockLength)
        {
            blocks.Add(new List<Observation>(BlockLength));
        }

        blocks[^1].Add(row);
    }

    /// <param name="zeroIsOrigin">Whether nothing can fail before 0, so that an interval from 0 is left-censored and an entry at 0 is none.</param>
    public DataGroup Build(bool zeroIsOrigin, Covariates? covariates)
    {
        var rows = GC.AllocateUninitializedArray<Observation>(((blocks.Count - 1) * BlockLength) + blocks[^1].Count);
        for (var i = 0; i < blocks.Count; i++)
        {
            blocks[i].CopyTo(rows, i * BlockLength);
        }

        blocks.Clear();
        foreach (ref var row in zeroIsOrigin ? rows.AsSpan() : [])
        {
            if (row.Left == 0 && row.Kind == ObservationKind.IntervalCensored)
            {
                row = row with { Left = double.NegativeInfinity };
            }

            if (row.Entry == 0)
            {
                row = row with { Entry = double.NegativeInfinity };
            }
        }

        NearTies.Merge(rows);
        return new DataGroup(name, new LifetimeData(rows) { Covariates = covariates });
    }
}

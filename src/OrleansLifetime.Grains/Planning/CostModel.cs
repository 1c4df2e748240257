namespace OrleansLifetime.Grains.Planning;

/// <summary>Learns what a replica of each cell costs, from the units that come back.</summary>
internal sealed class CostModel
{
    // Old measurements fade, above all the first, which includes compiling.
    private const double Memory = 0.8;
    private const double LeastSeconds = 1e-7;

    private readonly double[] rough;
    private readonly (double Seconds, double Replicas)[] cells;
    private (double Measured, double Rough) overall;

    public CostModel(double[] rough, float[] measured)
    {
        this.rough = rough;
        cells = new (double, double)[rough.Length];
        for (var cell = 0; cell < rough.Length; cell++)
        {
            if (measured[cell] > 0)
            {
                Add(cell, 1, measured[cell]);
            }
        }
    }

    public bool HasMeasurements => overall.Rough > 0;

    /// <summary>A cell that has not run yet takes its first guess, corrected by how wrong the others' were.</summary>
    public double SecondsPerReplica(int cell) => Math.Max(
        LeastSeconds,
        cells[cell].Replicas > 0 ? cells[cell].Seconds / cells[cell].Replicas : rough[cell] * (HasMeasurements ? overall.Measured / overall.Rough : 1));

    /// <param name="replicas">A fraction, for a batch.</param>
    public void Add(int cell, double replicas, double seconds)
    {
        cells[cell] = ((Memory * cells[cell].Seconds) + seconds, (Memory * cells[cell].Replicas) + replicas);
        overall = ((Memory * overall.Measured) + seconds, (Memory * overall.Rough) + (replicas * rough[cell]));
    }

    public float[] Measured() => Array.ConvertAll(cells, cell => cell.Replicas > 0 ? (float)(cell.Seconds / cell.Replicas) : 0);
}

namespace OrleansLifetime.Grains.Planning;

/// <summary>Learns what a replica of each cell costs, from the units that come back.</summary>
internal sealed class CostModel
{
    // Old measurements fade, above all the first, which includes compiling.
    private const double Memory = 0.8;
    private const double LeastSeconds = 1e-7;

    private readonly double[] rough;
    private readonly (double Seconds, double Replicas)[] cells;
    private readonly Dictionary<int, double> setUps = [];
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

    /// <summary>Notes a cell's survey. Only its first unit on a silo has one to speak of.</summary>
    public void AddSetUp(int cell, double seconds) => setUps[cell] = Math.Max(setUps.GetValueOrDefault(cell), seconds);

    /// <summary>The cells that this run has not yet begun will each take about as long to survey as the others did.</summary>
    /// <param name="unfinished">The cells that still have work.</param>
    public double SetUpSecondsLeft(IEnumerable<int> unfinished) =>
        setUps.Count == 0 ? 0 : setUps.Values.Average() * unfinished.Count(cell => !setUps.ContainsKey(cell));

    public float[] Measured() => Array.ConvertAll(cells, cell => cell.Replicas > 0 ? (float)(cell.Seconds / cell.Replicas) : 0);
}

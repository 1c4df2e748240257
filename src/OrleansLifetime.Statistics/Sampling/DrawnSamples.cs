using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>Samples of one plan, in rows that are written over after <see cref="Clear"/>.</summary>
internal sealed class DrawnSamples(SamplingPlan plan)
{
    private readonly List<(Observation[] Rows, LifetimeData Data)> buffers = [];
    private readonly List<LifetimeData> samples = [];

    public int Rows => plan.Rows;

    public IReadOnlyList<LifetimeData> Samples => samples;

    public void Clear() => samples.Clear();

    /// <summary>Adds one sample for each key.</summary>
    public void Draw(Distribution law, ReadOnlySpan<RandomKey> keys, CancellationToken cancellation)
    {
        foreach (var key in keys)
        {
            cancellation.ThrowIfCancellationRequested();
            if (buffers.Count == samples.Count)
            {
                var fresh = new Observation[plan.Rows];
                buffers.Add((fresh, new LifetimeData(fresh)));
            }

            var (rows, data) = buffers[samples.Count];
            var own = plan.For(key);
            own.Fill(rows, law, key);
            data.Covariates = own.Covariates;
            samples.Add(data);
        }
    }
}

using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>Draws and refits the resamples of one level, outer or inner, a chunk at a time in buffers that it reuses.</summary>
/// <param name="plan">Null to resample cases.</param>
internal sealed class ResampleLevel(Refitter refitter, RefitBlock block, Model model, int dataRows, SamplingPlan? plan)
{
    private const int MostRowsInMemory = 1 << 20;
    private const int MostResamples = 1024;

    private readonly List<(Observation[] Rows, LifetimeData Data)> buffers = [];
    private readonly List<LifetimeData> samples = [];
    private double[] sets = [];
    private bool setsAreCurrent;

    public RefitBlock Block => block;

    /// <summary>The last chunk's parametric resamples.</summary>
    public IReadOnlyList<LifetimeData> Samples => samples;

    public int ChunkSize { get; } = Math.Clamp(MostRowsInMemory / (plan?.Rows ?? (block.KeepsCounts ? dataRows : 1)), 1, MostResamples);

    /// <summary>Refits resamples of the parent's counts or, with a plan, of the parent's law.</summary>
    public RefitTally Refit(ReadOnlySpan<int> parentCounts, Distribution? parentLaw, RandomKey key, int first, int count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        setsAreCurrent = false;
        if (plan is null)
        {
            refitter.Draw(parentCounts, key, first, count, block, cancellation);
        }
        else
        {
            Simulate(plan, parentLaw!, key.With("samples"), first, count, cancellation);
            refitter.RefitSamples(samples, key, first, block, cancellation);
        }

        var withoutEstimate = 0;
        foreach (var outcome in block.Outcomes)
        {
            withoutEstimate += outcome == FitStatus.NoMaximum ? 1 : 0;
        }

        return new RefitTally(count, withoutEstimate, block.Audited, block.Improved);
    }

    /// <summary>Refits resamples that are given as a count for each row.</summary>
    public void Refit(ReadOnlyMemory<int> rowCounts, RandomKey key, int first, CancellationToken cancellation)
    {
        setsAreCurrent = false;
        refitter.RefitCounts(rowCounts, key, first, block, cancellation);
    }

    /// <summary>The target at each refit of the last chunk; NaN without an estimate.</summary>
    public void Evaluate(Target target, Span<double> values)
    {
        if (target.ParameterIndex is { } index)
        {
            block.Parameter(index).CopyTo(values);
            return;
        }

        var (width, count) = (model.Parameters.Count, block.Count);
        sets = sets.Length < width * count ? new double[width * ChunkSize] : sets;
        for (var parameter = 0; parameter < width && !setsAreCurrent; parameter++)
        {
            var column = block.Parameter(parameter);
            for (var i = 0; i < count; i++)
            {
                sets[(i * width) + parameter] = column[i];
            }
        }

        setsAreCurrent = true;
        target.Values(sets.AsSpan(0, width * count), values[..count]);
    }

    private void Simulate(SamplingPlan plan, Distribution law, RandomKey key, int first, int count, CancellationToken cancellation)
    {
        while (buffers.Count < count)
        {
            var rows = new Observation[plan.Rows];
            buffers.Add((rows, new LifetimeData(rows)));
        }

        samples.Clear();
        for (var i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            plan.Fill(buffers[i].Rows, law, key.With(first + i));
            samples.Add(buffers[i].Data);
        }
    }
}

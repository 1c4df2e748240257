using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>
/// The terms of many samples, sorted into kinds as <see cref="SampleTerms"/> does for one, but in the order of the rows
/// and in buffers that the next batch reuses.
/// </summary>
internal sealed class SampleBatch(SearchLaw law)
{
    private readonly BatchPoints?[] ofKind = new BatchPoints?[TermKernels.Kinds];
    private int samples;
    private int capacity;

    /// <summary>One for each kind that occurs, in the order of the kinds.</summary>
    public List<BatchPoints> Groups { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(IReadOnlyList<LifetimeData> next)
    {
        next = law.Estimator is Estimator.Mle or Estimator.Moments ? next : [.. next.Select(law.Rows)];
        Begin(next.Count, next.Sum(sample => sample.Rows.Length));
        var start = law.Start;
        for (var index = 0; index < samples; index++)
        {
            var rows = next[index].Rows;
            if (law.Ranked is not null)
            {
                foreach (ref readonly var row in rows)
                {
                    Of(TermKind.Ranked).Add(index, row);
                }

                continue;
            }

            if (law.Covariates.Count > 0)
            {
                AddWithCovariates(index, next[index]);
                continue;
            }

            var plain = rows.IsEmpty || rows[0].Left != rows[0].Right ? 0 : Of(TermKind.Density).AddPlainFailures(index, rows);
            foreach (ref readonly var row in rows[plain..])
            {
                if (row.Count > 0 && Likelihood.OutcomeOf(row, start) is { } outcome)
                {
                    Of(outcome).Add(index, row);
                }

                if (row.Count > 0 && Likelihood.TruncationOf(row, start) is { } truncation)
                {
                    Of(truncation).Add(index, row);
                }
            }
        }

        Close();
    }

    /// <summary>Stands in for another batch with at most two points in each bin. A kind without bins keeps its points.</summary>
    /// <param name="bins">By kind.</param>
    public void Condense(SampleBatch whole, Bins?[] bins)
    {
        Begin(whole.samples, whole.capacity);
        foreach (var group in whole.Groups)
        {
            for (var index = 0; index < samples; index++)
            {
                Of(group.Kind).AddCondensed(index, group, bins[(int)group.Kind]);
            }
        }

        Close();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWithCovariates(int index, LifetimeData sample)
    {
        foreach (ref readonly var row in sample.Rows)
        {
            foreach (var kind in (ReadOnlySpan<TermKind?>)[Likelihood.OutcomeOf(row, law.Start), Likelihood.TruncationOf(row, law.Start)])
            {
                if (row.Count > 0 && kind is { } known)
                {
                    Of(known).Add(index, row, sample.Covariates![row.Setting]);
                }
            }
        }
    }

    private void Begin(int sampleCount, int rows)
    {
        (samples, capacity) = (sampleCount, rows);
        foreach (var group in ofKind)
        {
            group?.Clear(capacity);
        }
    }

    private void Close()
    {
        Groups.Clear();
        foreach (var group in ofKind)
        {
            if (group is { Count: > 0 })
            {
                group.Close(samples);
                Groups.Add(group);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private BatchPoints Of(TermKind kind) => ofKind[(int)kind] ??= new BatchPoints(kind, TermKernels.Of(law, kind), law.Covariates.Count, capacity);
}

using System.Runtime.CompilerServices;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>A sample sorted into kinds of term, with tied rows merged into one weighted point.</summary>
internal sealed class SampleTerms
{
    public SampleTerms(SearchLaw law, LifetimeData data)
    {
        var rows = data.Rows;
        var groups = new List<TermPoints>();
        PointOfRow = new int[rows.Length];
        Array.Fill(PointOfRow, -1);
        Span<int> sizes = stackalloc int[TermKernels.Kinds];
        RaiseToSizes(data, law.Start, sizes);
        EntryPointOfRow = sizes[(int)TermKind.Entry] > 0 ? [.. PointOfRow] : [];
        for (var kind = TermKind.Density; kind <= TermKind.Entry; kind++)
        {
            if (sizes[(int)kind] > 0)
            {
                groups.Add(Collect(law, rows, kind, sizes[(int)kind]));
                PointCount += groups[^1].Count;
            }
        }

        Groups = [.. groups];
    }

    /// <summary>One for each kind that occurs, its points in increasing order. Points are numbered on through all groups.</summary>
    public TermPoints[] Groups { get; }

    public int PointCount { get; }

    /// <summary>Each row's point; −1 for a row that says nothing, such as one censored at time zero.</summary>
    public int[] PointOfRow { get; }

    /// <summary>The point of each row's entry time, or −1; empty if no row is truncated.</summary>
    public int[] EntryPointOfRow { get; }

    /// <summary>Raises each kind's size to the number of rows that contribute such a term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RaiseToSizes(LifetimeData data, double supportStart, Span<int> sizes)
    {
        for (var kind = TermKind.Density; kind <= TermKind.Entry; kind++)
        {
            var size = 0;
            foreach (ref readonly var row in data.Rows)
            {
                size += Likelihood.Contributes(row, kind, supportStart) ? 1 : 0;
            }

            sizes[(int)kind] = Math.Max(sizes[(int)kind], size);
        }
    }

    /// <summary>The weight of each point, when the rows have these counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(ReadOnlySpan<int> counts, Span<double> weights)
    {
        weights.Clear();
        foreach (var points in (ReadOnlySpan<int[]>)[PointOfRow, EntryPointOfRow])
        {
            for (var row = 0; row < points.Length; row++)
            {
                if (points[row] >= 0)
                {
                    weights[points[row]] += counts[row];
                }
            }
        }
    }

    /// <summary>For rows with these counts: all the units, and the exact failures that are not at the commonest failure time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Units, double Elsewhere) FailuresApartFromTheCommonest(ReadOnlySpan<int> counts, Span<double> weights)
    {
        Weigh(counts, weights);
        double units = 0, failures = 0, commonest = 0;
        foreach (var count in counts)
        {
            units += count;
        }

        foreach (var weight in weights[..(Groups is [{ Kind: TermKind.Density } exact, ..] ? exact.Count : 0)])
        {
            (failures, commonest) = (failures + weight, double.MaxNative(commonest, weight));
        }

        return (units, failures - commonest);
    }

    /// <summary>The groups of the resample with these counts, without the points that it lacks.</summary>
    public TermPoints[] Resampled(ReadOnlySpan<int> counts)
    {
        var (weights, resampled) = (new double[PointCount], new TermPoints[Groups.Length]);
        Weigh(counts, weights);
        for (int group = 0, first = 0; group < Groups.Length; first += Groups[group++].Count)
        {
            resampled[group] = Groups[group].Reweighted(weights.AsSpan(first, Groups[group].Count));
        }

        return Array.FindAll(resampled, group => group.Count > 0);
    }

    private TermPoints Collect(SearchLaw law, ReadOnlySpan<Observation> rows, TermKind kind, int size)
    {
        var (keys, order) = (new Key[size], new int[size]);
        for (int row = 0, next = 0; row < rows.Length; row++)
        {
            if (Likelihood.Contributes(rows[row], kind, law.Start))
            {
                (keys[next], order[next]) = (new Key(Likelihood.TimeOf(rows[row], kind), kind == TermKind.Interval ? rows[row].Right : 0), row);
                next++;
            }
        }

        Array.Sort(keys, order);
        var (weights, count) = (new double[size], 0);
        for (var i = 0; i < size; i++)
        {
            if (count == 0 || keys[i] != keys[count - 1])
            {
                keys[count++] = keys[i];
            }

            weights[count - 1] += rows[order[i]].Count;
            (kind == TermKind.Entry ? EntryPointOfRow : PointOfRow)[order[i]] = PointCount + count - 1;
        }

        var times = new double[kind == TermKind.Interval ? 2 * count : count];
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = i < count ? keys[i].Time : keys[i - count].End;
        }

        Array.Resize(ref weights, count);
        return new TermPoints(kind, TermKernels.Of(law, kind), times, weights);
    }

    private readonly record struct Key(double Time, double End) : IComparable<Key>
    {
        public int CompareTo(Key other) => Time < other.Time ? -1 : Time > other.Time ? 1 : End.CompareTo(other.End);
    }
}

using System.Runtime.CompilerServices;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>A sample sorted into kinds of term, with tied rows merged into one weighted point.</summary>
internal sealed class SampleTerms
{
    // Empty without weights.
    private readonly double[] rowWeights = [];

    public SampleTerms(SearchLaw law, LifetimeData data)
    {
        data = law.Rows(data);
        var rows = data.Rows;
        var groups = new List<TermPoints>();
        PointOfRow = new int[rows.Length];
        Array.Fill(PointOfRow, -1);
        Span<int> sizes = stackalloc int[TermKernels.Kinds];
        if (law.Ranked is null)
        {
            RaiseToSizes(data, law.Start, sizes);
        }
        else
        {
            sizes[(int)TermKind.Ranked] = rows.Length;
        }

        TruncationPointOfRow = sizes[(int)TermKind.Entry..].ContainsAnyExcept(0) ? [.. PointOfRow] : [];
        if (law.Ranked is null && data.Summarise().TotalWeight is not null)
        {
            rowWeights = Array.ConvertAll(rows.ToArray(), row => row.Weight);
        }

        for (var kind = TermKind.Density; (int)kind < TermKernels.Kinds; kind++)
        {
            if (sizes[(int)kind] > 0)
            {
                groups.Add(Collect(law, rows, law.Covariates.Count > 0 ? data.Covariates : null, kind, sizes[(int)kind]));
                PointCount += groups[^1].Count;
            }
        }

        Groups = [.. groups];
    }

    /// <summary>One for each kind that occurs, its points in increasing order. Points are numbered on through all groups.</summary>
    public TermPoints[] Groups { get; }

    public int PointCount { get; }

    /// <summary>Each point's row, where every row is a point of its own and none has a weight. Otherwise null.</summary>
    public int[]? RowOfPoint()
    {
        if (PointCount != PointOfRow.Length || rowWeights.Length + TruncationPointOfRow.Length > 0)
        {
            return null;
        }

        var rows = new int[PointCount];
        for (var row = 0; row < rows.Length; row++)
        {
            rows[PointOfRow[row]] = row;
        }

        return rows;
    }

    /// <summary>Each row's point; −1 for a row that says nothing, such as one censored at time zero.</summary>
    private int[] PointOfRow { get; }

    /// <summary>The point of each row's truncation, or −1; empty if no row is truncated.</summary>
    private int[] TruncationPointOfRow { get; }

    /// <summary>Raises each kind's size to the number of rows that contribute such a term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RaiseToSizes(LifetimeData data, double supportStart, Span<int> sizes)
    {
        Span<int> own = stackalloc int[TermKernels.Kinds];
        foreach (ref readonly var row in data.Rows)
        {
            if (row.Count > 0 && Likelihood.OutcomeOf(row, supportStart) is { } outcome)
            {
                own[(int)outcome]++;
            }

            if (row.Count > 0 && Likelihood.TruncationOf(row, supportStart) is { } truncation)
            {
                own[(int)truncation]++;
            }
        }

        for (var kind = 0; kind < own.Length; kind++)
        {
            sizes[kind] = Math.Max(sizes[kind], own[kind]);
        }
    }

    public int[] PointsOfRows(TermKind kind) => kind.IsTruncation() ? TruncationPointOfRow : PointOfRow;

    /// <summary>The weight of each point, when the rows have these counts.</summary>
    public void Weigh(ReadOnlySpan<int> counts, Span<double> weights) => Weigh(counts, rowWeights, weights);

    /// <summary>For rows with these counts: all the units, and the exact failures that are not at the commonest failure time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Units, double Elsewhere) FailuresApartFromTheCommonest(ReadOnlySpan<int> counts, Span<double> weights)
    {
        Weigh(counts, [], weights);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(ReadOnlySpan<int> counts, ReadOnlySpan<double> ofUnit, Span<double> weights)
    {
        weights.Clear();
        foreach (var points in (ReadOnlySpan<int[]>)[PointOfRow, TruncationPointOfRow])
        {
            var own = counts[..points.Length];
            for (var row = 0; row < points.Length; row++)
            {
                if ((uint)points[row] < (uint)weights.Length)
                {
                    weights[points[row]] += ofUnit.IsEmpty ? own[row] : own[row] * ofUnit[row];
                }
            }
        }
    }

    private TermPoints Collect(SearchLaw law, ReadOnlySpan<Observation> rows, Covariates? covariates, TermKind kind, int size)
    {
        var (keys, order) = (new Key[size], new int[size]);
        for (int row = 0, next = 0; row < rows.Length; row++)
        {
            if (Likelihood.Contributes(rows[row], kind, law.Start))
            {
                var end = kind.HasTwoTimes() ? Likelihood.EndOf(rows[row], kind) : 0;
                (keys[next], order[next]) = (new Key(Likelihood.TimeOf(rows[row], kind), end, covariates is null ? 0 : rows[row].Setting), row);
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

            weights[count - 1] += rows[order[i]].TotalWeight;
            PointsOfRows(kind)[order[i]] = PointCount + count - 1;
        }

        var times = new double[kind.HasTwoTimes() ? 2 * count : count];
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = i < count ? keys[i].Time : keys[i - count].End;
        }

        Array.Resize(ref weights, count);
        return new TermPoints(kind, TermKernels.Of(law, kind), times, weights, covariates?.Columns([.. keys.Take(count).Select(key => key.Setting)]));
    }

    private readonly record struct Key(double Time, double End, int Setting) : IComparable<Key>
    {
        public int CompareTo(Key other) => Time < other.Time ? -1 : Time > other.Time ? 1 : End != other.End ? End.CompareTo(other.End) : Setting - other.Setting;
    }
}

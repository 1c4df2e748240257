using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Statistics.Data;

/// <summary>The rows of one sample, in the order given.</summary>
internal sealed class LifetimeData
{
    private readonly Observation[] rows;

    /// <summary>Takes ownership of <paramref name="rows"/>, which the caller has validated.</summary>
    public LifetimeData(Observation[] rows) => this.rows = rows;

    public ReadOnlySpan<Observation> Rows => rows;

    /// <summary>Null without a regression. Only a buffer that is drawn into again may be given others.</summary>
    public Covariates? Covariates { get; set; }

    public static LifetimeData Complete(IEnumerable<double> times) => new([.. times.Select(time => Observation.Exact(time))]);

    /// <summary>The least and greatest finite times in any row.</summary>
    public (double First, double Last) TimeRange()
    {
        var (first, last) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var row in rows)
        {
            first = Math.Min(first, double.IsFinite(row.Left) ? row.Left : row.Right);
            last = Math.Max(last, double.IsFinite(row.Right) ? row.Right : row.Left);
        }

        return (first, last);
    }

    /// <summary>Each row's cell, where the covariates are set levels; otherwise null.</summary>
    public int[]? Cells() => Covariates?.CellsOf(rows);

    /// <summary>Resamples of these units, which keep the number in each cell.</summary>
    public CaseDraws CaseDraws() => new(rows.Length, Summarise().Units, Cells());

    public int[] Settings() => Array.ConvertAll(rows, row => row.Setting);

    /// <summary>Other rows with the same covariates.</summary>
    public LifetimeData WithRows(IEnumerable<Observation> others) => new([.. others]) { Covariates = Covariates };

    public bool IsTruncated() => Array.Exists(rows, row => row.IsTruncated);

    public int[] Counts() => Array.ConvertAll(rows, row => row.Count);

    /// <summary>The resample that has these counts, without the rows that it lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LifetimeData WithCounts(int[] counts)
    {
        var kept = new Observation[counts.Length - counts.AsSpan().Count(0)];
        for (int row = 0, next = 0; next < kept.Length; row++)
        {
            kept[next] = rows[row] with { Count = counts[row] };
            next += counts[row] > 0 ? 1 : 0;
        }

        return new(kept) { Covariates = Covariates };
    }

    public LifetimeData WithWeightsTimes(double factor) =>
        WithRows(rows.Select(row => row with { Weight = row.Weight * factor }));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DataSummary Summarise()
    {
        Span<long> units = [0, 0, 0, 0];
        var (failures, weighted) = (0L, false);
        foreach (ref readonly var row in Rows)
        {
            if (row.Left == row.Right)
            {
                failures += row.Count;
            }
            else
            {
                units[(int)row.Kind] += row.Count;
            }

            weighted |= row.Weight != 1;
        }

        var weight = 0.0;
        foreach (ref readonly var row in weighted ? Rows : [])
        {
            weight += row.TotalWeight;
        }

        var all = failures + units[1] + units[2] + units[3];
        return new DataSummary(all, failures, units[1], units[2], units[3]) { TotalWeight = weighted ? weight : null };
    }
}

/// <summary>How many units were seen in each way.</summary>
public sealed record DataSummary(
    long Units, long Failures, long RightCensored, long LeftCensored, long IntervalCensored)
{
    /// <summary>Null without weights.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? TotalWeight { get; init; }

    internal double MeanWeight => TotalWeight / Units ?? 1;

    /// <summary>
    /// The n of criteria, distances and a variance. Weights that average below one cannot be numbers of units.
    /// </summary>
    internal double Size => Math.Max(Units, TotalWeight ?? 0);
}

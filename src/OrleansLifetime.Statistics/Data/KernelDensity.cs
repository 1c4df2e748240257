namespace OrleansLifetime.Statistics.Data;

internal sealed record DensityPoint(double X, double Density);

/// <summary>A Gaussian kernel estimate on an even grid that reaches three bandwidths beyond the data.</summary>
internal sealed record KernelDensity(double Bandwidth, IReadOnlyList<DensityPoint> Points)
{
    private const int GridSize = 256;
    private const double Reach = 8;

    /// <summary>With Silverman's (1986) bandwidth, (4σ⁵/3n)^(1/5). Null for a sample with no spread.</summary>
    public static KernelDensity? Of(SortedSample sample)
    {
        var bandwidth = sample.StandardDeviation * Math.Pow(4.0 / (3 * sample.Size), 0.2);
        var start = sample.Minimum - (3 * bandwidth);
        var step = (sample.Maximum + (3 * bandwidth) - start) / (GridSize - 1);
        if (!(step > 0 && double.IsFinite(step)))
        {
            return null;
        }

        var sums = new double[GridSize];
        foreach (var (value, count) in sample.Ties)
        {
            var last = Math.Min(GridSize - 1, (int)((value + (Reach * bandwidth) - start) / step));
            for (var i = Math.Max(0, (int)((value - (Reach * bandwidth) - start) / step)); i <= last; i++)
            {
                var distance = (start + (i * step) - value) / bandwidth;
                sums[i] += count * Math.Exp(-distance * distance / 2);
            }
        }

        var total = sample.TotalWeight * bandwidth * Math.Sqrt(2 * Math.PI);
        return new KernelDensity(bandwidth, [.. sums.Select((sum, i) => new DensityPoint(start + (i * step), sum / total))]);
    }
}

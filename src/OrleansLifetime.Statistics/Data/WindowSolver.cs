namespace OrleansLifetime.Statistics.Data;

/// <summary>
/// The cells from <paramref name="From"/> up to, but without, <paramref name="To"/>, and the weight of the rows that
/// span them.
/// </summary>
internal readonly record struct CellSpan(int From, int To, double Weight);

/// <summary>
/// Turnbull's likelihood for rows truncated on both sides, which no hazard makes concave. It iterates the equation of
/// Efron and Petrosian (1999): p_j ← p_j Σ w / P(failure) over rows that may have failed in cell j,
/// divided by Σ w / P(window) over rows whose window holds it.
/// </summary>
internal static class WindowSolver
{
    private const int MaximumIterations = 5000;
    private const double Tolerance = 1e-10;

    /// <summary>The share that fails in each cell.</summary>
    public static (double[] Shares, bool Converged) Solve(int cells, CellSpan[] failures, CellSpan[] windows)
    {
        var shares = new double[cells];
        Array.Fill(shares, 1.0 / cells);
        for (var iteration = 0; iteration < MaximumIterations; iteration++)
        {
            var (seen, exposed) = (SumOverSpans(failures, shares), SumOverSpans(windows, shares));
            double[] next =
                [.. shares.Select((share, j) => seen[j] > 0 && exposed[j] > 0 ? share * seen[j] / exposed[j] : 0)];
            var (total, change) = (next.Sum(), 0.0);
            if (!(total > 0 && double.IsFinite(total)))
            {
                break;
            }

            for (var j = 0; j < cells; j++)
            {
                change += Math.Abs((next[j] / total) - shares[j]);
                shares[j] = next[j] / total;
            }

            if (change < Tolerance)
            {
                return (shares, true);
            }
        }

        return (shares, false);
    }

    private static double[] SumOverSpans(CellSpan[] spans, double[] shares)
    {
        // A share this small is lost in the rounding of the running sum.
        const double LeastShare = 1e-13;
        var (cumulative, sums) = (new double[shares.Length + 1], new double[shares.Length + 1]);
        for (var j = 0; j < shares.Length; j++)
        {
            cumulative[j + 1] = cumulative[j] + shares[j];
        }

        foreach (var (from, to, weight) in spans)
        {
            var share = to == from + 1 ? shares[from] : cumulative[to] - cumulative[from];
            var term = weight / Math.Max(LeastShare, share);
            sums[from] += term;
            sums[to] -= term;
        }

        for (var j = 1; j < sums.Length; j++)
        {
            sums[j] += sums[j - 1];
        }

        return sums;
    }
}

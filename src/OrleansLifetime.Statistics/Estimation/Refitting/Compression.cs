using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// Makes a refit's cost nearly independent of the sample's size. Each term is smooth in time, so it is interpolated on a few nodes,
/// and a resample becomes a weight for each node. The error is measured on this sample at every trial point, and watched in every refit.
/// </summary>
internal sealed unsafe class Compression
{
    /// <summary>The error in log-likelihood allowed at the trial points.</summary>
    public const double Tolerance = 2e-3;

    /// <summary>A refit whose own estimate of the error is larger than this is redone with exact sums.</summary>
    public const double RefitTolerance = 8e-3;

    // Exact sums skip the points that a resample lacks, but cost more to set up.
    private const double LargestShareOfPoints = 0.75;
    private const int NodesPerPass = 16;
    private const int DrawsPerFlush = 256;

    // [pass][row][node]: single precision errs a hundred times less than the tolerance, and stays in the first-level cache.
    private readonly AlignedBuffer basis;
    private readonly int rows;

    private Compression(RefitProblem problem, NodeSet[] sets, IReadOnlyList<double[]> trials)
    {
        (NodeCount, rows) = (sets.Sum(set => set.Nodes.Count), problem.Data.Rows.Length);
        int[] covered = [.. Enumerable.Range(0, trials.Count).Where(trial => sets.Sum(set => set.Errors[trial]) <= Tolerance)];
        CoversAny = covered.Length > 0;
        double Worst(Func<NodeSet, double[]> measure) => covered.Select(trial => sets.Sum(set => measure(set)[trial])).DefaultIfEmpty().Max();

        // The error grows faster than the probes do, so they may grow only by the root of the error's margin.
        ProbeLimit = (Worst(set => set.ProbeSizes) * Math.Sqrt(RefitTolerance / Math.Max(Worst(set => set.Errors), 1e-12))) + Tolerance;
        basis = new AlignedBuffer(PaddedNodeCount * rows / 2);
        for (int group = 0, firstPoint = 0, firstNode = 0; group < sets.Length; firstPoint += problem.Terms.Groups[group].Count, firstNode += sets[group++].Nodes.Count)
        {
            var points = problem.Terms.Groups[group];
            FillBasis(sets[group], problem.Data.Rows, problem.Terms.PointsOfRows(points.Kind), firstPoint, points.Count,
                firstNode);
        }

        // The rules' own copies of the basis are twice the size of this one, and no longer needed.
        Sets = Array.ConvertAll(sets, set => set with { Rule = set.Rule is { } rule ? rule with { Basis = [] } : null });
    }

    public NodeSet[] Sets { get; }

    public int NodeCount { get; }

    /// <summary>How many weights <see cref="Weigh"/> writes.</summary>
    public int PaddedNodeCount => (NodeCount + NodesPerPass - 1) / NodesPerPass * NodesPerPass;

    /// <summary>The largest size of the probes at which a refit is trusted.</summary>
    public double ProbeLimit { get; }

    private bool CoversAny { get; }

    /// <summary>Null where exact sums are as cheap, or no few nodes are accurate enough.</summary>
    public static Compression? TryCreate(RefitProblem problem, IReadOnlyList<double[]> trials)
    {
        var groups = problem.Terms.Groups;
        var sets = Array.ConvertAll(groups, group => NodeSet.Choose(problem, group, trials, Tolerance / groups.Length));
        var worthwhile = sets.Sum(set => set.Nodes.Count) <= Math.Min(LargestShareOfPoints * problem.Terms.PointCount, 128);
        return worthwhile && new Compression(problem, sets, trials) is { CoversAny: true } compression ? compression : null;
    }

    /// <summary>The nodes' weights for a resample, given the row of each unit drawn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(int* drawnRows, int units, double* weights)
    {
        for (var node = 0; node < NodeCount; node += NodesPerPass, weights += NodesPerPass)
        {
            var table = (float*)basis.Pointer + ((nint)node * rows);
            Vector256<double> first = default, second = default, third = default, fourth = default;
            for (var start = 0; start < units; start += DrawsPerFlush)
            {
                Vector256<float> evenLow = default, evenHigh = default, oddLow = default, oddHigh = default;
                int* next = drawnRows + start, last = drawnRows + Math.Min(units, start + DrawsPerFlush) - 1;
                for (; next < last; next += 2)
                {
                    float* even = table + ((nint)next[0] * NodesPerPass), odd = table + ((nint)next[1] * NodesPerPass);
                    (evenLow, evenHigh) = (evenLow + Vector256.Load(even), evenHigh + Vector256.Load(even + 8));
                    (oddLow, oddHigh) = (oddLow + Vector256.Load(odd), oddHigh + Vector256.Load(odd + 8));
                }

                if (next == last)
                {
                    var row = table + ((nint)next[0] * NodesPerPass);
                    (evenLow, evenHigh) = (evenLow + Vector256.Load(row), evenHigh + Vector256.Load(row + 8));
                }

                var (low, high) = (evenLow + oddLow, evenHigh + oddHigh);
                (first, second) = (first + Vector256.WidenLower(low), second + Vector256.WidenUpper(low));
                (third, fourth) = (third + Vector256.WidenLower(high), fourth + Vector256.WidenUpper(high));
            }

            first.Store(weights);
            second.Store(weights + 4);
            third.Store(weights + 8);
            fourth.Store(weights + 12);
        }
    }

    private void FillBasis(
        NodeSet set, ReadOnlySpan<Observation> data, int[] pointOfRow, int firstPoint, int points, int firstNode)
    {
        for (var node = 0; node < set.Nodes.Count; node++)
        {
            var (pass, column) = Math.DivRem(firstNode + node, NodesPerPass);
            var table = (float*)basis.Pointer + ((nint)pass * rows * NodesPerPass) + column;
            for (var row = 0; row < rows; row++)
            {
                if (pointOfRow[row] - firstPoint is var point && point >= 0 && point < points)
                {
                    var share = set.Rule is { } rule ? rule.Basis[node][point] : point == node ? 1 : 0;
                    table[(nint)row * NodesPerPass] = (float)(share * data[row].Weight);
                }
            }
        }
    }
}

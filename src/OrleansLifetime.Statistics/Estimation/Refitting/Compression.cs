using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Numerics.Randomness;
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

    /// <summary>One pass over the draws weighs up to so many nodes in two vectors of floats, or more in three.</summary>
    public const int NarrowPass = 16;

    // Exact sums skip the points that a resample lacks, but cost more to set up.
    private const double LargestShareOfPoints = 0.75;

    private const int WidePass = 24;

    // Each pass has [row][node] for its first sixteen nodes, and then for the rest.
    // Single precision errs a hundred times less than the tolerance, and stays in the first-level cache.
    private readonly AlignedBuffer basis;
    private readonly int rows;

    private Compression(RefitProblem problem, NodeSet[] sets, IReadOnlyList<double[]> trials)
    {
        (NodeCount, rows) = (sets.Sum(set => set.Nodes.Count), problem.Data.Rows.Length);
        PaddedNodeCount = (NodeCount + NodesPerPass - 1) / NodesPerPass * NodesPerPass;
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

    private int NodesPerPass => NodeCount <= NarrowPass ? NarrowPass : WidePass;

    /// <summary>How many weights <see cref="Weigh"/> writes.</summary>
    public int PaddedNodeCount { get; }

    /// <summary>The largest size of the probes at which a refit is trusted.</summary>
    public double ProbeLimit { get; }

    private bool CoversAny { get; }

    /// <summary>Null where exact sums are as cheap, or no few nodes are accurate enough.</summary>
    /// <param name="axes">Time scales that are known to suit, by kind of term.</param>
    public static Compression? TryCreate(RefitProblem problem, IReadOnlyList<double[]> trials, TimeAxis?[]? axes = null)
    {
        var groups = problem.Terms.Groups;
        var sets = Array.ConvertAll(groups, group => NodeSet.Choose(problem, group, trials, Tolerance / groups.Length, axes?[(int)group.Kind]));
        var worthwhile = sets.Sum(set => set.Nodes.Count) <= Math.Min(LargestShareOfPoints * problem.Terms.PointCount, 128);
        return worthwhile && new Compression(problem, sets, trials) is { CoversAny: true } compression ? compression : null;
    }

    /// <summary>Draws a resample, and writes the nodes' weights for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(CaseDraws draws, int index, double* weights)
    {
        for (int node = 0, end = PaddedNodeCount; node < end; node += Vector256<double>.Count)
        {
            Vector256<double>.Zero.Store(weights + node);
        }

        if (NodeCount <= NarrowPass)
        {
            draws.DrawUnits(index, new NodeSums<Narrow>((float*)basis.Pointer, rows, weights));
            return;
        }

        for (var node = 0; node < NodeCount; node += WidePass)
        {
            draws.DrawUnits(index, new NodeSums<Wide>((float*)basis.Pointer + ((nint)node * rows), rows, weights + node));
        }
    }

    private void FillBasis(
        NodeSet set, ReadOnlySpan<Observation> data, int[] pointOfRow, int firstPoint, int points, int firstNode)
    {
        for (var node = 0; node < set.Nodes.Count; node++)
        {
            var (pass, column) = Math.DivRem(firstNode + node, NodesPerPass);
            var (start, stride) = column < NarrowPass ? (column, NarrowPass) : (((nint)rows * NarrowPass) + column - NarrowPass, WidePass - NarrowPass);
            var table = (float*)basis.Pointer + ((nint)pass * rows * NodesPerPass) + start;
            for (var row = 0; row < rows; row++)
            {
                if (pointOfRow[row] - firstPoint is var point && point >= 0 && point < points)
                {
                    var share = set.Rule is { } rule ? rule.Basis[node][point] : point == node ? 1 : 0;
                    table[(nint)row * stride] = (float)(share * data[row].Weight);
                }
            }
        }
    }

    private struct Narrow;

    private struct Wide;

    /// <summary>Sums rows of the basis in single precision, and each run of them in double.</summary>
    /// <typeparam name="TPass">Narrow or wide, so that each gets a loop of its own.</typeparam>
    private struct NodeSums<TPass>(float* table, int rows, double* weights) : IRowSums
        where TPass : struct
    {
        private readonly float* rest = table + ((nint)rows * NarrowPass);
        private Vector256<float> even0, even1, even2, odd0, odd1, odd2;

        // Where the processor has them, these stand for the first two of each.
        private Vector512<float> even01, odd01;

        private static bool IsWide => typeof(TPass) == typeof(Wide);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddEven(nint place) => Add(place, ref even01, ref even0, ref even1, ref even2);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddOdd(nint place) => Add(place, ref odd01, ref odd0, ref odd1, ref odd2);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void EndRun()
        {
            Flush(Machine.Has512Bits ? (even01 + odd01).GetLower() : even0 + odd0, weights);
            Flush(Machine.Has512Bits ? (even01 + odd01).GetUpper() : even1 + odd1, weights + 8);
            if (IsWide)
            {
                Flush(even2 + odd2, weights + 16);
            }

            even0 = even1 = even2 = odd0 = odd1 = odd2 = default;
            even01 = odd01 = default;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Flush(Vector256<float> sums, double* totals)
        {
            (Vector256.Load(totals) + Vector256.WidenLower(sums)).Store(totals);
            (Vector256.Load(totals + 4) + Vector256.WidenUpper(sums)).Store(totals + 4);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Add(
            nint place, ref Vector512<float> both, ref Vector256<float> first, ref Vector256<float> second, ref Vector256<float> third)
        {
            var entries = (float*)((byte*)table + (place * (NarrowPass * sizeof(float) / CaseDraws.RowSpacing)));
            if (Machine.Has512Bits)
            {
                both += Vector512.Load(entries);
            }
            else
            {
                first += Vector256.Load(entries);
                second += Vector256.Load(entries + 8);
            }

            if (IsWide)
            {
                third += Vector256.Load((float*)((byte*)rest + (place * ((WidePass - NarrowPass) * sizeof(float) / CaseDraws.RowSpacing))));
            }
        }
    }
}

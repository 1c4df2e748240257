using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Every seed's terms at every point, tabulated once. Scoring all seeds for a resample is then one small matrix-vector product.</summary>
internal sealed unsafe class SeedTable
{
    private const int RowsPerPass = 8;
    private const int PassLength = RowsPerPass * Seeds.Columns;

    // Stands for a term that is not finite: it ranks last, yet vanishes with a weight of zero.
    private const double Hopeless = -1e20;

    // [pass][point][seed], less the baseline, so that single precision is ample.
    private readonly AlignedBuffer table;
    private readonly double[] baseline;
    private readonly int passes;

    public SeedTable(RefitProblem problem, IReadOnlyList<TermPoints> groups, Seeds seeds)
    {
        double[] TermsAt(ReadOnlySpan<double> point)
        {
            var (terms, first) = (new double[groups.Sum(group => group.Count)], 0);
            foreach (var group in groups)
            {
                problem.Tabulate(group, point, terms.AsSpan(first, group.Count));
                first += group.Count;
            }

            return terms;
        }

        (Seeds, baseline, passes) = (seeds, TermsAt(problem.Estimate), (seeds.Rows + RowsPerPass - 1) / RowsPerPass);
        table = new AlignedBuffer(passes * baseline.Length * PassLength / 2);
        for (var seed = 0; seed < passes * PassLength; seed++)
        {
            var terms = seed < seeds.Count ? TermsAt(seeds[seed]) : null;
            var (pass, place) = Math.DivRem(seed, PassLength);
            for (var point = 0; point < baseline.Length; point++)
            {
                var gain = terms?[point] - baseline[point] ?? Hopeless;
                ((float*)table.Pointer)[(((pass * baseline.Length) + point) * PassLength) + place] = (float)(Math.Abs(gain) < -Hopeless ? gain : Hopeless);
            }
        }
    }

    public Seeds Seeds { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Shortlist Score(double* weights)
    {
        var (best, entries, total) = (Shortlist.Nothing, (nint)table.Pointer, 0.0);
        for (var point = 0; point < baseline.Length; point++)
        {
            total += weights[point] * baseline[point];
        }

        for (var row = 0; row < passes * RowsPerPass; row += RowsPerPass)
        {
            Vector256<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
            for (var point = 0; point < baseline.Length; point++, entries += PassLength * sizeof(float))
            {
                var weight = Vector256.Create((float)weights[point]);
                var next = (Vector256<float>*)entries;
                (s0, s1) = (Vector256.FusedMultiplyAdd(weight, next[0], s0), Vector256.FusedMultiplyAdd(weight, next[1], s1));
                (s2, s3) = (Vector256.FusedMultiplyAdd(weight, next[2], s2), Vector256.FusedMultiplyAdd(weight, next[3], s3));
                (s4, s5) = (Vector256.FusedMultiplyAdd(weight, next[4], s4), Vector256.FusedMultiplyAdd(weight, next[5], s5));
                (s6, s7) = (Vector256.FusedMultiplyAdd(weight, next[6], s6), Vector256.FusedMultiplyAdd(weight, next[7], s7));
            }

            best = Vector256.MaxNative(best, Vector256.MaxNative(Higher(s0, s1, row), Higher(s2, s3, row + 2)));
            best = Vector256.MaxNative(best, Vector256.MaxNative(Higher(s4, s5, row + 4), Higher(s6, s7, row + 6)));
        }

        return new Shortlist(best, total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Higher(Vector256<float> first, Vector256<float> second, int row) =>
        Vector256.MaxNative(Shortlist.Tagged(first, row), Shortlist.Tagged(second, row + 1));
}

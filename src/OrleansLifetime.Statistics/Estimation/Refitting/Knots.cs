using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// Fixed times at which the seeds are tabulated once for all simulated samples. Between two knots a term is taken for a
/// parabola in Bernstein's form, whose weights are positive: a seed that is hopeless far out is not marked down for a
/// sample that has no point there. This is good enough to rank seeds, and serves for nothing else.
/// </summary>
internal sealed class Knots
{
    private const int MostSpans = 16;

    // The cap on how far a parabola's control value may stand above the term, which matters where the term plunges.
    private const double LargestOvershoot = 1;

    // The spans between each kind's knots, and the number of its first point.
    private readonly (Bins? Spans, int First)[] ofKind = new (Bins?, int)[TermKernels.Kinds];

    /// <param name="pilots">Samples like those to come.</param>
    public Knots(SampleBatch pilots)
    {
        Groups = new TermPoints[pilots.Groups.Count];
        foreach (var (i, pooled) in pilots.Groups.Index())
        {
            var (times, ends) = (pooled.AllTimes.ToArray(), pooled.Kind.HasTwoTimes() ? pooled.AllEnds.ToArray() : null);
            Array.Sort(times, ends);
            var spans = new Bins(times, MostSpans);
            var points = (2 * spans.Count) + 1;
            IEnumerable<double> WithMiddles(double[] values) =>
                Enumerable.Range(0, points).Select(point => (values[spans.Ranks[point / 2]] / 2) + (values[spans.Ranks[(point + 1) / 2]] / 2));

            Groups[i] = new TermPoints(pooled.Kind, pooled.Kernels, [.. WithMiddles(times), .. ends is null ? [] : WithMiddles(ends)], new double[points]);
            ofKind[(int)pooled.Kind] = (spans, Count);
            Count += points;
        }
    }

    /// <summary>For each kind, the knots with the middle of each span between them.</summary>
    public TermPoints[] Groups { get; }

    public int Count { get; }

    /// <summary>Turns the terms at the middles into control values. They are laid out [point][lane].</summary>
    public void ToControlValues(Span<double> terms, int lanes)
    {
        foreach (var group in Groups)
        {
            for (var middle = 1; middle < group.Count; middle += 2)
            {
                for (var at = middle * lanes; at < (middle + 1) * lanes; at++)
                {
                    var (before, after) = (terms[at - lanes], terms[at + lanes]);
                    var highest = Math.Max(terms[at], Math.Max(before, after));
                    terms[at] = Math.Min((2 * terms[at]) - ((before + after) / 2), highest + LargestOvershoot);
                }
            }

            terms = terms[(group.Count * lanes)..];
        }
    }

    /// <summary>A time beyond the knots counts as the last of them, and a kind that no pilot had counts for nothing.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(SampleBatch batch, int sample, Span<double> result)
    {
        result.Clear();
        Span<Vector256<double>> moments = stackalloc Vector256<double>[MostSpans];
        foreach (var group in batch.Groups)
        {
            var (spans, first) = ofKind[(int)group.Kind];
            spans?.Moments(group.Times(sample), group.Weights(sample), clamps: true, moments);
            for (var span = 0; span < spans?.Count; span++)
            {
                // The sums of (1 − t)², 2t(1 − t) and t².
                var (total, linear, square) = (moments[span][0], moments[span][1], moments[span][2]);
                result[first + (2 * span)] += double.MaxNative(total - (2 * linear) + square, 0);
                result[first + (2 * span) + 1] = 2 * (linear - square);
                result[first + (2 * span) + 2] = square;
            }
        }
    }
}

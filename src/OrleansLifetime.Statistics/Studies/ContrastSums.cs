using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Summaries;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>
/// The sums that compare estimators on the same samples. Their errors are strongly correlated, so the Monte Carlo error
/// of a difference comes from the differences themselves (Morris, White and Crowther 2019, section 5.4).
/// </summary>
internal sealed class ContrastSums(int estimators, int targets)
{
    private readonly Contrast[] contrasts = new Contrast[targets * Triangle.Size(estimators)];

    private Span<byte> Bytes => MemoryMarshal.AsBytes(contrasts.AsSpan());

    /// <param name="units">Those in which each target's errors are summed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReplicaResult result, double[] truths, double[] units)
    {
        Span<double> errors = stackalloc double[estimators];
        for (var t = 0; t < targets; t++)
        {
            var (count, allFitted) = (0, true);
            for (var arm = result; arm is not null; arm = arm.Next, count++)
            {
                errors[count] = arm.Failed ? double.NaN : (arm.Targets[t].Estimate - truths[t]) / units[t];
                Of(t, count, count).Sums.Add(Math.Abs(errors[count]));
                allFitted &= !double.IsNaN(errors[count]);
            }

            // Otherwise an estimator would gain by failing on the hard samples.
            for (var first = 0; first < count && allFitted; first++)
            {
                var d = errors[first];
                for (var second = 0; second <= first; second++)
                {
                    ref var contrast = ref Of(t, first, second);
                    var e = second < first ? errors[second] : 0;
                    contrast.Differences.Add(d - e);
                    contrast.Sums.Add(second < first ? d + e : double.NaN);
                    contrast.Squares.Add((d * d) - (e * e));
                    contrast.Sizes.Add(Math.Abs(d) - Math.Abs(e));
                }
            }
        }
    }

    public ref Contrast Of(int target, int first, int second) => ref contrasts[(target * Triangle.Size(estimators)) + Triangle.Index(first, second)];

    /// <summary>The mean of |estimate − truth| / |truth|, for a truth in the unit of the sums.</summary>
    public double? MeanRelativeError(int estimator, int target, double truth) => CellFold.Finite(Of(target, estimator, estimator).Sums.Mean / Math.Abs(truth));

    public void Append(ContrastSums later)
    {
        for (var i = 0; i < contrasts.Length; i++)
        {
            contrasts[i].Differences.Append(later.contrasts[i].Differences);
            contrasts[i].Sums.Append(later.contrasts[i].Sums);
            contrasts[i].Squares.Append(later.contrasts[i].Squares);
            contrasts[i].Sizes.Append(later.contrasts[i].Sizes);
        }
    }

    /// <inheritdoc cref="CellSums.Write"/>
    public void Write(BinaryWriter writer) => writer.Write(Bytes);

    public void Read(BinaryReader reader) => reader.ReadExactly(Bytes);

    /// <summary>
    /// Of two errors d and e, in the replicas that every estimator fitted: d − e, d + e, d² − e² and |d| − |e|. An estimator
    /// paired with itself has e = 0, and in place of the sum its |d| in all the replicas that it fitted.
    /// </summary>
    internal struct Contrast
    {
        public RunningMean Differences, Sums, Squares, Sizes;
    }
}

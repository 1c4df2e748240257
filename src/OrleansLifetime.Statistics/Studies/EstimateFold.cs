using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Summaries;
using OrleansLifetime.Statistics.Analysis;
using static OrleansLifetime.Statistics.Studies.CellFold;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>The sums that summarise one target's estimates. A truth is NaN where there is none.</summary>
internal struct EstimateFold
{
    private RunningMean finite;
    private RunningMean squaredErrors;
    private RunningMean waldErrors;
    private RunningMean bootstrapErrors;
    private int infinite;
    private int ranOff;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(TargetResult result, double truth)
    {
        infinite += double.IsInfinity(result.Estimate) ? 1 : 0;
        ranOff += result.RunsOff || double.IsInfinity(result.Estimate) ? 1 : 0;
        finite.Add(result.Estimate);
        squaredErrors.Add((result.Estimate - truth) * (result.Estimate - truth));
        waldErrors.Add(result.WaldSe);
        bootstrapErrors.Add(result.BootstrapSe);
    }

    public void Append(in EstimateFold later)
    {
        infinite += later.infinite;
        ranOff += later.ranOff;
        finite.Append(later.finite);
        squaredErrors.Append(later.squaredErrors);
        waldErrors.Append(later.waldErrors);
        bootstrapErrors.Append(later.bootstrapErrors);
    }

    /// <param name="assumesNormal">Whether the error of the sd is that of normal estimates, and not from the fourth moment.</param>
    public readonly EstimateSummary Summarise(string target, double truth, Quartiles quartiles, bool assumesNormal)
    {
        // One infinite estimate leaves no finite moment, and those of the others would be far too small.
        var estimates = infinite == 0 ? finite : default;
        var (count, bias) = (finite.Count + infinite, estimates.Mean - truth);

        // So does one square that overflows.
        var rmse = squaredErrors.Count == count ? Math.Sqrt(squaredErrors.Mean) : double.NaN;
        var sdSe = assumesNormal ? estimates.Sd / Math.Sqrt(2.0 * (count - 1)) : estimates.SdSe;
        return new EstimateSummary
        {
            Target = target,
            Truth = Finite(truth),
            Count = count,
            RanOff = ranOff,
            Infinite = infinite,
            Median = Finite(quartiles.Median),
            MedianBias = Finite(quartiles.Median - truth),
            MedianBiasSe = Finite(quartiles.MedianSe),
            Iqr = Finite(quartiles.Range),
            Mean = Finite(estimates.Mean),
            Bias = Finite(bias),
            BiasSe = Finite(estimates.MeanSe),
            RelativeBias = Finite(bias / truth),
            RelativeBiasSe = Finite(estimates.MeanSe / Math.Abs(truth)),
            Sd = Finite(estimates.Sd),
            SdSe = Finite(sdSe),
            Cv = Finite(estimates.Sd / Math.Abs(truth)),
            CvSe = Finite(sdSe / Math.Abs(truth)),
            Rmse = Finite(rmse),

            // The spread of the squared errors is their fourth moment.
            RmseSe = Finite(squaredErrors.MeanSe / (2 * rmse)),
            WaldError = Summarise(waldErrors),
            BootstrapError = Summarise(bootstrapErrors),
        };
    }

    private static MeanSummary Summarise(RunningMean errors) => new(errors.Count, Finite(errors.Mean), Finite(errors.MeanSe));
}

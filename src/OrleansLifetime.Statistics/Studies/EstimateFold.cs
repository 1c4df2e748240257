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

    /// <param name="unit">A power of two in which the values are summed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(TargetResult result, double truth, double unit)
    {
        var (estimate, error) = (result.Estimate / unit, (result.Estimate - truth) / unit);
        infinite += double.IsInfinity(estimate) ? 1 : 0;
        ranOff += result.RunsOff || double.IsInfinity(estimate) ? 1 : 0;
        finite.Add(estimate);
        squaredErrors.Add(error * error);
        waldErrors.Add(result.WaldSe / unit);
        bootstrapErrors.Add(result.BootstrapSe / unit);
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
    public readonly EstimateSummary Summarise(string target, double truth, double unit, Quartiles quartiles, bool assumesNormal)
    {
        // One infinite estimate leaves no finite moment, and those of the others would be far too small.
        var estimates = infinite == 0 ? finite : default;
        var (mean, meanSe, sd) = (unit * estimates.Mean, unit * estimates.MeanSe, unit * estimates.Sd);
        var (count, bias) = (finite.Count + infinite, mean - truth);

        // So does one square that overflows.
        var rmse = squaredErrors.Count == count ? Math.Sqrt(squaredErrors.Mean) : double.NaN;
        var sdSe = assumesNormal ? sd / Math.Sqrt(2.0 * (count - 1)) : unit * estimates.SdSe;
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
            Mean = Finite(mean),
            Bias = Finite(bias),
            BiasSe = Finite(meanSe),
            RelativeBias = Finite(bias / truth),
            RelativeBiasSe = Finite(meanSe / Math.Abs(truth)),
            Sd = Finite(sd),
            SdSe = Finite(sdSe),
            Cv = Finite(sd / Math.Abs(truth)),
            CvSe = Finite(sdSe / Math.Abs(truth)),
            Rmse = Finite(unit * rmse),

            // The spread of the squared errors is their fourth moment.
            RmseSe = Finite(unit * (squaredErrors.MeanSe / (2 * rmse))),
            WaldError = Summarise(waldErrors, unit),
            BootstrapError = Summarise(bootstrapErrors, unit),
        };
    }

    private static MeanSummary Summarise(RunningMean errors, double unit) => new(errors.Count, Finite(unit * errors.Mean), Finite(unit * errors.MeanSe));
}

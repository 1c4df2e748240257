using OrleansLifetime.Numerics.Summaries;
using OrleansLifetime.Statistics.Analysis;
using static OrleansLifetime.Statistics.Studies.CellFold;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Summarises one target's estimates. <paramref name="truth"/> is NaN where there is none.</summary>
/// <param name="assumesNormal">Whether the error of the sd is that of normal estimates, and not from the fourth moment.</param>
internal sealed class EstimateFold(string target, double truth, bool medians, bool assumesNormal)
{
    // The quartiles are those of a cell's first million estimates, so that memory does not grow with a longer study.
    private const int MostKept = 1_000_000;

    private readonly List<double>? kept = medians ? [] : null;
    private RunningMean finite;
    private RunningMean squaredErrors;
    private RunningMean waldErrors;
    private RunningMean bootstrapErrors;
    private int infinite;
    private int ranOff;

    public void Add(TargetResult result)
    {
        infinite += double.IsInfinity(result.Estimate) ? 1 : 0;
        ranOff += result.RunsOff || double.IsInfinity(result.Estimate) ? 1 : 0;
        finite.Add(result.Estimate);
        squaredErrors.Add((result.Estimate - truth) * (result.Estimate - truth));
        waldErrors.Add(result.WaldSe);
        bootstrapErrors.Add(result.BootstrapSe);
        if (kept is { Count: < MostKept } && !double.IsNaN(result.Estimate))
        {
            kept.Add(result.Estimate);
        }
    }

    public EstimateSummary Summarise()
    {
        // One infinite estimate leaves no finite moment, and those of the others would be far too small.
        var estimates = infinite == 0 ? finite : default;
        var (count, bias, quartiles) = (finite.Count + infinite, estimates.Mean - truth, Quartiles.Of(kept));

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

using static OrleansLifetime.Statistics.Studies.CellFold;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Summarises one target's estimates. <paramref name="truth"/> is NaN where there is none.</summary>
internal sealed class EstimateFold(string target, double truth)
{
    private RunningMean estimates;
    private RunningMean squaredErrors;
    private RunningMean waldErrors;
    private RunningMean bootstrapErrors;

    public void Add(TargetResult result)
    {
        estimates.Add(result.Estimate);
        squaredErrors.Add((result.Estimate - truth) * (result.Estimate - truth));
        waldErrors.Add(result.WaldSe);
        bootstrapErrors.Add(result.BootstrapSe);
    }

    public EstimateSummary Summarise()
    {
        var bias = estimates.Mean - truth;
        var sdSe = estimates.Sd / Math.Sqrt(2.0 * (estimates.Count - 1));

        // A square that overflowed was left out, and the mean of the others would be far too small.
        var rmse = squaredErrors.Count == estimates.Count ? Math.Sqrt(squaredErrors.Mean) : double.NaN;
        return new EstimateSummary
        {
            Target = target,
            Truth = Finite(truth),
            Count = estimates.Count,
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
            RmseSe = Finite(squaredErrors.MeanSe / (2 * rmse)),
            WaldError = Summarise(waldErrors),
            BootstrapError = Summarise(bootstrapErrors),
        };
    }

    private static MeanSummary Summarise(RunningMean errors) => new(errors.Count, Finite(errors.Mean), Finite(errors.MeanSe));
}

using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Special;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>Pointwise limits for the share failed, by the delta method on ln(−ln S) (Meeker and Escobar 1998, section 8.4).</summary>
internal static class FailureBand
{
    private const int Points = 160;
    private const double StepInErrors = 1e-4;

    /// <summary>
    /// Evenly in log time, to a little beyond the data, for units that fail within the data's window. Null without
    /// standard errors.
    /// </summary>
    public static (double Time, double Lower, double Upper)[]? Of(FitResult fit, double level)
    {
        var rows = fit.Data.Rows.ToArray();
        var (first, last) = (rows.Min(row => row.Right), fit.Data.TimeRange().Last);
        if (fit is not { Status: FitStatus.Converged, FreeParameters: > 0, Options.Estimator: Estimator.Mle or Estimator.Mps } || !(first > 0))
        {
            return null;
        }

        var window = Window.Of(fit.Data);
        static double Height(TruncatedLaw law, double time) => Math.Log(-law.Given(law.TailsAt(time)).LogSurvival);
        TruncatedLaw LawAt(double[] parameters) => new(new Distribution(fit.Model, parameters), window);
        var fitted = LawAt(fit.Parameters);

        var z = StandardNormal.Quantile((1 + level) / 2);
        var nudged = Array.ConvertAll(Information.Directions(fit.Peaks[0].Covariance!, fit.FreeParameters), direction =>
            LawAt(fit.Space.ToParameters([.. fit.Point.Zip(direction, (value, along) => value + (StepInErrors * along))])));
        (double, double, double) At(double time)
        {
            var height = Height(fitted, time);
            var half = z * Math.Sqrt(nudged.Sum(law => Math.Pow((Height(law, time) - height) / StepInErrors, 2)));
            return (time, -double.ExpM1(-Math.Exp(height - half)), -double.ExpM1(-Math.Exp(height + half)));
        }

        var span = Math.Log(last / first);
        var margin = 0.25 + (span / 10);
        return [.. Enumerable.Range(0, Points + 1).Select(i => At(first * Math.Exp(((span + (2 * margin)) * i / Points) - margin)))];
    }
}

using OrleansLifetime.Numerics.Special;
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

    /// <summary>Evenly in log time, to a little beyond the data, for units that reach the first entry. Null without standard errors.</summary>
    public static (double Time, double Lower, double Upper)[]? Of(FitResult fit, double level)
    {
        var rows = fit.Data.Rows.ToArray();
        var (first, last) = (rows.Min(row => row.Right), fit.Data.TimeRange().Last);
        if (fit is not { Status: FitStatus.Converged, FreeParameters: > 0, Options.Estimator: not Estimator.Moments } || !(first > 0))
        {
            return null;
        }

        var entry = rows.Min(row => row.Entry);
        double Height(Distribution law, double time) => Math.Log((double.IsFinite(entry) ? law.SurvivalLn(entry) : 0) - law.SurvivalLn(time));

        var (covariance, errors, z) = (fit.Covariance(), fit.StandardErrors(), StandardNormal.Quantile((1 + level) / 2));
        int[] free = [.. Enumerable.Range(0, errors.Length).Where(i => errors[i] > 0)];
        var steps = Array.ConvertAll(free, i => StepInErrors * (fit.Parameters[i] == 0 ? errors[i] : Math.Min(errors[i], Math.Abs(fit.Parameters[i]))));
        Distribution[] nudged = [.. free.Zip(steps, (i, step) => new Distribution(fit.Model, [.. fit.Parameters.Select((value, j) => j == i ? value + step : value)]))];
        (double, double, double) At(double time)
        {
            var height = Height(fit.Distribution, time);
            var slopes = nudged.Zip(steps, (law, step) => (Height(law, time) - height) / step).ToArray();
            var half = z * Math.Sqrt(slopes.Select((slope, i) => slope * covariance[i].Zip(slopes, (a, b) => a * b).Sum()).Sum());
            return (time, -double.ExpM1(-Math.Exp(height - half)), -double.ExpM1(-Math.Exp(height + half)));
        }

        var span = Math.Log(last / first);
        var margin = 0.25 + (span / 10);
        return [.. Enumerable.Range(0, Points + 1).Select(i => At(first * Math.Exp(((span + (2 * margin)) * i / Points) - margin)))];
    }
}

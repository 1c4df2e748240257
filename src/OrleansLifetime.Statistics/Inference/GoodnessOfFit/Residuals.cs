using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>
/// Each time of a regression's data as its own law's cumulative hazard (Cox and Snell 1968). If the model is right, these
/// are a sample of the exponential law with rate 1, censored and truncated as the times were.
/// </summary>
internal static class Residuals
{
    public static Distribution Law { get; } = new(ModelCatalogue.BuiltIn.Resolve("exponential"), [1]);

    public static LifetimeData Of(Distribution fitted, LifetimeData data)
    {
        var (rows, units) = (data.Rows.ToArray(), new UnitLaws(data.Covariates!, data.Settings()));
        double[] Hazards(Func<Observation, double> timeOf)
        {
            var times = Array.ConvertAll(rows, row => timeOf(row));
            if (!Array.Exists(times, double.IsFinite))
            {
                return times;
            }

            double[] logs = [.. times];
            units.Evaluate(ModelFunction.LogSurvival, fitted, logs);
            return [.. times.Zip(logs, (time, log) => double.IsFinite(time) ? Math.Max(-log, double.Epsilon) : time)];
        }

        var (left, right, entry, seenBy) = (Hazards(row => row.Left), Hazards(row => row.Right), Hazards(row => row.Entry), Hazards(row => row.SeenBy));

        // Rounding must not put a failure at its entry.
        return new([.. rows.Select((row, i) => new Observation(
            left[i], Math.Max(left[i], right[i]), row.Count, Math.Min(entry[i], Math.BitDecrement(right[i])), row.Weight, Math.Max(seenBy[i], right[i])))]);
    }
}

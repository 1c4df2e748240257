using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models.Properties;

/// <summary>The limits of a density or hazard at the two ends of the support: 0, a number, infinity, or NaN where the formula gives out too early to tell.</summary>
internal sealed record EndLimits(double Lower, double Upper)
{
    public static EndLimits Of(Distribution law, ModelFunction function)
    {
        var start = SupportAxis.PositionOf(law.Model.Support, law.Median);
        return new(Limit(law, function, start, -1), Limit(law, function, start, 1));
    }

    /// <summary>Follows the logarithm outwards for as long as it can be trusted, and sees whether it settles.</summary>
    private static double Limit(Distribution law, ModelFunction function, double start, int direction)
    {
        IEnumerable<(double Log, double Noise)> LogsAt(IEnumerable<double> distances) =>
            Shapes.TrustedLogs(law, function, [.. distances.Select(distance => SupportAxis.TimeAt(law.Model.Support, start + (direction * distance)))]);

        var distances = new List<double>();
        for (var distance = 1e-9; Math.Abs(start + (direction * distance)) < 700; distance *= 1.05)
        {
            distances.Add(distance);
        }

        var trusted = LogsAt(distances).TakeWhile(value => value.Noise < 1e-7).Count();
        if (trusted == 0)
        {
            return double.NaN;
        }

        // Steps that shrink fast are a geometric approach to a finite limit, which Aitken's formula completes.
        var logs = LogsAt(((double[])[0.5, 0.75, 1]).Select(share => share * distances[trusted - 1])).Select(value => value.Log).ToList();
        var (before, step) = (logs[1] - logs[0], logs[2] - logs[1]);
        return Math.Abs(step) < 1e-7 ? Portable.Exp(logs[2])
            : Math.Abs(step) < 0.45 * Math.Abs(before) ? Portable.Exp(logs[2] + (step * step / (before - step)))
            : step > 0 ? double.PositiveInfinity : 0;
    }
}

using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models.Properties;

/// <summary>The limits of a density or hazard at the two ends of the support: 0, a number, infinity, or NaN where the formula gives out too early to tell.</summary>
internal sealed record EndLimits(double Lower, double Upper)
{
    private const double LastPosition = 700;

    private const int LastSteps = 20;

    // Nearer than this share to an end other than zero, the distance from it is mostly rounding.
    private const double NearestShare = 1e-12;

    public static EndLimits Of(Distribution law, ModelFunction function) => new(At(law, function, -1), At(law, function, 1));

    /// <summary>Follows the logarithm outwards for as long as it can be trusted, and sees whether it settles.</summary>
    public static double At(Distribution law, ModelFunction function, int direction)
    {
        var (timeAt, furthest) = Approach(law, direction);
        IEnumerable<(double Log, double Noise)> LogsAt(IEnumerable<double> distances) => Shapes.TrustedLogs(law, function, [.. distances.Select(timeAt)]);

        var distances = new List<double>();
        for (var distance = 1e-9; distance < furthest; distance *= 1.05)
        {
            distances.Add(distance);
        }

        var trusted = LogsAt(distances).TakeWhile(value => value.Noise < 1e-7).Count();
        if (trusted == 0 || Swings([.. LogsAt(distances.Take(trusted).TakeLast(LastSteps)).Select(value => value.Log)]))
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

    /// <summary>A function that keeps turning, as a seasonal hazard does, has no limit.</summary>
    private static bool Swings(double[] logs)
    {
        const double ClearStep = 1e-3;
        const int MostTurns = 3;
        var rises = logs.Zip(logs.Skip(1), (before, after) => after - before).Where(step => Math.Abs(step) > ClearStep).Select(step => step > 0).ToList();
        return rises.Zip(rises.Skip(1)).Count(pair => pair.First != pair.Second) > MostTurns;
    }

    /// <summary>The time at each distance from the median, on a logarithmic scale, and how far that can go.</summary>
    private static (Func<double, double> TimeAt, double Furthest) Approach(Distribution law, int direction)
    {
        var (support, end) = (law.Model.Support, direction < 0 ? law.Minimum : law.Maximum);
        var median = law.QuantileOfFailures(0.5);
        if (double.IsFinite(SupportAxis.PositionOf(support, end)))
        {
            var furthest = Math.Min(LastPosition, Portable.Log(Math.Abs((median - end) / end) / NearestShare));
            return (distance => end + ((median - end) * Portable.Exp(-distance)), furthest);
        }

        var start = SupportAxis.PositionOf(support, median);
        var room = Math.Abs(start) < LastPosition ? LastPosition - (direction * start) : 0;
        return (distance => SupportAxis.TimeAt(support, start + (direction * distance)), room);
    }
}

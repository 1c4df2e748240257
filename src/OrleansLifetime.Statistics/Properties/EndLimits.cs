using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Properties;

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
        var times = new List<double>();
        for (var distance = 1e-3; Math.Abs(start + (direction * distance)) < 700; distance += Math.Min(0.25 * distance, 20))
        {
            times.Add(SupportAxis.TimeAt(law.Model.Support, start + (direction * distance)));
        }

        var logs = Shapes.TrustedLogs(law, function, [.. times]).TakeWhile(value => double.IsFinite(value.Log) && value.Noise < 1e-7).Select(value => value.Log).ToList();
        if (logs is not [.., var third, var second, var last])
        {
            return double.NaN;
        }

        // Steps that shrink fast are a geometric approach to a finite limit, which Aitken's formula completes.
        var (before, step) = (second - third, last - second);
        return Math.Abs(step) < 1e-7 ? Portable.Exp(last)
            : Math.Abs(step) < 0.8 * Math.Abs(before) && Math.Abs(step) < 1e-2 ? Portable.Exp(last + (step * step / (before - step)))
            : step > 0 ? double.PositiveInfinity : 0;
    }
}

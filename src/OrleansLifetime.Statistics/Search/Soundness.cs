using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Guards against rounding error posing as likelihood. At parameters such as 1e-16 and 1e300 a formula can lose all its digits,
/// and a search is drawn to wherever the error is favourable. There the density is no longer the slope of the cdf.
/// </summary>
internal static class Soundness
{
    private const double Moderate = 10;
    private const int MostProbes = 32;
    private const double Tolerance = 1e-3;

    /// <summary>Whether doubles hold the parameters, and the law that they give is a distribution.</summary>
    public static bool Holds(Landscape landscape, double[] point) => !landscape.Space.NearsOverflow(point) && !IsBroken(landscape, point);

    /// <summary>A short difference suits a steep law, and a longer one a cdf with few digits; either may vouch for the density.</summary>
    public static bool IsBroken(Landscape landscape, double[] point) => landscape.Space.Overflows(point)
        || (landscape.Remoteness(point) > Moderate && landscape.Surface.Groups.MaxBy(group => group.Count) is { } group
            && !IsSlopeOfCdf(landscape.Space, point, group.Times, 1e-5) && !IsSlopeOfCdf(landscape.Space, point, group.Times, 2e-3));

    private static bool IsSlopeOfCdf(ParameterSpace space, double[] point, double[] observed, double relativeStep)
    {
        var probes = Math.Min(MostProbes, observed.Length);
        var (times, steps) = (new double[3 * probes], new double[probes]);
        var span = observed[^1] > observed[0] ? observed[^1] - observed[0] : Portable.Exp(space.Scale.LogUnit);
        for (var i = 0; i < probes; i++)
        {
            var time = observed[(int)(i * (observed.Length - 1L) / Math.Max(1, probes - 1))];
            steps[i] = relativeStep * Math.Min(span, time - space.Law.Start);
            (times[3 * i], times[(3 * i) + 1], times[(3 * i) + 2]) = (time - steps[i], time, time + steps[i]);
        }

        var logs = new double[3 * times.Length];
        space.Model.Evaluator.Tails(space.ToParameters(point), times, logs);

        // Two probes may sit on edges or spikes, where differences fail.
        return Enumerable.Range(0, probes).Count(i =>
        {
            var (cdf, survival, density) = ((3 * i) + 1, (3 * i) + 1 + times.Length, (3 * i) + 1 + (2 * times.Length));
            var tail = logs[cdf] < logs[survival] ? cdf : survival;
            var slope = logs[tail] + Portable.Log(Math.Abs(logs[tail + 1] - logs[tail - 1]) / (2 * steps[i]));
            return Math.Abs(slope - logs[density]) < Tolerance && Math.Abs(Portable.Exp(logs[cdf]) + Portable.Exp(logs[survival]) - 1) < Tolerance;
        }) >= probes - 2;
    }
}

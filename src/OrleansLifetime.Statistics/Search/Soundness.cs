using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Guards against rounding error posing as likelihood. At parameters such as 1e-16 and 1e300 a formula can lose all its digits,
/// and a search is drawn to wherever the error is favourable. There the density is no longer the slope of the cdf.
/// </summary>
internal static class Soundness
{
    private const int MostProbes = 32;

    // The first and last probes may sit on edges or spikes, where differences fail.
    private const int ProbesExcused = 2;
    private const double RelativeError = 1e-3;

    // A short difference suits a steep law, and a longer one a cdf with few digits. Either may vouch for the density.
    private const double ShortStep = 1e-5;
    private const double LongStep = 2e-3;

    // A regression's times belong to many laws, so its central one is probed at its own quantiles.
    private static readonly double[] LogOddsOfProbes = [-4, -3, -2, -1, -0.3, 0.3, 1, 2, 3, 4];

    /// <summary>Whether doubles hold the parameters, and the law that they give is a distribution.</summary>
    public static bool Holds(Landscape landscape, double[] point) => !landscape.Space.NearsOverflow(point) && !IsBroken(landscape, point);

    public static bool IsBroken(Landscape landscape, double[] point)
    {
        var space = landscape.Space;
        Distribution Law() => new Distribution(space.Model, space.ToParameters(point)).Central;
        if (space.Overflows(point) || (space.Model.IsNumerical && Law() is var whole && !whole.Model.Evaluator.HasUnitMass(whole.Values)))
        {
            return true;
        }

        return space.Remoteness(point) > Tolerances.Moderate
            && landscape.Sample.Groups.MaxBy(group => group.Count) is { } largest
            && Law() is var law
            && (space.Model.Regression is not null ? law.Model.Evaluator.QuantilesOfLogOdds(law.Values, LogOddsOfProbes)
                : largest.Kind == TermKind.Ranked ? largest.Times[..largest.Count] : largest.Times) is var times
            && !IsSlopeOfCdf(space, law, times, ShortStep)
            && !IsSlopeOfCdf(space, law, times, LongStep);
    }

    /// <summary>
    /// About how much higher a finished climb would have got if doubles had no end. On a ridge like −c / z that is
    /// slope × distance, summed over the coordinates that are at their walls. A climb that rounding has stalled still has
    /// slope² / (2 × curvature) to gain in some free coordinate.
    /// </summary>
    /// <param name="held">A coordinate that was not free to move.</param>
    public static double GainBeyondReach(Landscape landscape, double[] point, int? held = null)
    {
        var space = landscape.Space;
        int[] walled = [.. Enumerable.Range(0, space.Dimension).Where(i => i != held && space.IsAtWall(point, i))];
        if (space.NearsOverflow(point) || space.Remoteness(point) <= Tolerances.Moderate)
        {
            return space.NearsOverflow(point) ? double.PositiveInfinity : 0;
        }

        // A ridge is narrow, so its slope is taken on its crest: where one more Newton step would put the other coordinates.
        var (_, gradient, hessian) = landscape.Objective.Shape(point);
        bool[] still = [.. point.Select((_, i) => i == held || walled.Contains(i) || space.IsOnBound(point, i))];
        var step = Information.Times(Information.Inverse(hessian, still, Tolerances.ClimbGain) ?? new double[still.Length * still.Length], gradient);
        double Slope(int i) => gradient[i] + step.Select((along, j) => along * hessian[Triangle.Index(i, j)]).Sum();
        double Stalled(double slope, int i) => still[i] ? 0 : slope * slope / (2 * Math.Max(1, Math.Abs(hessian[Triangle.Index(i, i)])));
        var gain = walled.Sum(i => Math.Abs(Slope(i) * (point[i] - space.Middle[i]))) + gradient.Select(Stalled).Max();
        return double.IsNaN(gain) ? double.PositiveInfinity : gain;
    }

    private static bool IsSlopeOfCdf(ParameterSpace space, Distribution law, double[] observed, double relativeStep)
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
        law.Model.Evaluator.Tails(law.Values, times, logs);
        bool Agrees(int probe)
        {
            var cdf = (3 * probe) + 1;
            var (survival, density) = (cdf + times.Length, cdf + (2 * times.Length));
            var tail = logs[cdf] < logs[survival] ? cdf : survival;
            var logSlope = logs[tail] + Portable.Log(Math.Abs(logs[tail + 1] - logs[tail - 1]) / (2 * steps[probe]));
            var total = Portable.Exp(logs[cdf]) + Portable.Exp(logs[survival]);
            return Math.Abs(logSlope - logs[density]) < RelativeError && Math.Abs(total - 1) < RelativeError;
        }

        return Enumerable.Range(0, probes).Count(Agrees) >= probes - ProbesExcused;
    }
}

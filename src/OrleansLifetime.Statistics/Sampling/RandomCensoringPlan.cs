using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>Each unit has an independent censoring time, whose hazard is <paramref name="hazardRatio"/> times that of <paramref name="censoring"/>.</summary>
internal sealed class RandomCensoringPlan(int units, Distribution censoring, double hazardRatio = 1) : SamplingPlan
{
    public override int Rows => units;

    /// <summary>Koziol and Green's (1976) model, which censors exactly this share of any law on average.</summary>
    public static RandomCensoringPlan WithShare(int units, Distribution lifetimes, double share) => new(units, lifetimes, share / (1 - share));

    protected override void Fill(Span<Observation> rows, Distribution law, ref RandomSource random, Span<double> times, Span<double> spare)
    {
        DrawLogSurvivals(times, ref random);
        ToTimes(times, law);
        DrawLogSurvivals(spare, ref random);
        foreach (ref var logSurvival in spare)
        {
            logSurvival /= hazardRatio;
        }

        ToTimes(spare, censoring);
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = Observe(times[i], spare[i]);
        }
    }
}

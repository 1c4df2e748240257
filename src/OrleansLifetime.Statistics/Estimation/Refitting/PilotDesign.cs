using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>How simulated samples arise, so that pilots can be drawn in the same way.</summary>
/// <param name="Levels">How many levels of resamples follow a sample of the law. Rounds of pilots take the levels in turn.</param>
internal sealed record PilotDesign(SamplingPlan Plan, Distribution Law, int Levels = 0, bool ResamplesCases = false)
{
    /// <summary>What the plan's weights are multiplied by.</summary>
    public double WeightFactor { get; init; } = 1;

    /// <summary>If there are any, the pilots come from these in turn, in place of the law.</summary>
    public IReadOnlyList<Distribution> Laws { get; init; } = [];

    /// <summary>If there is one, the pilots are its case resamples, and the plan gives only their size.</summary>
    public LifetimeData? Sample { get; init; }

    public int LevelOf(int round) => round % (Levels + 1);

    /// <param name="parents">Fitted laws, from which parametric resamples are drawn.</param>
    public LifetimeData[] Draw(int round, RandomKey[] keys, IReadOnlyList<Distribution> parents)
    {
        var level = LevelOf(round);
        return [.. keys.Select((key, i) =>
        {
            var isParametric = level > 0 && !ResamplesCases && parents.Count > 0;
            var law = Laws.Count > 0 ? Laws[((round * keys.Length) + i) % Laws.Count] : Law;
            var sample = Sample is null ? Plan.Draw(isParametric ? parents[i % parents.Count] : law, key) : CasesOf(Sample, key);
            for (var depth = 0; ResamplesCases && depth < level; depth++)
            {
                sample = CasesOf(sample, key.With(depth));
            }

            return WeightFactor == 1 ? sample : sample.WithWeightsTimes(WeightFactor);
        })];
    }

    private static LifetimeData CasesOf(LifetimeData sample, RandomKey key)
    {
        var counts = sample.Counts();
        var draws = sample.CaseDraws();
        draws.Reset(counts, [key]);
        draws.Fill(0, counts);
        return sample.WithCounts(counts);
    }
}

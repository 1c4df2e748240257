using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>
/// Gives weights to the units of a plan that draws them in order of failure. Any unit is as likely as another to be the
/// next to fail or be withdrawn, so the weights fall in a random order.
/// </summary>
internal sealed class ShuffledWeightsPlan(SamplingPlan ordered, LifetimeData data) : SamplingPlan
{
    private readonly double[] weights =
        [.. data.Rows.ToArray().SelectMany(row => Enumerable.Repeat(row.Weight, row.Count))];

    public override int Rows => weights.Length;

    protected override void Fill(
        Span<Observation> rows, Distribution law, ref RandomSource random, Span<double> times, Span<double> spare)
    {
        var drawn = new Observation[ordered.Rows];
        FillBy(ordered, drawn, law, ref random, times, spare);
        weights.CopyTo(spare);
        var unit = 0;
        foreach (var row in drawn)
        {
            for (var last = unit + row.Count; unit < last; unit++)
            {
                var chosen = unit + random.NextIndex(weights.Length - unit);
                rows[unit] = row with { Count = 1, Weight = spare[chosen] };
                spare[chosen] = spare[unit];
            }
        }
    }
}

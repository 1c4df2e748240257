using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>Type I censoring: the test stops at a set time. Without one, every unit is seen to fail.</summary>
internal sealed class FixedEndPlan(int units, double end = double.PositiveInfinity) : SamplingPlan
{
    public override int Rows => units;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Fill(Span<Observation> rows, Distribution law, ref RandomSource random, Span<double> times, Span<double> spare)
    {
        DrawLogSurvivals(times, ref random);
        ToTimes(times, law);
        var limit = end;
        times = times[..rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            var failed = times[i] <= limit;
            rows[i] = new Observation(failed ? times[i] : limit, failed ? times[i] : double.PositiveInfinity);
        }
    }
}

using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>How a life test ends. At most one of its ways is set.</summary>
internal sealed record Ending
{
    public double Time { get; init; } = double.PositiveInfinity;

    /// <summary>So many survivors, chosen at random, leave at each failure.</summary>
    public IReadOnlyList<int>? Withdrawals { get; init; }

    /// <summary>The law of independent censoring times, which may itself depend on the covariates.</summary>
    public Distribution? Law { get; init; }

    /// <summary>What that law's hazard is multiplied by.</summary>
    public double HazardRatio { get; init; } = 1;
}

/// <summary>A life test of units with covariates. Each has a law of its own, so every life is drawn before any is censored.</summary>
internal sealed class RegressionPlan(UnitLaws units, Ending ending) : SamplingPlan
{
    public override int Rows => units.Settings.Count;

    public override Covariates Covariates => units.Table;

    /// <summary>Each unit's; null if all are 1.</summary>
    public double[]? Weights { get; init; }

    /// <summary>For a design whose covariates are drawn anew for each sample.</summary>
    public Func<RandomKey, UnitLaws>? Redraw { get; init; }

    public override SamplingPlan For(RandomKey key) => Redraw is null ? this : new RegressionPlan(Redraw(key.With("covariates")), ending);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Fill(Span<Observation> rows, Distribution law, ref RandomSource random, Span<double> times, Span<double> spare)
    {
        DrawLogSurvivals(times, ref random);
        ToTimes(times, law, units);
        spare.Fill(ending.Time);
        if (ending.Law is { } censoring)
        {
            DrawLogSurvivals(spare, ref random);
            foreach (ref var logSurvival in spare)
            {
                logSurvival /= ending.HazardRatio;
            }

            ToTimes(spare, censoring, units);
        }
        else if (ending.Withdrawals is { } withdrawals)
        {
            Withdraw(withdrawals, times, spare, ref random);
        }

        for (var unit = 0; unit < rows.Length; unit++)
        {
            rows[unit] = Observe(times[unit], spare[unit]) with { Setting = units.Settings[unit], Weight = Weights?[unit] ?? 1 };
        }
    }

    /// <summary>Writes the time at which each unit that does not fail is withdrawn.</summary>
    private static void Withdraw(IReadOnlyList<int> withdrawals, ReadOnlySpan<double> times, Span<double> censoring, ref RandomSource random)
    {
        int[] order = [.. Enumerable.Range(0, times.Length)], running = [.. order], places = [.. order];
        Array.Sort(times.ToArray(), order);
        var left = running.Length;
        void Remove(int unit)
        {
            var last = running[--left];
            (running[places[unit]], places[last]) = (last, places[unit]);
            places[unit] = -1;
        }

        for (int failure = 0, next = 0; failure < withdrawals.Count; failure++)
        {
            while (places[order[next]] < 0)
            {
                next++;
            }

            Remove(order[next]);
            for (var i = 0; i < withdrawals[failure]; i++)
            {
                var unit = running[random.NextIndex(left)];
                censoring[unit] = times[order[next]];
                Remove(unit);
            }
        }
    }
}

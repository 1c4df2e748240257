using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>
/// Puts each unit of a data set on test again with its own weight, truncation, inspections and censoring time: the
/// conditional bootstrap of Davison and Hinkley (1997, section 3.5).
/// </summary>
internal sealed class ObservedPlan : SamplingPlan
{
    private readonly Observation[] observed;
    private readonly CensoringCurve curve;
    private readonly int[] firstCensoring;
    private readonly double? end;
    private readonly double lastTime;
    private readonly UnitLaws? units;

    // Null for current-status data, where each unit was inspected once, at a time of its own.
    private readonly InspectionSchedule? schedule;

    /// <param name="fixedEnd">Whether the scheme is type I.</param>
    /// <param name="whole">The sample of which the data are one cell, if they are.</param>
    /// <exception cref="InputException">The data do not determine the plan.</exception>
    public ObservedPlan(LifetimeData data, bool fixedEnd, LifetimeData? whole = null)
    {
        observed = [.. data.Rows.ToArray().Where(row => row.Count > 0)];
        Rows = observed.Sum(row => row.Count);
        end = fixedEnd ? EndOfTest(observed) : null;
        curve = new CensoringCurve(observed);
        lastTime = data.TimeRange().Last;
        units = data.Covariates is null ? null : new(data.Covariates, [.. observed.SelectMany(row => Enumerable.Repeat(row.Setting, row.Count))]);
        firstCensoring = [.. observed.Select(row => curve.FirstFrom(row.Right))];
        var currentStatus = (whole ?? data).Summarise() is { Failures: 0, IntervalCensored: 0 };
        schedule = currentStatus ? null : new InspectionSchedule(observed);
    }

    public override int Rows { get; }

    public override Covariates? Covariates => units?.Table;

    protected override void Fill(Span<Observation> rows, Distribution law, ref RandomSource random, Span<double> times, Span<double> spare)
    {
        DrawLogSurvivals(times, ref random);
        times.CopyTo(spare);
        var unit = 0;
        Distribution Own() => units?.Of(unit, law) ?? law;
        foreach (var row in observed)
        {
            var logSurvivalAtEntry = row.EntersLate ? Own().SurvivalLn(row.Entry) : 0;
            for (var last = unit + row.Count; unit < last; unit++)
            {
                times[unit] += logSurvivalAtEntry;
            }
        }

        ToTimes(times, law, units);
        unit = 0;
        for (var r = 0; r < observed.Length; r++)
        {
            ref readonly var was = ref observed[r];
            var own = was.IsRightTruncated ? Own() : law;
            var within = was.IsRightTruncated ? new TruncatedLaw(own, new Window(was.Entry, was.SeenBy)) : null;
            for (var last = unit + was.Count; unit < last; unit++)
            {
                var time = within is null ? times[unit] : Held(within.Quantile(-Portable.Expm1(spare[unit])), own);
                var seen = Observe(r, Math.Max(time, Math.BitIncrement(was.Entry)), ref random);

                // A unit that never fails is still running when the test's records end.
                seen = law.Model.IsDefective && seen.Left >= Never ? Observation.RightCensored(lastTime) : seen;
                rows[unit] = new Observation(seen.Left, seen.Right, 1, was.Entry, was.Weight, was.SeenBy) { Setting = was.Setting }.InsideWindow();
            }
        }
    }

    private static double EndOfTest(Observation[] rows)
    {
        double[] ends = [.. rows.Where(row => row.Kind == ObservationKind.RightCensored).Select(row => row.Left).Distinct().Order()];
        var lastFailure = rows.Where(row => row.Kind != ObservationKind.RightCensored).Select(row => row.Right).DefaultIfEmpty(double.NegativeInfinity).Max();
        var why = ends switch
        {
            [] => "no unit is censored, so they do not show when the test would have ended.",
            [var first, var second, ..] => $"units are censored at different times, such as {NumberText.Exact(first)} and {NumberText.Exact(second)}.",
            [var only] when lastFailure > only => $"units are censored at {NumberText.Exact(only)} and one fails later, at {NumberText.Exact(lastFailure)}.",
            _ => null,
        };
        return why is null ? ends[0] : throw ParametricSampler.Undetermined($"type1 censoring ends the test at one time, but {why}", "random");
    }

    private Observation Observe(int row, double time, ref RandomSource random)
    {
        var was = observed[row];
        var censored = was.Kind == ObservationKind.RightCensored;
        if (schedule is null)
        {
            var inspection = censored ? was.Left : was.Right;
            return time <= inspection ? Observation.LeftCensored(inspection) : Observation.RightCensored(inspection);
        }

        // A right-truncated unit is seen to fail, or it would not be in the data.
        var withdrawal = was.IsRightTruncated ? double.PositiveInfinity
            : end ?? (censored ? was.Left : curve.Draw(firstCensoring[row], random.NextUniform()));
        var censoring = Math.Min(withdrawal, schedule.LastInspection);
        return time <= censoring ? schedule.Record(time) : Observation.RightCensored(censoring);
    }
}

using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>The windows within which a failure is seen only to have happened, shared by all the units of a data set.</summary>
internal sealed class InspectionSchedule
{
    private readonly double[] starts;
    private readonly double[] ends;

    /// <exception cref="InputException">The units were not inspected on one schedule.</exception>
    public InspectionSchedule(Observation[] rows)
    {
        var windows = rows.Where(row => row.Kind is ObservationKind.LeftCensored or ObservationKind.IntervalCensored)
            .Select(row => (Start: Math.Max(row.Left, row.Entry), End: row.Right)).Distinct().Order().ToArray();
        double[] seen = [.. rows.SelectMany(row => new[] { row.Left, row.Right }).Where(double.IsFinite).Distinct().Order()];
        foreach (var (start, end) in windows)
        {
            var previous = Array.BinarySearch(seen, end) - 1;
            if (previous >= 0 && seen[previous] > start)
            {
                var when = double.IsFinite(start) ? $"between {NumberText.Exact(start)} and" : "before";
                throw ParametricSampler.Undetermined(
                    $"one unit failed unseen {when} {NumberText.Exact(end)} while another was seen at "
                    + $"{NumberText.Exact(seen[previous])}, so each unit had its own inspections, and the data show only the last two.");
            }
        }

        // With no exact time, every failure waits for an inspection, also in windows where none happened to fall.
        var allInspected = windows.Length > 0 && !rows.Any(row => row.Kind == ObservationKind.Exact);
        ends = allInspected ? seen : [.. windows.Select(window => window.End).Distinct()];
        starts = [.. ends.Select(end => Array.BinarySearch(seen, end) is > 0 and var at ? seen[at - 1] : double.NegativeInfinity)];
        LastInspection = allInspected ? seen[^1] : double.PositiveInfinity;
    }

    /// <summary>After this, no failure can be seen.</summary>
    public double LastInspection { get; }

    /// <summary>How a failure at <paramref name="time"/> would have been recorded.</summary>
    public Observation Record(double time)
    {
        var window = Array.BinarySearch(ends, time) is var found && found >= 0 ? found : ~found;
        return window < ends.Length && time > starts[window] ? new Observation(starts[window], ends[window]) : Observation.Exact(time);
    }
}

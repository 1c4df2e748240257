using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Fitting;

/// <summary>One row of data: units that failed between two times.</summary>
public sealed class LifetimeRow
{
    /// <summary>Equal times are an exact failure, and an unknown end is infinite.</summary>
    public LifetimeRow(double left, double right) => (Left, Right) = (left, right);

    /// <summary>When the units were last seen working.</summary>
    public double Left { get; }

    /// <summary>When they were first seen failed.</summary>
    public double Right { get; }

    /// <summary>How many units share the row.</summary>
    public int Count { get; init; } = 1;

    /// <summary>A positive number that multiplies each unit's term in the log-likelihood.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Left truncation: the units are in the data only because they reached this age.</summary>
    public double? Entry { get; init; }

    /// <summary>Right truncation: the units are in the data only because they failed by this age.</summary>
    public double? SeenBy { get; init; }

    /// <param name="number">The row's place, from 1, for a message.</param>
    internal Observation For(Model model, int number)
    {
        var least = model.Support == Support.Real ? double.NegativeInfinity : 0;
        var (entry, seenBy) =
            (Entry is { } age && age != least ? age : double.NegativeInfinity, SeenBy ?? double.PositiveInfinity);
        var row = new Observation(
            Left == least && Left < Right ? double.NegativeInfinity : Left, Right, Count, entry, Weight, seenBy);
        bool Inside(double time) => time > least && double.IsFinite(time);
        var hasTimes = row.Kind switch
        {
            ObservationKind.RightCensored => Inside(row.Left),
            ObservationKind.LeftCensored => Inside(Right),
            ObservationKind.Exact or ObservationKind.IntervalCensored => Inside(Left) && Inside(Right) && Left <= Right,
        };
        (bool Holds, string Otherwise)[] rules =
        [
            (hasTimes, $"{model.Name} needs finite times above {NumberText.Exact(least)}, the earlier first."),
            (Count > 0, "Its count must be positive."),
            (Observation.IsWeight(Weight), $"Its weight must be {Observation.WeightRange}."),
            (!row.EntersLate || (Inside(entry) && row.FollowsEntry), "Its entry must be an age before those times."),
            (row.PrecedesSeenBy, "It must have failed by the age given as SeenBy."),
        ];
        return Array.Find(rules, rule => !rule.Holds).Otherwise is { } fault
            ? throw new InputException(
                $"Unit {number} runs from {NumberText.Exact(Left)} to {NumberText.Exact(Right)}. {fault}")
            : row.InsideWindow();
    }
}

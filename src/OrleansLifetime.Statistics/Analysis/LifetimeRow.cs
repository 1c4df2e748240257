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
        return FaultIn(row, model.Name, least) is { } fault
            ? throw new InputException(
                $"Unit {number} runs from {NumberText.Exact(Left)} to {NumberText.Exact(Right)}. {fault}")
            : row.InsideWindow();
    }

    private string? FaultIn(Observation row, string model, double least)
    {
        bool Inside(double time) => time > least && double.IsFinite(time);
        var hasTimes = row.Kind switch
        {
            ObservationKind.RightCensored => Inside(row.Left),
            ObservationKind.LeftCensored => Inside(Right),
            ObservationKind.Exact or ObservationKind.IntervalCensored => Inside(Left) && Inside(Right) && Left <= Right,
        };
        var hasEntry = !row.EntersLate || (Inside(row.Entry) && row.FollowsEntry);
        return row switch
        {
            _ when !hasTimes => $"{model} needs finite times above {NumberText.Exact(least)}, the earlier first.",
            { Count: <= 0 } => "Its count must be positive.",
            _ when !Observation.IsWeight(Weight) => $"Its weight must be {Observation.WeightRange}.",
            _ when !hasEntry => "Its entry must be an age before those times.",
            { PrecedesSeenBy: false } => "It must have failed by the age given as SeenBy.",
            _ => null,
        };
    }
}

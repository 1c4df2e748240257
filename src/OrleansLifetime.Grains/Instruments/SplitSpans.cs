using System.Diagnostics;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Planning;

namespace OrleansLifetime.Grains.Instruments;

/// <summary>No one silo computes a split replica, so its study keeps its span, from its first batch to its last step.</summary>
internal sealed class SplitSpans
{
    private readonly Dictionary<ReplicaRange, Activity?> open = [];

    // A unit is often handed out in the wake of another, whose parent it must not inherit.
    private string? study;

    /// <summary>Sets the parent of the call that carries this unit.</summary>
    public void Enter(PlannedUnit unit)
    {
        Spans.Parent = study ??= Spans.Parent;
        if (unit is PlannedBatch && !open.ContainsKey(unit.Range))
        {
            open[unit.Range] = Spans.StartReplicas("replica", unit.Range);
        }

        Spans.Parent = open.GetValueOrDefault(unit.Range)?.Id;
    }

    public void Complete(PlannedUnit unit)
    {
        if (unit is PlannedReplicas && open.Remove(unit.Range, out var span))
        {
            span?.Dispose();
        }
    }

    public void EndAll()
    {
        open.Values.ToList().ForEach(span => span?.Dispose());
        open.Clear();
    }
}

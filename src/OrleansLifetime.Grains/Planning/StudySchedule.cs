using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Planning;

/// <summary>
/// Cuts a study into units of about a second: blocks of cheap replicas, or batches of a costly one. Sizes follow the measured
/// cost and shrink near the end, so that all cores finish together. No size changes a result.
/// </summary>
internal sealed class StudySchedule : IDisposable
{
    private const double UnitSeconds = 1;
    private const double FirstUnitSeconds = 0.1;
    private const double LeastUnitSeconds = 0.05;

    // On hundreds of cores units grow, so that the one study grain and the one Redis see no more of them than this.
    private const double UnitsPerSecond = 200;
    private const double MostUnitsPerSecond = 1000;
    private const double LongestUnitSeconds = 60;

    // A range's size is fixed when it is planned, so few are planned ahead: a few seconds' worth on any cluster.
    private const int MostRangesAhead = 1000;

    // The ledger grows with the cells, so it is written only so often for each pass over them.
    private const int WritesPerPass = 32;

    // Each batch fits the replica's own sample again, so only a replica of at least this cost is worth splitting.
    private const double LeastSplitSeconds = 1;

    private readonly StudyDefinition definition;
    private readonly CostModel costs;

    // Those of each cell's costly replicas. They are few, so the ledger does not keep them.
    private readonly CostModel firstCosts;
    private readonly MemoryShare batchRoom;
    private readonly int[] reserved;
    private readonly HashSet<ReplicaRange> inherited;
    private readonly HashSet<ReplicaRange> open;
    private readonly List<ReplicaRange> unsaved = [];
    private readonly Queue<ReplicaRange> ready;
    private readonly Queue<PlannedUnit> urgent = new();
    private readonly Dictionary<ReplicaRange, SplitReplica> splits = [];
    private SplitReplica? splitting;
    private long unreserved;
    private long fits;
    private double unitSeconds = FirstUnitSeconds;

    public StudySchedule(StudyDefinition definition, StudyLedger ledger, MemoryShare batchRoom)
    {
        (this.definition, this.batchRoom) = (definition, batchRoom);
        inherited = [.. ledger.Open];
        costs = new CostModel(definition.RoughSeconds, ledger.Costs);
        firstCosts = definition.RoughCostlySeconds is { } rough ? new CostModel(rough, new float[rough.Length]) : costs;
        reserved = [.. ledger.Reserved];
        open = [.. ledger.Open];
        ready = new Queue<ReplicaRange>(ledger.Open);
        unreserved = definition.TotalReplicas() - reserved.Sum(count => (long)count);
        fits = ledger.Fits;
    }

    public bool IsComplete => unreserved == 0 && open.Count == 0;

    /// <summary>Until some unit has come back, the time left is a guess that may be out tenfold.</summary>
    public bool HasMeasurements => costs.HasMeasurements || firstCosts.HasMeasurements;

    /// <summary>Whether <see cref="Reserve"/> should be called before the silos run dry.</summary>
    public bool IsRunningLow(int slots) => unreserved > 0 && 2 * ready.Count <= RangesAhead(slots);

    public double CoreSecondsLeft() =>
        UnreservedSeconds() + open.Sum(SecondsOf) + costs.SetUpSecondsLeft(UnfinishedCells())
        - splits.Values.Sum(split => SecondsOf(split.Range) * split.OuterDone / definition.Outer);

    /// <summary>
    /// Plans ranges until enough wait for so many <paramref name="slots"/>. None is handed out before <see
    /// cref="Release"/>.
    /// </summary>
    /// <returns>Whether there are new ranges for the ledger.</returns>
    public bool Reserve(int slots, int cores)
    {
        var (secondsLeft, ahead) = (UnreservedSeconds(), RangesAhead(slots));
        unitSeconds = UnitSecondsWith(secondsLeft + ready.Sum(SecondsOf), cores);
        while (unreserved > 0 && ready.Count + unsaved.Count < ahead)
        {
            // The cell that is furthest behind, so that partial results cover the whole design.
            var cell = Array.IndexOf(reserved, reserved.Min());
            var most = LargestBlockAt(reserved[cell]);
            var wanted = Math.Round(UnitSecondsWith(secondsLeft, cores) / SecondsOf(new ReplicaRange(cell, reserved[cell], 1)));
            var range = new ReplicaRange(cell, reserved[cell], (int)Math.Clamp(wanted, 1, most));
            reserved[cell] += range.Count;
            unreserved -= range.Count;
            secondsLeft -= SecondsOf(range);
            open.Add(range);
            unsaved.Add(range);
        }

        return unsaved.Count > 0;
    }

    /// <summary>Call once the ledger holds the ranges.</summary>
    public void Release()
    {
        unsaved.ForEach(ready.Enqueue);
        unsaved.Clear();
    }

    public PlannedUnit? Take()
    {
        if (urgent.TryDequeue(out var unit))
        {
            return unit;
        }

        if (splitting is null)
        {
            if (!ready.TryDequeue(out var range))
            {
                return null;
            }

            splitting = TrySplit(range);
            if (splitting is null)
            {
                return new PlannedReplicas(range) { IsSuspect = inherited.Contains(range) };
            }
        }

        var wanted = definition.Outer * Math.Max(unitSeconds, LeastSplitSeconds / 4) / SecondsOf(splitting.Range);
        var batch = splitting.Take(Math.Min(wanted, MemoryPlan.PieceBytes / definition.BytesPerResample()));
        splitting = splitting.HasMore ? splitting : null;
        return batch;
    }

    /// <summary>Takes back a unit that was not done; it goes out again first.</summary>
    public void Return(PlannedUnit unit) => urgent.Enqueue(unit);

    public void Complete(PlannedUnit unit, UnitReport report)
    {
        var cell = unit.Range.Cell;
        if (unit is PlannedBatch batch)
        {
            CostsAt(unit.Range.From).Add(cell, (double)(batch.To - batch.From) / definition.Outer, report.Seconds);
            if (batch.Replica.Add(batch, report.Bytes!) is { } lastStep)
            {
                urgent.Enqueue(lastStep);
            }

            return;
        }

        open.Remove(unit.Range);
        fits += report.Fits;
        if (splits.Remove(unit.Range, out var split))
        {
            split.Dispose();
        }
        else if (!report.FoundStored)
        {
            costs.AddSetUp(cell, report.SetUpSeconds);
            CostsAt(unit.Range.From).Add(cell, unit.Range.Count, report.Seconds - report.SetUpSeconds);
        }
    }

    public StudyLedger Enter(StudyLedger ledger) => ledger with
    {
        Reserved = [.. reserved],
        Open = [.. open.OrderBy(range => (range.From, range.Cell))],
        Costs = costs.Measured(),
        Fits = fits,
    };

    /// <inheritdoc cref="IStudyGrain.ReadBatch"/>
    public HeldBatch? BatchAt(ReplicaRange range, int from) =>
        splits.GetValueOrDefault(range) is { } split && split.OuterDone == definition.Outer
            ? split.BatchAt(from)
            : null;

    public void Dispose() => splits.Values.ToList().ForEach(split => split.Dispose());

    private int RangesAhead(int slots) =>
        slots == 0 ? 0 : Math.Min(Math.Max(slots, reserved.Length / WritesPerPass), MostRangesAhead);

    /// <summary>A block ends with its cell, with its segment and with the costly replicas, and is never large.</summary>
    private int LargestBlockAt(int from)
    {
        var toEnd = Math.Min((from < definition.CostlyReplicas ? definition.CostlyReplicas : definition.Replicas) - from, CellFold.SegmentReplicas - (from % CellFold.SegmentReplicas));
        return Math.Min(toEnd, MemoryPlan.PieceBytes / definition.BytesPerReplica());
    }

    /// <summary>
    /// Null for replicas that are cheap, or whose batches there is no room to hold: one unit then does all.
    /// </summary>
    private SplitReplica? TrySplit(ReplicaRange range)
    {
        var isCostly = range.Count == 1 && definition.Outer >= 2
            && SecondsOf(range) >= Math.Max(LeastSplitSeconds, 2 * unitSeconds);
        return isCostly && batchRoom.TryBorrow(definition.Outer * definition.BytesPerResample()) is { } room
            ? splits[range] = new SplitReplica(range, definition.Outer, room, inherited.Contains(range))
            : null;
    }

    private IEnumerable<int> UnfinishedCells() =>
        Enumerable.Range(0, reserved.Length).Where(cell => reserved[cell] < definition.Replicas).Union(open.Select(range => range.Cell));

    private CostModel CostsAt(int replica) => replica < definition.CostlyReplicas ? firstCosts : costs;

    private double SecondsOf(ReplicaRange range)
    {
        var (cell, costly) = (range.Cell, Math.Clamp(definition.CostlyReplicas - range.From, 0, range.Count));

        // Until the others are measured, they are taken to be as far from their guess as the costly ones are.
        var ofOthers = costs.HasMeasurements || definition.RoughCostlySeconds is not { } rough
            ? costs.SecondsPerReplica(cell)
            : firstCosts.SecondsPerReplica(cell) * definition.RoughSeconds[cell] / rough[cell];
        return (costly * firstCosts.SecondsPerReplica(cell)) + ((range.Count - costly) * ofOthers);
    }

    private double UnreservedSeconds() => reserved.Select((count, cell) => SecondsOf(new ReplicaRange(cell, count, definition.Replicas - count))).Sum();

    private double UnitSecondsWith(double secondsLeft, int cores)
    {
        var longest = HasMeasurements ? Math.Clamp(cores / UnitsPerSecond, UnitSeconds, LongestUnitSeconds) : FirstUnitSeconds;
        var shortest = Math.Clamp(cores / MostUnitsPerSecond, LeastUnitSeconds, LongestUnitSeconds);
        return Math.Max(shortest, Math.Min(longest, secondsLeft / (2 * Math.Max(1, cores))));
    }
}

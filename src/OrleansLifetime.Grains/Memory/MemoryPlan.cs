using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Memory;

/// <summary>
/// How a silo divides its heap. The shares add up to more than the whole, since their peaks seldom meet.
/// </summary>
internal sealed class MemoryPlan(WorkSettings settings) : IDisposable
{
    /// <summary>What a block, a batch or a page may take, so that no message or stored record is large.</summary>
    public const int PieceBytes = 1 << 20;

    /// <summary>For the units at work, with what is kept ready for the next.</summary>
    public long Units { get; } = settings.MemoryBytes / 5 * 3;

    /// <summary>A unit past <see cref="Units"/> runs alone, up to this.</summary>
    public long LargestUnit { get; } = settings.MemoryBytes / 5 * 4;

    /// <summary>On its way in, a text is held as bytes and as characters, several times over.</summary>
    public int LongestText { get; } = (int)Math.Min(JobUnit.MaxLength, settings.MemoryBytes / 24);

    /// <summary>The batches of split replicas, until their last step.</summary>
    public MemoryShare Batches { get; } = new(settings.MemoryBytes / 6);

    /// <summary>The cells that are being folded.</summary>
    public MemoryShare Cells { get; } = new(settings.MemoryBytes / 8);

    /// <summary>
    /// The segments that are being folded for those cells. It is apart, since a cell waits for its segments.
    /// </summary>
    public MemoryShare Segments { get; } = new(settings.MemoryBytes / 16);

    /// <summary>The tables and reports that are being made.</summary>
    public MemoryShare Downloads { get; } = new(settings.MemoryBytes / 3);

    /// <summary>The fits and comparisons that are under way, apart from their batches.</summary>
    public MemoryShare Calls { get; } = new(settings.MemoryBytes / 3);

    /// <summary>The folds that wait for more replicas.</summary>
    public WeighedCache Folds { get; } = new(settings.MemoryBytes / 8);

    public void Dispose()
    {
        Batches.Dispose();
        Cells.Dispose();
        Segments.Dispose();
        Downloads.Dispose();
        Calls.Dispose();
        Folds.Dispose();
    }
}

using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Results;

/// <summary>
/// How a study's results are cut into pages, and what folding them takes. No choice here changes a bit.
/// </summary>
internal sealed class ResultLayout(StudySpecification study, MemoryPlan memory)
{
    // A row of results has under a kilobyte of JSON. Stored pages are named by their first cell, so this is part of
    // the format.
    private const int RowsPerPage = 1000;

    // A row's sums, of the open segment and of those before, and its list of values.
    private const int BytesPerRow = 400;

    // Sorting more values than this for every look at a running study would take too long.
    private const long MostValuesShown = 2_000_000;

    public int CellsPerPage => Math.Max(1, RowsPerPage / study.Columns);

    public IEnumerable<int> FirstCells =>
        Enumerable.Range(0, study.Cells.Count).Where(cell => cell % CellsPerPage == 0);

    public bool ShowsPartialMedians => study.TotalReplicas * study.Columns <= MostValuesShown;

    /// <summary>
    /// The columns whose values a waiting fold keeps. The medians of the others take a pass of their own at the end.
    /// </summary>
    public int ColumnsKept => ShowsPartialMedians || CanWait(study.Columns) ? study.Columns : 0;

    public int ColumnsPerPass =>
        (int)Math.Clamp(memory.Cells.Capacity / CellMedians.BytesPerColumn(study.Replicas), 1, study.Columns);

    /// <summary>Whether the folds can wait in memory, and would spare the end any reading.</summary>
    public bool FoldsAhead => CanWait(ColumnsKept) && (ColumnsKept > 0 || study.Replicas > CellMedians.MostReplicas);

    public long BytesOfCells(int cells, int columnsKept) =>
        cells * (((long)study.Columns * BytesPerRow) + (columnsKept * CellMedians.BytesPerColumn(study.Replicas)));

    /// <summary>One study may have half of the cache.</summary>
    private bool CanWait(int columnsKept) => BytesOfCells(study.Cells.Count, columnsKept) <= memory.Folds.Capacity / 2;
}

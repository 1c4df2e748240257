using Orleans.Concurrency;

namespace OrleansLifetime.Contracts;

// Aliases fix the names on the wire, so that two releases can share a cluster during an upgrade.

/// <summary>Where new work enters, on whichever silo receives the call. The key is 0.</summary>
[Alias("entry")]
internal interface IEntryGrain : IGrainWithIntegerKey
{
    /// <summary>Checks a study file's text against the rules and this cluster's limits, and starts or resumes it.</summary>
    [Alias("submit")]
    Task<StudyState> Submit(string specification);

    /// <summary>Runs the batch on the least busy silo of its numerics version.</summary>
    [Alias("run-batch"), ResponseTimeout("01:00:00")]
    Task<UnitReport> RunBatch(JobUnit unit);

    [Alias("silos")]
    Task<SiloState[]> GetSilos();
}

/// <summary>Owns one study's plan and progress. The key is the study's id.</summary>
[Alias("study")]
internal interface IStudyGrain : IGrainWithStringKey
{
    /// <summary>Starts a new study, resumes a cancelled or failed one, and changes nothing in one that runs.</summary>
    [Alias("submit")]
    Task<StudyState> Submit(StudyDefinition definition);

    /// <returns>Null when there is no such study.</returns>
    [Alias("state")]
    Task<StudyState?> GetState();

    [Alias("cancel")]
    Task<StudyState> Cancel();

    [Alias("delete"), ResponseTimeout("00:10:00")]
    Task Delete();

    /// <summary>For the last step of a split replica: its batch that starts at this outer resample.</summary>
    /// <returns>Null when the run that held the batches is over.</returns>
    [Alias("read-batch"), AlwaysInterleave]
    Task<HeldBatch?> ReadBatch(ReplicaRange range, int from);
}

/// <summary>
/// Reads one study's stored replicas, and has them folded into its results. The key is the study's id.
/// </summary>
[Alias("results")]
internal interface IResultsGrain : IGrainWithStringKey
{
    /// <summary>For clients of release 0.1.0: the results so far in one piece of JSON, if they fit a message.</summary>
    [Alias("summarise"), ResponseTimeout("00:05:00")]
    Task<string> Summarise();

    /// <summary>Folds what was stored since the last call, and stores the results once every replica is there.</summary>
    /// <returns>Whether the final results are stored.</returns>
    [Alias("catch-up"), ResponseTimeout("00:05:00")]
    Task<bool> CatchUp();

    /// <param name="from">0, or the <see cref="ReplicaPage.Next"/> of the page before.</param>
    [Alias("read")]
    Task<ReplicaPage> Read(int cell, int from);
}

/// <summary>Serves any study's results, on whichever silo receives the call. The key is 0.</summary>
[Alias("result-pages")]
internal interface IResultPagesGrain : IGrainWithIntegerKey
{
    [Alias("read"), ResponseTimeout("00:05:00")]
    Task<ResultPage> Read(string study, ResultCursor cursor);
}

/// <summary>Folds parts of any study's results for other silos. The key is its own silo's address.</summary>
[Alias("fold")]
internal interface IFoldGrain : IGrainWithStringKey
{
    [Alias("page"), ResponseTimeout("00:05:00")]
    Task<FoldedPage> FoldPage(PageOrder order);

    /// <returns>The bytes of <see cref="Statistics.Studies.CellFold.SegmentToBytes"/>.</returns>
    [Alias("segment"), ResponseTimeout("00:05:00")]
    Task<byte[]> FoldSegment(SegmentOrder order);
}

/// <summary>
/// Remembers which suspect units are at work, to tell one that kills silos from one that was unlucky. The key is the
/// study's or the run's id.
/// </summary>
[Alias("crashes")]
internal interface ICrashGrain : IGrainWithStringKey
{
    /// <summary>The latest death that bears on this work, if any.</summary>
    [Alias("last-death")]
    Task<WorkMark?> LastDeath(WorkSpan work);

    /// <summary>Returns once the mark is stored, or cannot be.</summary>
    [Alias("begin")]
    Task Begin(WorkMark mark);

    /// <param name="done">Whether the work was completed, which clears it of earlier deaths too.</param>
    [Alias("end")]
    Task End(WorkMark mark, bool done);

    [Alias("forget")]
    Task Forget();
}

/// <summary>Simulates and fits a range of replicas, and stores their rows before it answers. The key is the unit's.</summary>
[Alias("replica")]
internal interface IReplicaGrain : IGrainWithStringKey
{
    [Alias("run")]
    Task<UnitReport> Run(ReplicaUnit unit);
}

/// <summary>Refits a range of outer resamples and their inner ones. The key is the unit's.</summary>
[Alias("bootstrap-batch")]
internal interface IBootstrapBatchGrain : IGrainWithStringKey
{
    [Alias("run")]
    Task<UnitReport> Run(BatchUnit unit);

    [Alias("run-job")]
    Task<UnitReport> RunJob(JobUnit unit);
}

/// <summary>Knows every study's id, and which have not ended. The key is 0.</summary>
[Alias("study-list")]
internal interface IStudyListGrain : IGrainWithIntegerKey
{
    /// <summary>Counts the study as unfinished, unless that passes a limit.</summary>
    [Alias("admit")]
    Task Admit(string id);

    [Alias("settle")]
    Task Settle(string id);

    [Alias("remove")]
    Task Remove(string id);

    /// <summary>Every unfinished study, then up to <paramref name="ended"/> others; each part newest first.</summary>
    [Alias("ids")]
    Task<string[]> GetIds(int ended);
}

/// <summary>Speaks for one silo's compute threads. The key is that silo's address.</summary>
[Alias("silo")]
internal interface ISiloGrain : IGrainWithStringKey
{
    [Alias("describe"), ResponseTimeout("00:00:03")]
    Task<SiloState> Describe();

    /// <summary>Stops every running and queued unit of the study.</summary>
    [Alias("cancel"), ResponseTimeout("00:00:01")]
    Task Cancel(string study);
}

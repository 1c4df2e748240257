using Orleans.Concurrency;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Storage;

namespace OrleansLifetime.Grains;

/// <summary>
/// Keeps the marks of <see cref="Computing.UnitRunner"/> in one record, since this grain may die with the silo that
/// they are about. One write serves all the calls that have come meanwhile. A storage that fails holds up no unit: the
/// marks then stay in memory.
/// </summary>
[GrainType("crashes"), Reentrant, CollectionAgeLimit(Minutes = 2)]
internal sealed class CrashGrain(StudyStore store, IClusterMembershipService membership)
    : Grain, ICrashGrain, IDisposable
{
    private readonly SemaphoreSlim writing = new(1);
    private readonly Dictionary<string, HashSet<WorkMark>> bySilo = [];
    private bool isLoaded;
    private long changes;
    private long changesTried;

    public async Task<WorkMark?> LastDeath(WorkSpan work)
    {
        await Load();

        // Once a silo has died under a unit that ran alone, others of its kind are likely, and must not each start at
        // round one.
        return Deaths().Where(mark => mark.Round > 1 || Overlap(mark.Work, work)).MaxBy(mark => mark.Round);
    }

    public Task Begin(WorkMark mark) => Change(() => Add(mark));

    public Task End(WorkMark mark, bool done) => Change(() =>
    {
        bySilo.GetValueOrDefault(mark.Silo)?.Remove(mark);
        foreach (var death in done ? Deaths().Where(death => Covers(mark.Work, death.Work)).ToList() : [])
        {
            bySilo[death.Silo].Remove(death);
        }
    });

    public async Task Forget()
    {
        await writing.WaitAsync();
        try
        {
            (isLoaded, changesTried) = (true, changes);
            bySilo.Clear();
            await store.Marks(this.GetPrimaryKeyString()).Delete();
        }
        finally
        {
            writing.Release();
        }
    }

    public void Dispose() => writing.Dispose();

    private static bool Overlap(WorkSpan a, WorkSpan b) => a.Range == b.Range && a.From < b.To && b.From < a.To;

    private static bool Covers(WorkSpan outer, WorkSpan inner) =>
        outer.Range == inner.Range && outer.From <= inner.From && inner.To <= outer.To;

    /// <summary>A silo that the cluster does not know is of an earlier start.</summary>
    private IEnumerable<WorkMark> Deaths() => bySilo
        .Where(
            silo => membership.CurrentSnapshot.GetSiloStatus(
                SiloAddress.FromParsableString(silo.Key)) is SiloStatus.Dead or SiloStatus.None)
        .SelectMany(silo => silo.Value);

    private void Add(WorkMark mark)
    {
        bySilo.TryAdd(mark.Silo, []);
        bySilo[mark.Silo].Add(mark);
    }

    private async Task Load()
    {
        if (!isLoaded && await store.Marks(this.GetPrimaryKeyString()).Read() is var stored && !isLoaded)
        {
            isLoaded = true;
            Array.ForEach(stored ?? [], Add);
        }
    }

    private async Task Change(Action change)
    {
        await Load();
        change();
        var mine = ++changes;
        await writing.WaitAsync();
        try
        {
            if (changesTried < mine)
            {
                changesTried = changes;
                await Save([.. bySilo.Values.SelectMany(marks => marks)]);
            }
        }
        catch (Exception error) when (error is RecordConflictException || Outage.OfStorage(error))
        {
            // The next change writes them all.
        }
        finally
        {
            writing.Release();
        }
    }

    private async Task Save(WorkMark[] marks)
    {
        // Read again, since a write that seemed to fail may have happened.
        var latest = store.Marks(this.GetPrimaryKeyString());
        if (marks.Length > 0)
        {
            await latest.Read();
        }

        await (marks.Length > 0 ? latest.Write(marks) : latest.Delete());
    }
}

using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Storage;

namespace OrleansLifetime.Grains;

[GrainType("study-list")]
internal sealed class StudyListGrain(StudyStore store, WorkSettings settings) : Grain, IStudyListGrain
{
    private readonly ListRecord<StudyList> record = new(store.List, new StudyList([], []), "studies");

    public async Task Admit(string id)
    {
        var list = await record.Load();
        if (list.Unfinished.Contains(id))
        {
            return;
        }

        if (list.Unfinished.Length >= settings.MaxQueuedStudies)
        {
            throw new ServiceException(
                ServiceError.Full, $"The server already has its limit of unfinished studies, {settings.MaxQueuedStudies}. Wait for one, cancel one, or have its --max-studies raised.");
        }

        if (!list.Ended.Contains(id) && list.Unfinished.Length + list.Ended.Length >= settings.MaxStoredStudies)
        {
            throw new ServiceException(ServiceError.Full, $"The server already stores its limit of studies, {settings.MaxStoredStudies}. Delete some.");
        }

        await record.Save(new StudyList([.. list.Unfinished, id], Without(list.Ended, id)));
    }

    public async Task Settle(string id)
    {
        if (await record.Load() is var list && list.Unfinished.Contains(id))
        {
            await record.Save(new StudyList(Without(list.Unfinished, id), [.. list.Ended, id]));
        }
    }

    public async Task Remove(string id)
    {
        if (await record.Load() is var list && (list.Unfinished.Contains(id) || list.Ended.Contains(id)))
        {
            await record.Save(new StudyList(Without(list.Unfinished, id), Without(list.Ended, id)));
        }
    }

    public async Task<string[]> GetIds(int ended) => (await record.Load()).NewestFirst(ended);

    private static string[] Without(string[] ids, string id) => Array.FindAll(ids, other => other != id);
}

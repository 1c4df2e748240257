using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Storage;

namespace OrleansLifetime.Grains.Calls;

[GrainType("call-list")]
internal sealed class CallListGrain(StudyStore store, WorkSettings settings) : Grain, ICallListGrain
{
    private readonly ListRecord<CallEntry[]> list = new(store.Calls, [], "fits and comparisons");

    public async Task<CallChores> Admit(string id, long bytes)
    {
        var entries = await list.Load();
        var unfinished = Array.FindAll(entries, entry => !entry.HasEnded && entry.Id != id);
        if (unfinished.Length >= settings.MaxQueuedCalls || unfinished.Sum(entry => entry.Bytes) + bytes > WorkSettings.MaxStoredCallBytes)
        {
            throw new ServiceException(
                ServiceError.Full,
                $"The server is at its limit of unfinished fits and comparisons: {settings.MaxQueuedCalls}, or {Limits.Megabytes(WorkSettings.MaxStoredCallBytes)} of them. "
                + "Wait for one, delete one, or have its --max-requests raised.");
        }

        await list.Save([.. Without(entries, id), new CallEntry(id, HasEnded: false, DateTimeOffset.UtcNow, bytes)]);
        return await GetChores();
    }

    public async Task Settle(string id, long bytes)
    {
        if (await list.Load() is var entries && Array.Exists(entries, entry => entry.Id == id && !entry.HasEnded))
        {
            await list.Save([.. Without(entries, id), new CallEntry(id, HasEnded: true, DateTimeOffset.UtcNow, bytes)]);
        }
    }

    public async Task Remove(string id)
    {
        if (await list.Load() is var entries && Array.Exists(entries, entry => entry.Id == id))
        {
            await list.Save(Without(entries, id));
        }
    }

    public async Task<CallChores> GetChores()
    {
        var (entries, now) = (await list.Load(), DateTimeOffset.UtcNow);
        var (surplus, unfinished) = (new List<string>(), new List<string>());
        var (count, bytes) = (0, 0L);

        // The unfinished have the first claim on the room, and then the newest answers.
        foreach (var entry in entries.OrderBy(entry => entry.HasEnded).ThenByDescending(entry => entry.Since))
        {
            (count, bytes) = (count + 1, bytes + entry.Bytes);
            var isOld = now - entry.Since >= (entry.HasEnded ? settings.AnswerLife : WorkSettings.CallLife);
            var hasNoRoom = count > settings.MaxStoredCalls || bytes > WorkSettings.MaxStoredCallBytes;
            if (isOld || (entry.HasEnded && hasNoRoom))
            {
                surplus.Add(entry.Id);
            }
            else if (!entry.HasEnded)
            {
                unfinished.Add(entry.Id);
            }
        }

        return new CallChores([.. surplus], [.. unfinished]);
    }

    private static CallEntry[] Without(CallEntry[] entries, string id) => Array.FindAll(entries, entry => entry.Id != id);
}

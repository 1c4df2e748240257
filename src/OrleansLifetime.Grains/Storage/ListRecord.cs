using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Storage;

/// <summary>A list that one grain owns. It is read once, and again after a write that failed.</summary>
/// <param name="what">What it lists, in the plural.</param>
internal sealed class ListRecord<T>(Func<StoredRecord<T>> open, T empty, string what)
    where T : class
{
    private StoredRecord<T>? record;

    public async Task<T> Load()
    {
        if (record is null)
        {
            var fresh = open();
            await fresh.Read();
            record = fresh;
        }

        return record.Value ?? empty;
    }

    public async Task Save(T list)
    {
        try
        {
            await record!.Write(list);
        }
        catch (Exception error)
        {
            // The write may have happened all the same.
            record = null;
            throw error as ServiceException ?? new ServiceException(ServiceError.Unavailable, $"The list of {what} is moving to another silo. Try again.");
        }
    }
}

using System.Buffers.Binary;
using System.IO.Hashing;
using Orleans.Storage;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Storage;

/// <summary>What a storage provider sees: bytes, with no CLR type name in or around them.</summary>
internal sealed class RecordBytes
{
    public byte[] Bytes { get; init; } = [];
}

/// <summary>Hands <see cref="RecordBytes"/> to a provider as they are.</summary>
internal sealed class RecordBytesSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) => new(((RecordBytes)(object)input!).Bytes);

    public T Deserialize<T>(BinaryData input) => (T)(object)new RecordBytes { Bytes = input.ToArray() };
}

/// <summary>Somebody else has written the record since it was read.</summary>
internal sealed class RecordConflictException(Exception inner) : Exception(inner.Message, inner);

/// <summary>
/// One value in grain storage: a byte of format version, the payload, and a CRC-32 of both. A write succeeds only if nobody
/// has written since this object last read or wrote. Failures are <see cref="ServiceException"/>s that say what to do.
/// </summary>
internal sealed class StoredRecord<T>(IGrainStorage storage, string kind, string key, Func<T, byte[]> encode, Func<byte[], T> decode)
    where T : class
{
    private const byte Format = 1;
    private const int ChecksumLength = sizeof(uint);

    private readonly GrainId id = GrainId.Create(kind, key);
    private string? etag;

    /// <summary>What is known to be stored.</summary>
    public T? Value { get; private set; }

    /// <returns>Null when nothing is stored.</returns>
    public async Task<T?> Read()
    {
        var state = await Access(storage.ReadStateAsync, []);
        return Value = state.RecordExists ? Unwrap(state.State!.Bytes) : null;
    }

    /// <exception cref="RecordConflictException">Read again before writing.</exception>
    public async Task Write(T value)
    {
        byte[] bytes = [Format, .. encode(value), 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^ChecksumLength), Crc32.HashToUInt32(bytes.AsSpan(..^ChecksumLength)));
        await Access(storage.WriteStateAsync, bytes);
        Value = value;
    }

    /// <summary>
    /// For a value that is the same whoever computes it: an earlier try, or a twin, may have stored it already.
    /// </summary>
    public async Task WriteUnlessStored(T value)
    {
        try
        {
            await Write(value);
        }
        catch (RecordConflictException)
        {
            Value = value;
        }
    }

    /// <summary>Removes whatever is stored, even if it is damaged.</summary>
    public async Task Delete()
    {
        if ((await Access(storage.ReadStateAsync, [])).RecordExists)
        {
            await Access(storage.ClearStateAsync, []);
        }

        (Value, etag) = (null, null);
    }

    public ServiceException Damaged(string cause) => new(
        ServiceError.Damaged, $"The stored record {id} {cause}. Restore a backup, or delete the study and submit it again: it will give the same results.");

    private async Task<GrainState<RecordBytes>> Access(Func<string, GrainId, IGrainState<RecordBytes>, Task> operation, byte[] bytes)
    {
        var state = new GrainState<RecordBytes>(new RecordBytes { Bytes = bytes }, etag);
        try
        {
            await operation(kind, id, state);
        }
        catch (InconsistentStateException error)
        {
            throw new RecordConflictException(error);
        }
        catch (Exception error) when (error is not ServiceException)
        {
            throw Explain(error.Message, isWrite: bytes.Length > 0);
        }

        etag = state.ETag;
        return state;
    }

    // Orleans' provider keeps only the text of Redis' error, which starts with one of these codes.
    private static ServiceException Explain(string cause, bool isWrite) => new(ServiceError.Unavailable, cause switch
    {
        _ when cause.Contains("OOM ", StringComparison.Ordinal) =>
            "Redis is out of memory. Delete a study, or raise its maxmemory; work then goes on.",
        _ when cause.Contains("MISCONF ", StringComparison.Ordinal) => "Redis cannot write to its disk, which may be full. Make room; work then goes on.",
        _ when isWrite =>
            "The storage does not answer, or refuses a write of this size. Work goes on when Redis takes it.",
        _ => "The storage does not answer. Work goes on when Redis is back.",
    });

    private T Unwrap(byte[] bytes)
    {
        if (bytes.Length <= ChecksumLength
            || BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^ChecksumLength)) != Crc32.HashToUInt32(bytes.AsSpan(..^ChecksumLength)))
        {
            throw Damaged("is damaged");
        }

        return bytes[0] == Format
            ? decode(bytes[1..^ChecksumLength])
            : throw new ServiceException(ServiceError.Damaged, $"The stored record {id} has format {bytes[0]}, and this release reads format {Format}. Upgrade lifetime.");
    }
}

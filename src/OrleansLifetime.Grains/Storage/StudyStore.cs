using System.Buffers.Binary;
using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Orleans.Storage;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Calls;

namespace OrleansLifetime.Grains.Storage;

/// <summary>The rows of consecutive replicas. <paramref name="Count"/> leads to the cell's next block.</summary>
internal sealed record ReplicaBlock(int Count, long Fits, byte[] Rows);

/// <summary>Every study's id, oldest first.</summary>
internal sealed record StudyList(string[] Unfinished, string[] Ended)
{
    /// <summary>Every unfinished study, then so many ended ones.</summary>
    public string[] NewestFirst(int ended) => [.. Enumerable.Reverse(Unfinished), .. Enumerable.Reverse(Ended).Take(ended)];
}

/// <summary>Names and encodes all that is stored.</summary>
internal sealed partial class StudyStore(IGrainStorage storage)
{
    private const int BlockHeaderLength = sizeof(int) + sizeof(long);

    public StoredRecord<StudyList> List() => Json("studies", "all", Formats.Default.StudyList);

    public StoredRecord<StudyDefinition> Definition(string study) => Json("definition", study, Formats.Default.StudyDefinition);

    public StoredRecord<StudyLedger> Ledger(string study) => Json("ledger", study, Formats.Default.StudyLedger);

    /// <summary>
    /// Lets a study run. A full store refuses every write but no deletion, so deleting this can always cancel one.
    /// </summary>
    public StoredRecord<string> Permit(string study) => Text("permit", study);

    /// <inheritdoc cref="ICrashGrain"/>
    public StoredRecord<WorkMark[]> Marks(string owner) => Json("marks", owner, Formats.Default.WorkMarkArray);

    /// <summary>
    /// A completed study's results as JSON, without the cells. It is written when all their pages are.
    /// </summary>
    public StoredRecord<string> Frame(string study, string attempt) => Text("frame", $"{study}/{attempt}");

    /// <summary>A JSON list of a completed study's cells.</summary>
    public StoredRecord<byte[]> Page(string study, string attempt, int firstCell) =>
        new(storage, "page", $"{study}/{attempt}/{firstCell}", Compress, Expand);

    /// <summary>What release 0.1.0 stored in place of the frame and the pages.</summary>
    public StoredRecord<WholeResults> WholeResults(string study, string attempt) =>
        new(
            storage,
            "results",
            $"{study}/{attempt}",
            _ => throw new NotSupportedException(),
            bytes => new WholeResults(bytes));

    public StoredRecord<ReplicaBlock> Block(string study, string attempt, int cell, int from) =>
        new(storage, "replicas", $"{study}/{attempt}/{cell}/{from}", Encode, DecodeBlock);

    public StoredRecord<CallEntry[]> Calls() => Json("calls", "all", Formats.Default.CallEntryArray);

    public StoredRecord<CallRecord> Call(string id) => Json("call", id, Formats.Default.CallRecord);

    public StoredRecord<byte[]> CallRequest(string id) => new(storage, "call-request", id, Compress, Expand);

    public StoredRecord<byte[]> CallAnswer(string id) => new(storage, "call-answer", id, Compress, Expand);

    /// <summary>The block that the ledger counts on.</summary>
    public async Task<ReplicaBlock> ReadBlock(string study, string attempt, int cell, int from)
    {
        var record = Block(study, attempt, cell, from);
        return await record.Read() ?? throw record.Damaged("is missing");
    }

    private static byte[] Compress(byte[] json)
    {
        var packed = new byte[BrotliEncoder.GetMaxCompressedLength(json.Length)];
        return BrotliEncoder.TryCompress(json, packed, out var length, quality: 1, window: 20)
            ? packed[..length]
            : throw new UnreachableException();
    }

    private static byte[] Expand(byte[] packed)
    {
        using var source = new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress);
        using var json = new MemoryStream();
        source.CopyTo(json);
        return json.ToArray();
    }

    private static byte[] Encode(ReplicaBlock block)
    {
        var bytes = new byte[BlockHeaderLength + block.Rows.Length];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, block.Count);
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(sizeof(int)), block.Fits);
        block.Rows.CopyTo(bytes, BlockHeaderLength);
        return bytes;
    }

    private static ReplicaBlock DecodeBlock(byte[] bytes) => new(
        BinaryPrimitives.ReadInt32LittleEndian(bytes), BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(sizeof(int))), bytes[BlockHeaderLength..]);

    private StoredRecord<string> Text(string kind, string key) =>
        new(storage, kind, key, Encoding.UTF8.GetBytes, Encoding.UTF8.GetString);

    private StoredRecord<T> Json<T>(string kind, string key, JsonTypeInfo<T> format)
        where T : class =>
        new(storage, kind, key, value => JsonSerializer.SerializeToUtf8Bytes(value, format), bytes => JsonSerializer.Deserialize(bytes, format)!);

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true)]
    [JsonSerializable(typeof(StudyList))]
    [JsonSerializable(typeof(StudyDefinition))]
    [JsonSerializable(typeof(StudyLedger))]
    [JsonSerializable(typeof(WorkMark[]))]
    [JsonSerializable(typeof(CallEntry[]))]
    [JsonSerializable(typeof(CallRecord))]
    private sealed partial class Formats : JsonSerializerContext;
}

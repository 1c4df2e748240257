using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Orleans.Storage;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Storage;

/// <summary>The rows of consecutive replicas. <paramref name="Count"/> leads to the cell's next block.</summary>
internal sealed record ReplicaBlock(int Count, long Fits, byte[] Rows);

/// <summary>Every study's id, oldest first.</summary>
internal sealed record StudyList(string[] Unfinished, string[] Ended);

/// <summary>Names and encodes all that is stored.</summary>
internal sealed partial class StudyStore(IGrainStorage storage)
{
    private const int BlockHeaderLength = sizeof(int) + sizeof(long);

    public StoredRecord<StudyList> List() => Json("studies", "all", Formats.Default.StudyList);

    public StoredRecord<StudyDefinition> Definition(string study) => Json("definition", study, Formats.Default.StudyDefinition);

    public StoredRecord<StudyLedger> Ledger(string study) => Json("ledger", study, Formats.Default.StudyLedger);

    /// <summary>A completed study's results, as JSON.</summary>
    public StoredRecord<string> Results(string study, string attempt) =>
        new(storage, "results", $"{study}/{attempt}", Encoding.UTF8.GetBytes, Encoding.UTF8.GetString);

    public StoredRecord<ReplicaBlock> Block(string study, string attempt, int cell, int from) =>
        new(storage, "replicas", $"{study}/{attempt}/{cell}/{from}", Encode, DecodeBlock);

    /// <summary>Removes the study's blocks and results. If this is cut short, running it again finds the rest.</summary>
    public async Task DeleteReplicas(string study, StudyLedger ledger)
    {
        var open = ledger.Open.ToDictionary(range => (range.Cell, range.From), range => range.Count);
        for (var cell = 0; cell < ledger.Reserved.Length; cell++)
        {
            var starts = new Stack<int>();
            for (int from = 0, count = 1; from < ledger.Reserved[cell] && count > 0; from += count)
            {
                starts.Push(from);
                count = open.TryGetValue((cell, from), out var planned) ? planned : await CountAt(cell, from);
            }

            // From the end, so that what remains is always a chain.
            foreach (var from in starts)
            {
                await Block(study, ledger.Attempt, cell, from).Delete();
            }
        }

        await Results(study, ledger.Attempt).Delete();

        async Task<int> CountAt(int cell, int from)
        {
            try
            {
                return (await Block(study, ledger.Attempt, cell, from).Read())?.Count ?? 0;
            }
            catch (ServiceException error) when (error.Error == ServiceError.Damaged)
            {
                // The link is lost. Later blocks stay behind as garbage, which no other attempt can meet.
                return 0;
            }
        }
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

    private StoredRecord<T> Json<T>(string kind, string key, JsonTypeInfo<T> format)
        where T : class =>
        new(storage, kind, key, value => JsonSerializer.SerializeToUtf8Bytes(value, format), bytes => JsonSerializer.Deserialize(bytes, format)!);

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true)]
    [JsonSerializable(typeof(StudyList))]
    [JsonSerializable(typeof(StudyDefinition))]
    [JsonSerializable(typeof(StudyLedger))]
    private sealed partial class Formats : JsonSerializerContext;
}

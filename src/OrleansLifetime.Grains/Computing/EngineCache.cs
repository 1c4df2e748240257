using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Computing;

/// <summary>A stored study. Its specification and its engine are made by the first thread that needs them.</summary>
internal sealed class PreparedStudy
{
    private readonly Lock gate = new();
    private readonly ReplicaEngineFactory createEngine;

    public PreparedStudy(StudyDefinition definition, ReplicaEngineFactory createEngine) =>
        (Definition, this.createEngine) = (definition, createEngine);

    public StudyDefinition Definition { get; }

    public StudySpecification Specification
    {
        get
        {
            lock (gate)
            {
                return field ??= StudySpecification.ParseStored(Definition.Specification, "the stored study");
            }
        }
    }

    public IReplicaEngine Engine => field ??= createEngine(Specification);
}

/// <summary>
/// Lets a silo read and prepare each study or job once, and not once a unit. It lives in the memory that units leave
/// free.
/// </summary>
internal sealed class EngineCache(
    StudyStore store, ReplicaEngineFactory createEngine, ComputePool pool, MemoryPlan memory) : IDisposable
{
    // A parsed study, by the characters of its text and by its cells, each with true values and perhaps with seeds.
    private const int BytesPerCharacter = 32, BytesPerCell = 2048, BytesPerSeededCell = 32 << 10, LeastBytes = 256 << 10;

    // A job's rows, packed and unpacked, and the terms of its fit.
    private const int BytesPerJobCharacter = 8;

    private readonly WeighedCache cache = new(memory.Units);

    /// <summary>A job's lane, and its key here.</summary>
    public static string KeyOfJob(string id) => $"job/{id}";

    /// <summary>The memory that parsing a job takes, and that it then keeps.</summary>
    public static long BytesOfJob(int length) => LeastBytes + ((long)BytesPerJobCharacter * length);

    /// <returns>Null when the study has been deleted.</returns>
    public async Task<PreparedStudy?> GetStudy(string id)
    {
        if (cache.Find<PreparedStudy>(id) is { } prepared)
        {
            return prepared;
        }

        if (await store.Definition(id).Read() is not { } definition)
        {
            return null;
        }

        var bytes = LeastBytes + ((long)BytesPerCharacter * definition.Specification.Length)
            + ((definition.Replicas < StudyEngine.FewestReplicasForSeeds ? BytesPerCell : BytesPerSeededCell) * definition.RoughSeconds.Length);
        MakeRoom();
        return cache.GetOrAdd(id, bytes, () => new PreparedStudy(definition, createEngine));
    }

    public BatchJob? FindJob(string id) => cache.Find<BatchJob>(KeyOfJob(id));

    /// <summary>Keeps the job, or the twin that is kept already.</summary>
    /// <param name="bytes">What it holds between batches: its data, and the refitters that its threads have
    /// left.</param>
    public BatchJob KeepJob(string id, BatchJob job, long bytes) => cache.GetOrAdd(KeyOfJob(id), bytes, () => job);

    /// <summary>Drops idle entries until they fit beside the units at work. A few small ones always stay.</summary>
    public void MakeRoom() => cache.Trim(Math.Max(pool.FreeBytes, memory.Units / 16), pool.IsAtWork);

    public void Dispose() => cache.Dispose();
}

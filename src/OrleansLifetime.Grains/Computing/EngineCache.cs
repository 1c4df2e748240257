using Microsoft.Extensions.Caching.Memory;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Computing;

/// <param name="Engine">Built by the first compute thread that needs it.</param>
internal sealed record PreparedStudy(StudyDefinition Definition, Lazy<IReplicaEngine> Engine);

/// <summary>Lets a silo read and prepare each study or job once, and not once a unit.</summary>
internal sealed class EngineCache(StudyStore store, ReplicaEngineFactory createEngine) : IDisposable
{
    private const int MaxCharacters = 64 << 20;
    private const int LeastCharactersAnEntry = MaxCharacters / 256;

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = MaxCharacters });
    private readonly Lock gate = new();

    /// <returns>Null when the study has been deleted.</returns>
    public async Task<PreparedStudy?> GetStudy(string id)
    {
        if (cache.TryGetValue(id, out PreparedStudy? prepared))
        {
            return prepared;
        }

        return await store.Definition(id).Read() is { } definition
            ? Share(id, definition.Specification, new PreparedStudy(definition, new(() => CreateEngine(definition), LazyThreadSafetyMode.PublicationOnly)))
            : null;
    }

    public BatchJob GetJob(string id, string json) => Share($"job/{id}", json, new Lazy<BatchJob>(() => BatchJob.Parse(json))).Value;

    public void Dispose() => cache.Dispose();

    private IReplicaEngine CreateEngine(StudyDefinition definition) => createEngine(StudySpecification.ParseStored(definition.Specification, "the stored study"));

    private T Share<T>(string key, string text, T value)
    {
        lock (gate)
        {
            var options = new MemoryCacheEntryOptions { Size = Math.Max(text.Length, LeastCharactersAnEntry), SlidingExpiration = TimeSpan.FromMinutes(2) };
            return cache.GetOrCreate(key, _ => value, options)!;
        }
    }
}

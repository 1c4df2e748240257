namespace OrleansLifetime.Grains.Memory;

/// <summary>
/// Keeps what was used last, up to a weight in bytes. Unlike the framework's cache it makes room at once, and always
/// takes the newest entry, since whoever added that holds it anyway.
/// </summary>
internal sealed class WeighedCache : IDisposable
{
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(2);

    private readonly Lock gate = new();
    private readonly Dictionary<string, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> byLastUse = [];
    private readonly Timer sweeper;
    private long held;

    public WeighedCache(long capacity) =>
        (Capacity, sweeper) = (capacity, new Timer(_ => Sweep(), null, Idle, Idle / 2));

    public long Capacity { get; }

    public T? Find<T>(string key)
        where T : class
    {
        lock (gate)
        {
            if (!entries.TryGetValue(key, out var node))
            {
                return null;
            }

            byLastUse.Remove(node);
            byLastUse.AddLast(node);
            node.Value.UsedAt = Environment.TickCount64;
            return (T)node.Value.Value;
        }
    }

    /// <summary>
    /// The entry that is there, or else a new one. Its weight becomes at least <paramref name="bytes"/>.
    /// </summary>
    public T GetOrAdd<T>(string key, long bytes, Func<T> create)
        where T : class
    {
        lock (gate)
        {
            if (Find<T>(key) is null)
            {
                entries[key] = byLastUse.AddLast(new Entry(key, create()));
            }

            var entry = entries[key].Value;
            held += Math.Max(0, bytes - entry.Bytes);
            entry.Bytes = Math.Max(bytes, entry.Bytes);
            Trim(Capacity - entry.Bytes, other => other == key);
            return (T)entry.Value;
        }
    }

    /// <summary>Drops the entries used longest ago, until all but the spared ones weigh no more than this.</summary>
    public void Trim(long bytes, Func<string, bool> isSpared)
    {
        lock (gate)
        {
            var others = held > bytes ? byLastUse.Where(entry => !isSpared(entry.Key)).ToList() : [];
            var excess = others.Sum(entry => entry.Bytes) - Math.Max(0, bytes);
            for (var i = 0; excess > 0; excess -= others[i++].Bytes)
            {
                Remove(others[i].Key);
            }
        }
    }

    public void Remove(string key)
    {
        lock (gate)
        {
            if (entries.Remove(key, out var node))
            {
                byLastUse.Remove(node);
                held -= node.Value.Bytes;
            }
        }
    }

    public void Dispose() => sweeper.Dispose();

    private void Sweep()
    {
        lock (gate)
        {
            var idleSince = Environment.TickCount64 - Idle.TotalMilliseconds;
            while (byLastUse.First?.Value is { } oldest && oldest.UsedAt < idleSince)
            {
                Remove(oldest.Key);
            }
        }
    }

    private sealed class Entry(string key, object value)
    {
        public string Key => key;

        public object Value => value;

        public long Bytes { get; set; }

        public long UsedAt { get; set; } = Environment.TickCount64;
    }
}

using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>Keeps the most recently used compiled objects, so that a long-lived process neither recompiles nor grows.</summary>
internal static class KernelCache
{
    public const int Capacity = 512;

    /// <summary>As measured for models of 13 to 37 parameters, with the plan and the code.</summary>
    public const int BytesPerNode = 100;

    // A few models of dozens of parameters would fill a small heap long before the count is reached.
    private static readonly long MostBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8;

    private static readonly Dictionary<Key, Entry> Entries = [];
    private static readonly Lock Gate = new();
    private static long clock;
    private static long bytesHeld;

    public static int Count
    {
        get
        {
            lock (Gate)
            {
                return Entries.Count;
            }
        }
    }

    /// <summary>The purpose and the formulas, in order, must determine what is built.</summary>
    /// <param name="purpose">Tells apart what is built from the same formulas.</param>
    /// <param name="formulas">What it is built from.</param>
    /// <param name="build">Called once, outside the cache's lock.</param>
    /// <param name="growth">How many nodes the built object has for each of the formulas'.</param>
    public static T GetOrBuild<T>(string purpose, IEnumerable<Expr> formulas, Func<T> build, long growth = 1)
        where T : class
    {
        var key = formulas.Aggregate(new Key(purpose, 0, 0), (sofar, formula) => sofar.With(formula));
        Entry? entry;
        lock (Gate)
        {
            if (!Entries.TryGetValue(key, out entry))
            {
                // The kernels of one model must fit together, or each fit would compile them again.
                var bytes = Math.Min(BytesPerNode * growth * Expr.Nodes(formulas).Count, MostBytes / 8);
                MakeRoom(bytes);
                Entries[key] = entry = new Entry(new Lazy<object>(build), bytes);
            }

            entry.LastUse = ++clock;
        }

        return (T)entry.Built.Value;
    }

    private static void MakeRoom(long bytes)
    {
        bytesHeld += bytes;
        while (Entries.Count == Capacity || bytesHeld > MostBytes)
        {
            var (key, oldest) = Entries.MinBy(held => held.Value.LastUse);
            Entries.Remove(key);
            bytesHeld -= oldest.Bytes;
        }
    }

    /// <summary>A purpose, and a hash of 128 bits of some formulas in order.</summary>
    private sealed record Key(string Purpose, ulong High, ulong Low)
    {
        public Key With(Expr formula) => new(Purpose, RandomKey.Mix(Low) + formula.Identity.High, RandomKey.Mix(High) + formula.Identity.Low);
    }

    private sealed class Entry(Lazy<object> built, long bytes)
    {
        public long Bytes => bytes;

        public Lazy<object> Built => built;

        public long LastUse { get; set; }
    }
}

using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>Keeps the most recently used compiled objects, so that a long-lived process neither recompiles nor grows.</summary>
internal static class KernelCache
{
    public const int Capacity = 512;

    private static readonly Dictionary<(string Purpose, UInt128 Formulas), Entry> Entries = [];
    private static readonly Lock Gate = new();
    private static long clock;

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
    public static T GetOrBuild<T>(string purpose, IEnumerable<Expr> formulas, Func<T> build)
        where T : class
    {
        var key = (purpose, formulas.Aggregate(UInt128.Zero, Combine));
        Entry? entry;
        lock (Gate)
        {
            if (!Entries.TryGetValue(key, out entry))
            {
                if (Entries.Count == Capacity)
                {
                    Entries.Remove(Entries.MinBy(held => held.Value.LastUse).Key);
                }

                Entries[key] = entry = new Entry(new Lazy<object>(build));
            }

            entry.LastUse = ++clock;
        }

        return (T)entry.Built.Value;
    }

    private static UInt128 Combine(UInt128 hash, Expr formula) =>
        new UInt128(RandomKey.Mix((ulong)hash), RandomKey.Mix((ulong)(hash >> 64))) + formula.Identity;

    private sealed class Entry(Lazy<object> built)
    {
        public Lazy<object> Built => built;

        public long LastUse { get; set; }
    }
}

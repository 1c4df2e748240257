using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Randomness;

/// <summary>A numbered set of resamples, each a count for every row of the data. Any one can be asked for again.</summary>
internal interface IRowCounts
{
    void Fill(int index, Span<int> counts);
}

/// <summary>Resamples whose counts the caller supplies, one after another.</summary>
internal sealed class GivenCounts(ReadOnlyMemory<int> all) : IRowCounts
{
    public void Fill(int index, Span<int> counts) => all.Span.Slice(index * counts.Length, counts.Length).CopyTo(counts);
}

/// <summary>Resamples of units, with replacement, from a parent. Each is a function of the key and its number alone.</summary>
internal sealed unsafe class CaseDraws : IRowCounts
{
    private readonly int[] parent;
    private readonly int[] rowOfUnit;
    private readonly int[] drawnRows;
    private long units;
    private RandomKey key;
    private int first;
    private bool twice;

    public CaseDraws(int rows, long units)
    {
        // Where rows stand for many units each, a binomial draw for each row is quicker than a draw for each unit.
        DrawsUnits = units <= Math.Min((32L * rows) + 1024, 1 << 28);
        parent = new int[rows];
        rowOfUnit = GC.AllocateArray<int>(DrawsUnits ? (int)units + 1 : 0, pinned: true);
        drawnRows = GC.AllocateArray<int>(rowOfUnit.Length + 1, pinned: true);
        this.units = units;
    }

    /// <summary>Whether <see cref="DrawRows"/> is available.</summary>
    public bool DrawsUnits { get; }

    public int Units => (int)units;

    /// <summary>Resample i of those to come is drawn from <c>key.With(first + i)</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(ReadOnlySpan<int> parentCounts, RandomKey key, int first)
    {
        parentCounts.CopyTo(parent);
        (this.key, this.first, units, twice) = (key, first, 0, false);
        for (var row = 0; row < parent.Length; units += parent[row++])
        {
            for (var copy = 0; DrawsUnits && copy < parent[row]; copy++)
            {
                rowOfUnit[units + copy] = row;
            }
        }
    }

    /// <summary>As <see cref="Reset"/>; but if nested, each draw is a resample of a resample of its own.</summary>
    public void ResetNested(ReadOnlySpan<int> sampleCounts, RandomKey key, bool nested)
    {
        Reset(sampleCounts, key, 0);
        twice = nested;
    }

    /// <summary>The row of each unit drawn, valid until the next draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int* DrawRows(int index)
    {
        var random = key.With(first + index).Open();
        int* source = (int*)Unsafe.AsPointer(ref rowOfUnit[0]), drawn = (int*)Unsafe.AsPointer(ref drawnRows[0]);
        var count = (ulong)units;
        var end = drawn + units;
        if (twice || count > 1 << 12)
        {
            // The first resample is never stored: a hash says which unit each of its places holds.
            var places = random.NextBits();
            for (var next = drawn; next < end; next++)
            {
                var unit = random.NextIndex((int)count);
                *next = source[twice ? Math.BigMul(RandomKey.Mix(places + (ulong)unit), count, out _) : (ulong)unit];
            }

            return drawn;
        }

        // Half of a word picks among so few units with a bias under one in a million.
        for (var next = drawn; next < end; next += 2)
        {
            var bits = random.NextBits();
            next[0] = source[((uint)bits * count) >> 32];
            next[1] = source[((bits >> 32) * count) >> 32];
        }

        return drawn;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int index, Span<int> counts)
    {
        counts.Clear();
        if (DrawsUnits)
        {
            foreach (var row in new ReadOnlySpan<int>(DrawRows(index), Units))
            {
                counts[row]++;
            }

            return;
        }

        var random = key.With(first + index).Open();
        for (long row = 0, unseen = units, undrawn = units; undrawn > 0; undrawn -= counts[(int)row], unseen -= parent[row++])
        {
            counts[(int)row] = checked((int)Binomial.Draw(undrawn, (double)parent[row] / unseen, ref random));
        }
    }
}

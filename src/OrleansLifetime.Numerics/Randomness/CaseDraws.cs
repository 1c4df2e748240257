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

/// <summary>Adds up the rows of the units drawn. It has two sets of sums, so that one need not wait for the other.</summary>
/// <remarks>A place is a row times <see cref="CaseDraws.RowSpacing"/>.</remarks>
internal interface IRowSums
{
    void AddEven(nint place);

    void AddOdd(nint place);

    /// <summary>Called after every <see cref="CaseDraws.UnitsPerRun"/> units, and after the last.</summary>
    void EndRun();
}

/// <summary>Resamples of units, with replacement. Each is a function of its parent and its key alone.</summary>
/// <param name="cells">Each row's, numbered from 0, if every resample is to keep the number of units in each.</param>
internal sealed unsafe class CaseDraws(int rows, long units, int[]? cells = null) : IRowCounts
{
    /// <summary>A multiple of eight, so that a run wastes no random bits.</summary>
    public const int UnitsPerRun = 256;

    /// <summary>Rows are listed times this, so that one address, whose scale is at most eight, reaches rows of 64 bytes.</summary>
    public const int RowSpacing = 8;

    // Half of a word picks among so few units with a bias under one in a million.
    private const int MostUnitsForHalfWords = 1 << 12;

    // The rows of each cell, or all of them.
    private readonly int[][] strata = cells is null
        ? [[.. Enumerable.Range(0, rows)]]
        : [.. Enumerable.Range(0, rows).GroupBy(row => cells![row]).Select(cell => cell.ToArray())];

    private int[] listed = [];
    private int[] parents = [];
    private uint[] rowOfUnit = [];
    private RandomKey[] keys = [];
    private int perParent;
    private bool twice;

    /// <summary>
    /// Whether <see cref="DrawUnits"/> is available. Where rows stand for many units each, a binomial draw for each row
    /// is quicker than a draw for each unit.
    /// </summary>
    public bool DrawsUnits { get; } = cells is null && units <= Math.Min((32L * rows) + 1024, 1 << 28);

    /// <param name="parentCounts">A count for each row, one parent after another.</param>
    /// <param name="resampleKeys">Equally many for each parent.</param>
    /// <param name="nested">Whether each draw is a resample of a resample of its own.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(ReadOnlySpan<int> parentCounts, ReadOnlySpan<RandomKey> resampleKeys, bool nested = false)
    {
        var parentCount = parentCounts.Length / rows;
        (perParent, twice) = (resampleKeys.Length / parentCount, nested);
        parentCounts.CopyTo(Buffers.Grow(ref parents, parentCounts.Length));
        resampleKeys.CopyTo(Buffers.Grow(ref keys, resampleKeys.Length));
        if (!DrawsUnits)
        {
            return;
        }

        var spaced = Buffers.Grow(ref rowOfUnit, parentCount * (int)units);
        for (int place = 0, row = 0, unit = 0; place < parentCounts.Length; place++, row = row + 1 == rows ? 0 : row + 1)
        {
            for (var copy = 0; copy < parentCounts[place]; copy++)
            {
                spaced[unit++] = (uint)row * RowSpacing;
            }
        }
    }

    /// <summary>Hands the row of each unit drawn to the sums, which the compiler keeps in registers.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawUnits<TSums>(int index, in TSums start)
        where TSums : struct, IRowSums
    {
        var (random, sums, count) = (keys[index].Open(), start, (int)units);
        var takesWholeWords = twice || count > MostUnitsForHalfWords;
        var places = takesWholeWords ? random.NextBits() : 0;

        // A vector that straddles two cache lines is slow to read back.
        var room = stackalloc uint[UnitsPerRun + 32];
        var drawn = (uint*)(((nint)room + 63) & -64);
        fixed (uint* first = &rowOfUnit[index / perParent * count])
        {
            var rowOf = first;
            for (var left = count; left > 0; left -= UnitsPerRun)
            {
                var run = Math.Min(left, UnitsPerRun);
                if (!takesWholeWords)
                {
                    random.NextSmallIndices((uint)count, drawn, run);
                }

                for (var i = 0; takesWholeWords && i < run; i++)
                {
                    // The first of two resamples is never stored: a hash says which unit each of its places holds.
                    var unit = (uint)random.NextIndex(count);
                    drawn[i] = twice ? (uint)Math.BigMul(RandomKey.Mix(places + unit), (ulong)count, out _) : unit;
                }

                var next = drawn;
                for (var end = drawn + (run & -8); next < end; next += 8)
                {
                    sums.AddEven((nint)rowOf[next[0]]);
                    sums.AddOdd((nint)rowOf[next[1]]);
                    sums.AddEven((nint)rowOf[next[2]]);
                    sums.AddOdd((nint)rowOf[next[3]]);
                    sums.AddEven((nint)rowOf[next[4]]);
                    sums.AddOdd((nint)rowOf[next[5]]);
                    sums.AddEven((nint)rowOf[next[6]]);
                    sums.AddOdd((nint)rowOf[next[7]]);
                }

                for (; next < drawn + run; next++)
                {
                    sums.AddEven((nint)rowOf[*next]);
                }

                sums.EndRun();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int index, Span<int> counts)
    {
        counts.Clear();
        if (DrawsUnits)
        {
            fixed (int* first = counts[..rows])
            {
                DrawUnits(index, new Counter(first));
            }

            return;
        }

        var random = keys[index].Open();
        var parent = parents.AsSpan(index / perParent * rows, rows);
        foreach (var stratum in strata)
        {
            var size = 0L;
            foreach (var row in stratum)
            {
                size += parent[row];
            }

            if (cells is not null && size <= 32L * stratum.Length)
            {
                DrawEach(stratum, (int)size, parent, counts, ref random);
                continue;
            }

            var (unseen, undrawn) = (size, size);
            for (var i = 0; undrawn > 0; undrawn -= counts[stratum[i]], unseen -= parent[stratum[i++]])
            {
                counts[stratum[i]] = checked((int)Binomial.Draw(undrawn, (double)parent[stratum[i]] / unseen, ref random));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawEach(int[] stratum, int size, ReadOnlySpan<int> parent, Span<int> counts, ref RandomSource random)
    {
        var all = Buffers.Grow(ref listed, size);
        var unit = 0;
        foreach (var row in stratum)
        {
            for (var last = unit + parent[row]; unit < last; unit++)
            {
                all[unit] = row;
            }
        }

        while (unit-- > 0)
        {
            counts[all[random.NextIndex(size)]]++;
        }
    }

    private readonly struct Counter(int* counts) : IRowSums
    {
        public void AddEven(nint place) => counts[(nuint)place / RowSpacing]++;

        public void AddOdd(nint place) => AddEven(place);

        public void EndRun()
        {
        }
    }
}

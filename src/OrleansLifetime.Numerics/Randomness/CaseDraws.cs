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
internal interface IRowSums
{
    void AddEven(nint row);

    void AddOdd(nint row);

    /// <summary>Called after every <see cref="CaseDraws.UnitsPerRun"/> units, and after the last.</summary>
    void EndRun();
}

/// <summary>Resamples of units, with replacement. Each is a function of its parent and its key alone.</summary>
internal sealed unsafe class CaseDraws(int rows, long units) : IRowCounts
{
    public const int UnitsPerRun = 256;

    // Half of a word picks among so few units with a bias under one in a million.
    private const int MostUnitsForHalfWords = 1 << 12;

    private int[] parents = [];
    private int[] rowOfUnit = [];
    private RandomKey[] keys = [];
    private int perParent;
    private bool twice;

    /// <summary>
    /// Whether <see cref="DrawUnits"/> is available. Where rows stand for many units each, a binomial draw for each row
    /// is quicker than a draw for each unit.
    /// </summary>
    public bool DrawsUnits { get; } = units <= Math.Min((32L * rows) + 1024, 1 << 28);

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

        var listed = Buffers.Grow(ref rowOfUnit, parentCount * (int)units);
        for (int place = 0, row = 0, unit = 0; place < parentCounts.Length; place++, row = row + 1 == rows ? 0 : row + 1)
        {
            for (var copy = 0; copy < parentCounts[place]; copy++)
            {
                listed[unit++] = row;
            }
        }
    }

    /// <summary>Hands the row of each unit drawn to the sums, which the compiler keeps in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawUnits<TSums>(int index, TSums start)
        where TSums : struct, IRowSums
    {
        var (random, sums, count) = (keys[index].Open(), start, (ulong)units);
        var takesWholeWords = twice || count > MostUnitsForHalfWords;
        var places = takesWholeWords ? random.NextBits() : 0;
        fixed (int* first = &rowOfUnit[index / perParent * (int)count])
        {
            var rowOf = first;
            for (var left = (int)count; left > 0; left -= UnitsPerRun)
            {
                var run = Math.Min(left, UnitsPerRun);
                for (; !takesWholeWords && run > 1; run -= 2)
                {
                    var bits = random.NextBits();
                    sums.AddEven(rowOf[((uint)bits * count) >> 32]);
                    sums.AddOdd(rowOf[((bits >> 32) * count) >> 32]);
                }

                for (; run > 0; run--)
                {
                    var bits = random.NextBits();
                    var unit = takesWholeWords ? Math.BigMul(bits, count, out _) : ((uint)bits * count) >> 32;

                    // The first of two resamples is never stored: a hash says which unit each of its places holds.
                    sums.AddEven(rowOf[twice ? Math.BigMul(RandomKey.Mix(places + unit), count, out _) : unit]);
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
        var (unseen, undrawn) = (units, units);
        for (var row = 0; undrawn > 0; undrawn -= counts[row], unseen -= parent[row++])
        {
            counts[row] = checked((int)Binomial.Draw(undrawn, (double)parent[row] / unseen, ref random));
        }
    }

    private readonly struct Counter(int* counts) : IRowSums
    {
        public void AddEven(nint row) => counts[row]++;

        public void AddOdd(nint row) => counts[row]++;

        public void EndRun()
        {
        }
    }
}

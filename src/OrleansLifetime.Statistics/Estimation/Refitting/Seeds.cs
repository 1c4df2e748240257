using System.Runtime.CompilerServices;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// The shared swarm: starting points in eight columns, each column within one basin. A resample's best point in
/// every column then comes from vertical vector operations alone. Seed number s lies in column s mod 8.
/// </summary>
internal sealed class Seeds
{
    public const int Columns = Basins.Most;

    private readonly double[] coordinates;
    private readonly int dimension;

    public Seeds(Basins basins, int mostRows)
    {
        var shares = basins.Share(Columns);
        Rows = Math.Min(mostRows, basins.Members.Select((members, basin) => (members.Length + shares[basin] - 1) / shares[basin]).Max());
        dimension = basins.Members[0][0].Length;
        coordinates = new double[Count * dimension];
        for (int basin = 0, firstColumn = 0; basin < shares.Length; firstColumn += shares[basin++])
        {
            for (var place = 0; place < shares[basin] * Rows; place++)
            {
                var (row, column) = Math.DivRem(place, shares[basin]);
                basins.Members[basin][place % basins.Members[basin].Length].CopyTo(coordinates, ((row * Columns) + firstColumn + column) * dimension);
                BasinColumns[firstColumn + column] = ((1u << shares[basin]) - 1) << firstColumn;
            }
        }

        OneOfEachBasin = Array.ConvertAll(basins.Members, members => members[0]);
    }

    public double[][] OneOfEachBasin { get; }

    public int Rows { get; }

    public int Count => Rows * Columns;

    /// <summary>For each column, one bit for every column of the same basin.</summary>
    public uint[] BasinColumns { get; } = new uint[Columns];

    public ReadOnlySpan<double> this[int seed]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => coordinates.AsSpan(seed * dimension, dimension);
    }
}

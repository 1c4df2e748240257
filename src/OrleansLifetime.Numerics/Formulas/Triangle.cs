namespace OrleansLifetime.Numerics.Formulas;

/// <summary>The packing of a symmetric matrix: its lower triangle, row by row.</summary>
internal static class Triangle
{
    public static int Size(int dimension) => dimension * (dimension + 1) / 2;

    public static int Index(int row, int column) => row >= column ? Size(row) + column : Size(column) + row;

    public static T[] Build<T>(int dimension, Func<int, int, T> entry)
    {
        var packed = new T[Size(dimension)];
        for (var row = 0; row < dimension; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                packed[Index(row, column)] = entry(row, column);
            }
        }

        return packed;
    }
}

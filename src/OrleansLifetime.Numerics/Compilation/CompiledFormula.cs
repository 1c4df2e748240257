using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>Formulas evaluated element by element over arrays. Thread-safe, and allocates nothing once warm.</summary>
internal sealed unsafe class CompiledFormula
{
    private const int TileLength = Kernel.PointsPerTile * Kernel.Lanes;

    [ThreadStatic]
    private static AlignedBuffer? threadBuffer;

    private readonly Kernel kernel;
    private readonly int scalarCount;
    private readonly int columnCount;
    private readonly int outputCount;

    private CompiledFormula(KernelDefinition definition, VectorWidth width)
    {
        kernel = new Kernel(definition, width);
        (scalarCount, columnCount, outputCount) = (definition.LaneInputs.Count, definition.Columns.Count, definition.Values.Count);
    }

    /// <summary>Compiles, or finds the same formulas in the <see cref="KernelCache"/>.</summary>
    /// <param name="outputs">The formulas, which share their common subexpressions.</param>
    /// <param name="scalars">Variables with one value for a whole call.</param>
    /// <param name="columns">Variables with a value for each element.</param>
    /// <param name="width">By default, the machine's widest.</param>
    public static CompiledFormula Compile(IReadOnlyList<Expr> outputs, IReadOnlyList<Expr> scalars, IReadOnlyList<Expr> columns, VectorWidth? width = null) =>
        KernelCache.GetOrBuild(
            $"map {scalars.Count} {columns.Count} {(int)(width ?? Machine.Widest)}",
            [.. scalars, .. columns, .. outputs],
            () => new CompiledFormula(new KernelDefinition(scalars, columns) { Values = outputs }, width ?? Machine.Widest));

    /// <summary>
    /// Columns lie one after another, as do the outputs in <paramref name="results"/>, whose length sets the number of elements.
    /// A single column and a single output may be the same array.
    /// </summary>
    public void Evaluate(ReadOnlySpan<double> scalars, ReadOnlySpan<double> columns, Span<double> results)
    {
        if (outputCount == 0)
        {
            return;
        }

        var length = results.Length / outputCount;
        if (scalars.Length != scalarCount || columns.Length != length * columnCount || results.Length != length * outputCount)
        {
            throw new ArgumentException($"The formula takes {scalarCount} scalars and {columnCount} columns as long as each of its {outputCount} outputs.");
        }

        var laneInputs = AlignedBuffer.Reserve(ref threadBuffer, (scalarCount * Kernel.Lanes) + ((columnCount + outputCount) * TileLength));
        var inputTile = laneInputs + (scalarCount * Kernel.Lanes);
        var outputTile = inputTile + (columnCount * TileLength);
        for (var i = 0; i < scalarCount; i++)
        {
            new Span<double>(laneInputs + (i * Kernel.Lanes), Kernel.Lanes).Fill(scalars[i]);
        }

        for (var start = 0; start < length; start += TileLength)
        {
            var count = Math.Min(TileLength, length - start);
            var points = (count + Kernel.Lanes - 1) / Kernel.Lanes;
            for (var column = 0; column < columnCount; column++)
            {
                var tile = new Span<double>(inputTile + (column * TileLength), points * Kernel.Lanes);
                columns.Slice((column * length) + start, count).CopyTo(tile);
                tile[count..].Fill(tile[count - 1]);
            }

            kernel.Run(laneInputs, inputTile, points, outputTile);
            for (var output = 0; output < outputCount; output++)
            {
                new ReadOnlySpan<double>(outputTile + (output * TileLength), count).CopyTo(results[((output * length) + start)..]);
            }
        }
    }
}

using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Statistics.Models;

/// <summary>Some formulas of a model, compiled on first use for one parameter set or for a set to each element.</summary>
internal sealed class ModelKernel(Model model, Func<Expr[]> outputs, params Expr[] inputs)
{
    /// <summary>The most elements that a call with many parameter sets may have.</summary>
    public const int Chunk = 64;

    private readonly Lazy<CompiledFormula> shared = new(() => CompiledFormula.Compile(outputs(), model.Variables, inputs));
    private readonly Lazy<CompiledFormula> separate = new(() => CompiledFormula.Compile(outputs(), [], [.. model.Variables, .. inputs]));

    /// <param name="parameters">One set, or one for each element, set after set.</param>
    /// <param name="columns">The inputs, one whole column after another.</param>
    /// <param name="results">The outputs, likewise.</param>
    public void Run(ReadOnlySpan<double> parameters, ReadOnlySpan<double> columns, Span<double> results)
    {
        var (width, count) = (model.Parameters.Count, columns.Length / inputs.Length);
        if (parameters.Length == width)
        {
            shared.Value.Evaluate(parameters, columns, results);
            return;
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Chunk);
        Span<double> all = stackalloc double[parameters.Length + columns.Length];
        for (var i = 0; i < parameters.Length; i++)
        {
            all[(i % width * count) + (i / width)] = parameters[i];
        }

        columns.CopyTo(all[parameters.Length..]);
        separate.Value.Evaluate([], all, results);
    }
}

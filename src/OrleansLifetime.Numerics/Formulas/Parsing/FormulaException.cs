namespace OrleansLifetime.Numerics.Formulas.Parsing;

/// <summary>A formula is wrong at <see cref="Position"/>, which counts characters from 0.</summary>
internal sealed class FormulaException(int position, string message) : Exception(message)
{
    public int Position { get; } = position;
}

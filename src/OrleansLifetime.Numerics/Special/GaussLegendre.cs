using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Special;

/// <summary>The 32-point Gauss–Legendre rule on (0, 1). A table, so that its bits are the same everywhere.</summary>
internal static class GaussLegendre
{
    public const int Count = 32;

    /// <summary>For each node, the weights that give the two highest Legendre coefficients of the interpolant.</summary>
    private static readonly (double Even, double Odd)[] Highest = [.. Enumerable.Range(0, Count).Select(HighestWeights)];

    private static ReadOnlySpan<double> LowerNodes =>
    [
        0.0013680690752592183, 0.007194244227365833, 0.017618872206246784, 0.03254696203113015, 0.05183942211697394,
        0.07531619313371501, 0.1027581020160288, 0.13390894062985517, 0.1684778665348924, 0.20614212137961885,
        0.2465500455338853, 0.2893243619346823, 0.33406569885893617, 0.38035631887393145, 0.42776401920860174,
        0.4758461671561308,
    ];

    private static ReadOnlySpan<double> LowerWeights =>
    [
        0.003509305004735048, 0.008137197365452835, 0.01269603265463103, 0.017136931456510716, 0.02141794901111334,
        0.025499029631188087, 0.029342046739267772, 0.032911111388180925, 0.03617289705442425, 0.039096947893535156,
        0.041655962113473374, 0.043826046502201906, 0.045586939347881945, 0.04692219954040228, 0.04781936003963743,
        0.0482700442573639,
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Node(int i) => i < Count / 2 ? LowerNodes[i] : 1 - LowerNodes[Count - 1 - i];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weight(int i) => LowerWeights[Math.Min(i, Count - 1 - i)];

    /// <summary>
    /// The integral from the values at the nodes, with an estimate of its error. The Legendre coefficients of a smooth
    /// function fall geometrically, and the rule is exact to twice the degree that the values show. So the error is
    /// to the highest coefficients as those are to the function's size.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Value, double Error) Integrate(ReadOnlySpan<double> values)
    {
        double sum = 0, size = double.Epsilon, even = 0, odd = 0;
        for (var i = 0; i < Count; i++)
        {
            sum += Weight(i) * values[i];
            size += Weight(i) * Math.Abs(values[i]);
            even += Highest[i].Even * values[i];
            odd += Highest[i].Odd * values[i];
        }

        var highest = Math.Abs(even) + Math.Abs(odd);
        return (sum, highest * (highest / size));
    }

    /// <summary>
    /// What a node's value adds to the Legendre coefficient of this degree: (2k + 1)·w·P_k, by Bonnet's recurrence.
    /// </summary>
    public static double CoefficientWeight(int degree, double node, double weight)
    {
        var z = (2 * node) - 1;
        var (previous, current) = (1.0, z);
        for (var k = 1; k < degree; k++)
        {
            (previous, current) = (current, ((((2 * k) + 1) * z * current) - (k * previous)) / (k + 1));
        }

        return ((2 * degree) + 1) * weight * current;
    }

    private static (double Even, double Odd) HighestWeights(int i) =>
        (CoefficientWeight(Count - 2, Node(i), Weight(i)), CoefficientWeight(Count - 1, Node(i), Weight(i)));
}

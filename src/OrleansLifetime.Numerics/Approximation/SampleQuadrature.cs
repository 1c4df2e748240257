using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace OrleansLifetime.Numerics.Approximation;

/// <summary>A few nodes that stand in for many points.</summary>
/// <param name="Nodes">Where a function is evaluated.</param>
/// <param name="Weights">The nodes' weights for the sample itself.</param>
/// <param name="Basis">For each node, its Lagrange polynomial at each of the points.</param>
/// <param name="LastCoefficients">Two rows of weights on the nodes, which give the interpolant's two highest orthonormal coefficients.</param>
internal sealed record GaussRule(double[] Nodes, double[] Weights, double[][] Basis, double[] LastCoefficients);

/// <summary>
/// The orthonormal polynomials and Gauss rules of a weighted set of points (Lanczos; Golub and Welsch 1969).
/// These nodes follow the points, so fewer are needed than of Chebyshev's, and interpolation on them is stable at every point.
/// </summary>
internal sealed class SampleQuadrature
{
    private readonly double[] points;
    private readonly double total;

    // Each polynomial at the points, times the root of the points' weights.
    private readonly List<double[]> polynomials;
    private readonly List<double> diagonal = [];
    private readonly List<double> offDiagonal = [];

    public SampleQuadrature(double[] points, double[] weights)
    {
        (this.points, total) = (points, weights.Sum());
        polynomials = [Array.ConvertAll(weights, weight => Math.Sqrt(weight / total))];
    }

    /// <summary>A sum in four fixed parts, so that its bits do not depend on the machine's vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var (parts, rest) = (Vector256<double>.Zero, 0.0);
        var left = MemoryMarshal.Cast<double, Vector256<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector256<double>>(b);
        for (var i = 0; i < left.Length; i++)
        {
            parts += left[i] * right[i];
        }

        for (var i = 4 * left.Length; i < a.Length; i++)
        {
            rest += a[i] * b[i];
        }

        return parts[0] + parts[1] + parts[2] + parts[3] + rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple(Span<double> sum, double factor, ReadOnlySpan<double> term)
    {
        var sums = MemoryMarshal.Cast<double, Vector256<double>>(sum);
        var terms = MemoryMarshal.Cast<double, Vector256<double>>(term);
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += factor * terms[i];
        }

        for (var i = 4 * sums.Length; i < sum.Length; i++)
        {
            sum[i] += factor * term[i];
        }
    }

    /// <summary>The fewest polynomials that fit the values with a weighted sum of squared errors within the limit, or one more than <paramref name="most"/>.</summary>
    public int TermsNeeded(ReadOnlySpan<double> values, double squaredError, int most, Span<double> scratch)
    {
        var first = polynomials[0];
        for (var i = 0; i < values.Length; i++)
        {
            scratch[i] = values[i] * first[i];
        }

        for (var terms = 1; terms <= most && Reaches(terms); terms++)
        {
            AddMultiple(scratch, -Dot(scratch, polynomials[terms - 1]), polynomials[terms - 1]);
            if (Dot(scratch, scratch) * total <= squaredError)
            {
                return terms;
            }
        }

        return most + 1;
    }

    /// <summary>The rule with so many nodes, at least two; null if the points are too few or too close to give one.</summary>
    public GaussRule? Rule(int size)
    {
        if (!Reaches(size))
        {
            return null;
        }

        var jacobi = Matrix<double>.Build.Dense(size, size, (i, j) => i == j ? diagonal[i] : Math.Abs(i - j) == 1 ? offDiagonal[Math.Min(i, j)] : 0);
        var eigen = jacobi.Evd(Symmetricity.Symmetric);
        var vectors = eigen.EigenVectors;
        var basis = new double[size][];
        for (var node = 0; node < size; node++)
        {
            var lagrange = basis[node] = new double[points.Length];
            for (var degree = 0; degree < size; degree++)
            {
                AddMultiple(lagrange, vectors[0, node] * vectors[degree, node], polynomials[degree]);
            }

            for (var i = 0; i < points.Length; i++)
            {
                lagrange[i] /= polynomials[0][i];
            }
        }

        IEnumerable<double> Coefficient(int degree, double scale) => Enumerable.Range(0, size).Select(node => scale * vectors[0, node] * vectors[degree, node]);
        return new GaussRule(
            [.. eigen.EigenValues.Select(value => value.Real)],
            [.. Coefficient(0, total)],
            basis,
            [.. Coefficient(size - 1, Math.Sqrt(total)), .. Coefficient(size - 2, Math.Sqrt(total))]);
    }

    private bool Reaches(int size)
    {
        while (diagonal.Count < size && diagonal.Count < polynomials.Count)
        {
            var last = polynomials[^1];
            var next = new double[points.Length];
            for (var i = 0; i < next.Length; i++)
            {
                next[i] = points[i] * last[i];
            }

            diagonal.Add(Dot(next, last));
            var scale = Math.Sqrt(Dot(next, next));

            // Twice over, or outlying points would come back as duplicate nodes.
            foreach (var earlier in polynomials.Concat(polynomials))
            {
                AddMultiple(next, -Dot(next, earlier), earlier);
            }

            var length = Math.Sqrt(Dot(next, next));
            if (length > 1e-9 * scale)
            {
                offDiagonal.Add(length);
                polynomials.Add(new double[next.Length]);
                AddMultiple(polynomials[^1], 1 / length, next);
            }
        }

        return diagonal.Count >= size;
    }
}

using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>Linear algebra on the observed information, the negative of a packed Hessian, with some coordinates held still.</summary>
internal static class Information
{
    /// <summary>The inverse, row by row, with zeros for held coordinates; null unless the rest is positive definite.</summary>
    /// <param name="hessian">Packed as a <see cref="Triangle"/>.</param>
    /// <param name="held">The coordinates to leave out.</param>
    /// <param name="damping">Added to the diagonal, which caps the variance of a flat direction.</param>
    public static double[]? Inverse(double[] hessian, bool[] held, double damping = 0)
    {
        var size = held.Length;
        var matrix = new double[size * size];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
            {
                matrix[(row * size) + column] = held[row] || held[column] ? 0 : (row == column ? damping : 0) - hessian[Triangle.Index(row, column)];
            }
        }

        // Gauss–Jordan without exchanges: its pivots are all positive exactly when the matrix is positive definite.
        for (var k = 0; k < size; k++)
        {
            if (held[k])
            {
                continue;
            }

            var pivot = matrix[(k * size) + k];
            if (!(pivot > 0 && double.IsFinite(pivot)))
            {
                return null;
            }

            Eliminate(matrix, size, k, pivot);
        }

        return matrix;
    }

    public static double[] Times(double[] matrix, double[] vector)
    {
        var product = new double[vector.Length];
        for (int row = 0, entry = 0; entry < matrix.Length; row++)
        {
            for (var column = 0; column < vector.Length; column++, entry++)
            {
                product[row] += matrix[entry] == 0 ? 0 : matrix[entry] * vector[column];
            }
        }

        return product;
    }

    /// <summary>The standard deviation of a linear function, computed so that a slope of 1e-200 does not underflow when squared.</summary>
    public static double StandardError(ReadOnlySpan<double> covariance, ReadOnlySpan<double> slopes)
    {
        var largest = 0.0;
        foreach (var slope in slopes)
        {
            largest = Math.Max(largest, Math.Abs(slope));
        }

        var variance = 0.0;
        for (var row = 0; row < slopes.Length && largest != 0; row++)
        {
            var share = slopes[row] / largest;
            for (var column = 0; column < slopes.Length; column++)
            {
                variance += covariance[(row * slopes.Length) + column] * share * (slopes[column] / largest);
            }
        }

        return largest * Math.Sqrt(variance);
    }

    /// <summary>
    /// The columns of a covariance's Cholesky factor: uncorrelated directions, each one standard error long.
    /// Column k is zero above row k, and altogether for a coordinate that is held.
    /// </summary>
    public static double[][] Directions(double[] covariance, int size)
    {
        var columns = new double[size][];
        for (var k = 0; k < size; k++)
        {
            var (column, pivot) = (columns[k] = new double[size], 0.0);
            for (var i = k; i < size; i++)
            {
                var explained = 0.0;
                for (var earlier = 0; earlier < k; earlier++)
                {
                    explained += columns[earlier][i] * columns[earlier][k];
                }

                var remainder = covariance[(i * size) + k] - explained;
                pivot = i == k ? Math.Sqrt(remainder) : pivot;
                column[i] = pivot > 0 ? remainder / pivot : 0;
            }
        }

        return columns;
    }

    /// <summary>The gradient that has these slopes along triangular <see cref="Directions"/>, none of them zero.</summary>
    public static double[] GradientFrom(double[][] directions, IReadOnlyList<double> slopes)
    {
        double[] gradient = [.. slopes];
        ToGradient(directions, gradient);
        return gradient;
    }

    /// <summary>As <see cref="GradientFrom"/>, in place, for slopes that lie <paramref name="stride"/> apart.</summary>
    public static void ToGradient(double[][] directions, Span<double> slopes, int stride = 1)
    {
        for (var k = directions.Length - 1; k >= 0; k--)
        {
            var explained = 0.0;
            for (var i = k + 1; i < directions.Length; i++)
            {
                explained += directions[k][i] == 0 ? 0 : directions[k][i] * slopes[i * stride];
            }

            slopes[k * stride] = (slopes[k * stride] - explained) / directions[k][k];
        }
    }

    /// <summary>How the best values of the other coordinates move when this one does.</summary>
    public static double[] Tangent(double[] hessian, bool[] held, int coordinate)
    {
        const double Steepest = 30;
        bool[] others = [.. held];
        others[coordinate] = true;
        var tangent = new double[held.Length];
        for (var damping = 1e-3; damping < 1e4; damping *= 100)
        {
            if (Inverse(hessian, others, damping) is { } inverse)
            {
                tangent = Times(inverse, [.. tangent.Select((_, i) => hessian[Triangle.Index(i, coordinate)])]);
                break;
            }
        }

        tangent[coordinate] = 1;
        return Array.ConvertAll(tangent, slope => double.IsFinite(slope) ? Math.Clamp(slope, -Steepest, Steepest) : 0);
    }

    private static void Eliminate(double[] matrix, int size, int k, double pivot)
    {
        matrix[(k * size) + k] = 1;
        for (var column = 0; column < size; column++)
        {
            matrix[(k * size) + column] /= pivot;
        }

        for (var row = 0; row < size; row++)
        {
            if (row != k)
            {
                var factor = matrix[(row * size) + k];
                matrix[(row * size) + k] = 0;
                for (var column = 0; column < size; column++)
                {
                    matrix[(row * size) + column] -= factor * matrix[(k * size) + column];
                }
            }
        }
    }
}

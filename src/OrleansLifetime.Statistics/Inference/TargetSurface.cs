using System.Buffers;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>A target on its unconstrained scale as a function of the search coordinates, with derivatives by differences.</summary>
internal sealed class TargetSurface(FitResult fit, Target target)
{
    // A difference is this long in the search coordinates, but at most this share of a standard error.
    private const double Step = 1e-4;
    private const double ShareOfError = 0.01;

    // Beside a pole, as where a mean becomes infinite, such a step is too long. It is cut until the second difference over it
    // is below this share of the position, which leaves it about a hundredth of the way to the pole.
    private const double LargestBend = 1e-5;
    private const double Cut = 16;
    private const int MostCuts = 6;

    // A target that changes by less than this, while a parameter changes by a factor of e, is settling down.
    private const double LeastDrift = 0.05;

    private readonly ParameterSpace space = fit.Space;

    /// <summary>A time on the real line is measured in the data's spread, so that steps of order one suit every target.</summary>
    public double Unit { get; } = target.ParameterIndex is { } index ? UnitOfParameter(fit, target, index)
        : double.IsInfinity(target.Lower) ? Portable.Exp(fit.Space.Scale.LogUnit)
        : 1;

    private double[][] Steps => field ??= StepsOf(fit.Peaks[0]);

    public double Position(ReadOnlySpan<double> point)
    {
        var position = 0.0;
        Positions(point, new Span<double>(ref position));
        return position;
    }

    public double TargetAt(double position) => target.FromUnconstrained(position * Unit);

    /// <summary>The way that the target runs off, as the estimate moves out along its ridge: −1 or 1, or 0 if it does not.</summary>
    public int Drift()
    {
        if (fit is not { Surface: { } objective, Peaks: [{ Covariance: { } covariance } peak, ..] } || !peak.Has(CourseKind.RunsOff))
        {
            return 0;
        }

        // When a held coordinate i moves, the best values of the others move by covariance × ∂²ℓ / ∂z ∂zᵢ.
        var (size, hessian, slopes) = (space.Dimension, objective.Shape(peak.Point).Hessian, Gradient(peak.Point));
        var drifts =
            from i in Enumerable.Range(0, size)
            where peak.Courses[i].Kind == CourseKind.RunsOff && covariance[(i * size) + i] == 0
            let moves = Information.Times(covariance, [.. Enumerable.Range(0, size).Select(j => hessian[Triangle.Index(i, j)])])
            select peak.Courses[i].Direction * (slopes[i] + slopes.Zip(moves, (slope, move) => slope * move).Sum());
        return Math.Sign(drifts.FirstOrDefault(drift => Math.Abs(drift) > LeastDrift));
    }

    /// <summary>That of <see cref="Differentiate"/>, at a fraction of the cost: a study needs it for every replica.</summary>
    public double[] Gradient(double[] point)
    {
        var (size, steps) = (point.Length, Steps);
        Span<double> columns = stackalloc double[2 * size * size], values = stackalloc double[2 * size];
        for (var i = 0; i < columns.Length; i++)
        {
            var (coordinate, shift) = Math.DivRem(i, 2 * size);
            columns[i] = point[coordinate] + (shift % 2 == 0 ? steps[shift / 2][coordinate] : -steps[shift / 2][coordinate]);
        }

        Positions(columns, values);
        var slopes = new double[size];
        for (var i = 0; i < size; i++)
        {
            slopes[i] = (values[2 * i] - values[(2 * i) + 1]) / 2;
        }

        return Information.GradientFrom(steps, slopes);
    }

    /// <summary>Whether the target is at this very end of its range, −1 or 1, within one step of a difference from the point.</summary>
    public bool Borders(ReadOnlySpan<double> point, int direction)
    {
        Span<double> values = stackalloc double[PointsAround(point.Length)];
        PositionsAround(point, Steps, values);
        return values.Contains(direction * double.PositiveInfinity);
    }

    /// <summary>Writes the position, its gradient and its packed Hessian, one after another.</summary>
    public void Differentiate(ReadOnlySpan<double> point, Span<double> jet)
    {
        var (size, steps) = (point.Length, Steps);
        var firstPair = 1 + (2 * size);
        Span<double> values = stackalloc double[PointsAround(size)], bends = stackalloc double[size * size];
        PositionsAround(point, steps, values);
        for (var cuts = 0; cuts < MostCuts && Shortened(steps, values) is { } shorter; cuts++)
        {
            steps = shorter;
            PositionsAround(point, steps, values);
        }

        jet[0] = values[0];
        for (int i = 0, pair = firstPair; i < size; i++)
        {
            var (up, down) = (values[1 + (2 * i)] - values[0], values[2 + (2 * i)] - values[0]);
            (jet[1 + i], bends[(i * size) + i]) = ((up - down) / 2, up + down);
            for (var j = 0; j < i; j++)
            {
                bends[(i * size) + j] = bends[(j * size) + i] = values[pair++] - values[0] - up - (values[1 + (2 * j)] - values[0]);
            }
        }

        // From along the steps to along the coordinates: for the Hessian first by rows, and then by columns.
        Information.ToGradient(steps, jet[1..]);
        for (var row = 0; row < size; row++)
        {
            Information.ToGradient(steps, bends[(row * size)..]);
        }

        for (var column = 0; column < size; column++)
        {
            Information.ToGradient(steps, bends[column..], stride: size);
            for (var row = 0; row <= column; row++)
            {
                jet[1 + size + Triangle.Index(column, row)] = bends[(row * size) + column];
            }
        }
    }

    /// <summary>A parameter at η = 0 may lie so far outside a regression's design that its error is many times one.</summary>
    private static double UnitOfParameter(FitResult fit, Target target, int index)
    {
        if (fit.Model.Regression is null || !fit.HasEstimate)
        {
            return 1;
        }

        var error = fit.StandardErrors()[index] / target.Slope(target.Unconstrained(fit.Parameters));
        return error > 0 && double.IsFinite(error) && (error > 1 || double.IsInfinity(target.Lower)) ? error : 1;
    }

    /// <summary>Along the axes; but on data such as 1e6 ± 1 such a step is many errors long, and must follow the likelihood's valley.</summary>
    private static double[][] StepsOf(Peak peak)
    {
        var size = peak.Point.Length;
        var directions = Information.Directions(peak.Covariance ?? new double[size * size], size);
        var isTight = false;
        for (var k = 0; k < size; k++)
        {
            isTight |= directions[k][k] > 0 && ShareOfError * directions[k][k] < Step;
        }

        for (var k = 0; k < size; k++)
        {
            var step = directions[k];
            var share = isTight && step[k] > 0 ? Math.Min(ShareOfError, Step / step.Max(Math.Abs)) : 0;
            for (var i = 0; i < size; i++)
            {
                step[i] = share > 0 ? step[i] * share : i == k ? Step : 0;
            }
        }

        return directions;
    }

    private static int PointsAround(int size) => 1 + (2 * size) + Triangle.Size(size - 1);

    /// <summary>Null unless the target bends too sharply along some step, or is not finite at its end.</summary>
    /// <param name="values">As <see cref="PositionsAround"/> writes them.</param>
    private static double[][]? Shortened(double[][] steps, ReadOnlySpan<double> values)
    {
        double[][]? shorter = null;
        var allowed = LargestBend * Math.Max(1, Math.Abs(values[0]));
        for (var i = 0; i < steps.Length && double.IsFinite(values[0]); i++)
        {
            var bend = values[1 + (2 * i)] + values[2 + (2 * i)] - (2 * values[0]);
            if (!(Math.Abs(bend) <= allowed))
            {
                shorter ??= [.. steps];
                shorter[i] = Array.ConvertAll(steps[i], length => length / Cut);
            }
        }

        return shorter;
    }

    /// <summary>At the point itself, a step up and down in each direction, and a step up in each pair of directions.</summary>
    private void PositionsAround(ReadOnlySpan<double> point, double[][] steps, Span<double> values)
    {
        var (size, count) = (point.Length, values.Length);
        var firstPair = 1 + (2 * size);
        Span<double> columns = stackalloc double[size * count];
        for (var k = 0; k < size; k++)
        {
            var column = columns.Slice(k * count, count);
            column[0] = point[k];
            for (int i = 0, pair = firstPair; i < size; i++)
            {
                (column[1 + (2 * i)], column[2 + (2 * i)]) = (point[k] + steps[i][k], point[k] - steps[i][k]);
                for (var j = 0; j < i; j++)
                {
                    column[pair++] = point[k] + steps[i][k] + steps[j][k];
                }
            }
        }

        Positions(columns, values);
    }

    /// <param name="columns">The points, laid out [coordinate][point].</param>
    private void Positions(ReadOnlySpan<double> columns, Span<double> positions)
    {
        var (width, count) = (space.Model.Parameters.Count, positions.Length);
        var scratch = ArrayPool<double>.Shared.Rent(2 * width * count);
        Span<double> parameters = scratch.AsSpan(0, width * count), sets = scratch.AsSpan(width * count, width * count);
        space.ToUnboundedParameters(columns, parameters);
        for (var i = 0; i < sets.Length; i++)
        {
            sets[i] = parameters[(i % width * count) + (i / width)];
        }

        target.UnconstrainedValues(sets, positions);
        ArrayPool<double>.Shared.Return(scratch);
        foreach (ref var position in positions)
        {
            position /= Unit;
        }
    }
}

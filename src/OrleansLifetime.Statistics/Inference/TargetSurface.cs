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

    // A target that changes by less than this, while a parameter changes by a factor of e, is settling down.
    private const double LeastDrift = 0.05;

    private readonly ParameterSpace space = fit.Space;

    /// <summary>A time on the real line is measured in the data's spread, so that steps of order one suit every target.</summary>
    public double Unit { get; } = target.ParameterIndex is null && double.IsInfinity(target.Lower) ? Portable.Exp(fit.Space.Scale.LogUnit) : 1;

    private double[][] Steps => field ??= StepsOf(fit.Peaks[0]);

    public double Position(double[] point) => Positions([point])[0];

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

    /// <summary>That of <see cref="Shape"/>, at a fraction of the cost: a study needs it for every replica.</summary>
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

    public LocalShape Shape(double[] point)
    {
        var size = point.Length;
        double[] Shifted(int i, int sign, int j = -1) => [.. point.Select((value, k) => value + (sign * Steps[i][k]) + (j < 0 ? 0 : Steps[j][k]))];
        var singly = from i in Enumerable.Range(0, size) from sign in (int[])[1, -1] select Shifted(i, sign);
        var inPairs = from i in Enumerable.Range(0, size) from j in Enumerable.Range(0, i) select Shifted(i, 1, j);
        var values = Positions([point, .. singly, .. inPairs]);
        double Up(int i) => values[1 + (2 * i)] - values[0];
        double Down(int i) => values[2 + (2 * i)] - values[0];
        double Both(int i, int j) => values[1 + (2 * size) + Triangle.Size(Math.Max(i, j) - 1) + Math.Min(i, j)] - values[0];
        double Bend(int i, int j) => i == j ? Up(i) + Down(i) : Both(i, j) - Up(i) - Up(j);

        double[] InCoordinates(Func<int, double> alongStep) => Information.GradientFrom(Steps, [.. Enumerable.Range(0, size).Select(alongStep)]);
        var halfway = Array.ConvertAll([.. Enumerable.Range(0, size)], i => InCoordinates(j => Bend(i, j)));
        var hessian = Array.ConvertAll([.. Enumerable.Range(0, size)], j => InCoordinates(i => halfway[i][j]));
        return new LocalShape(values[0], InCoordinates(i => (Up(i) - Down(i)) / 2), Triangle.Build(size, (i, j) => hessian[i][j]));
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

    private double[] Positions(List<double[]> points)
    {
        var (columns, positions) = (new double[space.Dimension * points.Count], new double[points.Count]);
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i] = points[i % points.Count][i / points.Count];
        }

        Positions(columns, positions);
        return positions;
    }

    /// <param name="columns">The points, laid out [coordinate][point].</param>
    private void Positions(ReadOnlySpan<double> columns, Span<double> positions)
    {
        var (width, count) = (space.Model.Parameters.Count, positions.Length);
        var (parameters, sets) = (new double[width * count], new double[width * count]);
        space.ToUnboundedParameters(columns, parameters);
        for (var i = 0; i < sets.Length; i++)
        {
            sets[i] = parameters[(i % width * count) + (i / width)];
        }

        target.UnconstrainedValues(sets, positions);
        foreach (ref var position in positions)
        {
            position /= Unit;
        }
    }
}

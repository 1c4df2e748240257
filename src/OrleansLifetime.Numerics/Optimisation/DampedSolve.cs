using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>
/// Newton's linear system as branch-free formulas. It eliminates the stiffest direction first, and raises any pivot that is
/// negative or would send its coordinate past the radius: stiff directions keep their full step while flat ones are damped.
/// </summary>
internal static class DampedSolve
{
    /// <summary>Solves −H·step = g for the coordinates with positive freedom; the others move by their forced amounts.</summary>
    /// <returns>The step, and a number that is positive if any pivot was raised.</returns>
    public static (Expr[] Step, Expr Damping) Step(Expr[] gradient, Expr[] hessian, Expr[] freedom, Expr[] forced, Expr radius)
    {
        var size = gradient.Length;
        Expr IfFree(int i, Expr then, Expr otherwise) => Expr.IfLess(0, freedom[i], then, otherwise);
        var matrix = Triangle.Build(size, (i, j) => IfFree(i, i == j ? -hessian[Triangle.Index(i, i)] : IfFree(j, -hessian[Triangle.Index(i, j)], 0), i == j ? 1 : 0));
        Expr[] right = [.. gradient.Select((slope, i) => IfFree(i, Enumerable.Range(0, size).Aggregate(slope, (sum, j) => sum + (hessian[Triangle.Index(i, j)] * forced[j])), 0))];
        var damping = Expr.Zero;
        var step = Eliminate(matrix, right, 1 / radius, ref damping);
        return ([.. step.Zip(forced, (free, moved) => free + moved)], damping);
    }

    /// <summary>Eliminates the last unknown, after exchanges that bring the largest diagonal there.</summary>
    private static Expr[] Eliminate(Expr[] matrix, Expr[] right, Expr inverseRadius, ref Expr damping)
    {
        if (right.Length == 0)
        {
            return [];
        }

        var last = right.Length - 1;
        var exchanges = new Func<Expr[], Expr[]>[last];
        for (var candidate = 0; candidate < last; candidate++)
        {
            var (other, before) = (candidate, matrix);
            int Exchanged(int i) => i == other ? last : i == last ? other : i;
            Expr IfLarger(Expr then, Expr otherwise) => Expr.IfLess(before[Triangle.Index(last, last)], before[Triangle.Index(other, other)], then, otherwise);
            exchanges[other] = vector => [.. vector.Select((entry, i) => IfLarger(vector[Exchanged(i)], entry))];
            matrix = Triangle.Build(right.Length, (i, j) => IfLarger(before[Triangle.Index(Exchanged(i), Exchanged(j))], before[Triangle.Index(i, j)]));
            right = exchanges[other](right);
        }

        // A positive definite matrix has no entry above its largest diagonal, so only another kind is changed by that bound.
        var row = matrix[Triangle.Size(last)..];
        var pivot = row.Select(Expr.Abs).Aggregate(Expr.Max(Expr.Abs(right[last]) * inverseRadius, 1e-100), Expr.Max);
        damping = Expr.Max(damping, pivot - row[last]);
        var multipliers = Array.ConvertAll(row, entry => last > 1 ? entry * (1 / pivot) : entry / pivot);
        var rest = Eliminate(
            Triangle.Build(last, (i, j) => matrix[Triangle.Index(i, j)] - (multipliers[i] * row[j])),
            [.. right[..last].Select((entry, i) => entry - (multipliers[i] * right[last]))],
            inverseRadius,
            ref damping);
        Expr[] step = [.. rest, Enumerable.Range(0, last).Aggregate(right[last] / pivot, (sum, i) => sum - (multipliers[i] * rest[i]))];
        return exchanges.AsEnumerable().Reverse().Aggregate(step, (vector, exchange) => exchange(vector));
    }
}

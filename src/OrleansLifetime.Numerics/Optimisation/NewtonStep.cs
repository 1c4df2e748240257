using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>
/// One iteration of a bounded, damped Newton ascent, written as formulas so that it compiles to branch-free code
/// for all lanes: judge the point just tried, then propose the next.
/// </summary>
internal sealed class NewtonStep
{
    private const double LargestRadius = 3;
    private const double ShrinkOnFailure = 0.3;

    // A full Newton step this short is trusted without evaluating where it lands.
    private const double ShortStep = 0.05;

    private readonly int dimension;

    private NewtonStep(int dimension)
    {
        this.dimension = dimension;
        var jetLength = 1 + dimension + Triangle.Size(dimension);
        var next = 0;
        int Take(int rows) => (next += rows) - rows;
        (Jet, Point, Trial, Radius, StepsLeft, Gain, Verdict) = (Take(jetLength), Take(dimension), Take(dimension), Take(1), Take(1), Take(1), Take(1));
        StateRows = next;
        (TrialJet, Lower, Upper, Floor, Tolerance, ShortStepTolerance) = (Take(jetLength), Take(dimension), Take(dimension), Take(1), Take(1), Take(1));
        Rows = next;

        var rows = Enumerable.Range(0, Rows).Select(row => Expr.Variable($"row{row}")).ToArray();
        Kernel = new Kernel(new KernelDefinition([], rows) { Values = NextState(rows), PointsPerTile = 1, Interleave = dimension <= 4 ? 2 : 1 }, Machine.Widest);
    }

    public Kernel Kernel { get; }

    // Rows of the kernel's input, sixteen lanes each. Those below StateRows are also its output.
    public int Jet { get; }

    public int Point { get; }

    public int Trial { get; }

    public int Radius { get; }

    public int StepsLeft { get; }

    public int Gain { get; }

    public int Verdict { get; }

    public int StateRows { get; }

    public int TrialJet { get; }

    public int Lower { get; }

    public int Upper { get; }

    public int Floor { get; }

    public int Tolerance { get; }

    public int ShortStepTolerance { get; }

    public int Rows { get; }

    public static NewtonStep For(int dimension) => KernelCache.GetOrBuild("newton", [dimension], () => new NewtonStep(dimension));

    private static Expr Longest(IEnumerable<Expr> step) => step.Select(Expr.Abs).Aggregate(Expr.Max);

    private static Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Expr.Zero, (sum, term) => sum + term);

    private Expr[] Each(Func<int, Expr> formula) => [.. Enumerable.Range(0, dimension).Select(formula)];

    private Expr[] NextState(Expr[] rows)
    {
        var (trialJet, lower, upper) = (rows[TrialJet..Lower], rows[Lower..Upper], rows[Upper..Floor]);
        var trialValue = Expr.IfLess(Expr.Abs(Sum(trialJet)), double.PositiveInfinity, trialJet[0], double.NegativeInfinity);
        Expr IfBetter(Expr then, Expr otherwise) => Expr.IfLess(rows[Jet], trialValue, then, otherwise);

        Expr[] jet = [.. trialJet.Select((entry, i) => IfBetter(entry, rows[Jet + i]))];
        var point = Each(i => IfBetter(rows[Trial + i], rows[Point + i]));
        var moved = Longest(Each(i => rows[Trial + i] - rows[Point + i]));
        var radius = IfBetter(Expr.Min(Expr.Max(2 * moved, rows[Radius]), LargestRadius), ShrinkOnFailure * moved);
        var (gradient, hessian) = (jet[1..(1 + dimension)], jet[(1 + dimension)..]);

        // The room in the direction of the gradient is zero for a coordinate that presses on its bound.
        var room = Each(i => Expr.IfLess(gradient[i], 0, point[i] - lower[i], upper[i] - point[i]));
        var (newton, damping) = Solve(gradient, hessian, room, Each(_ => 0), radius);
        var gain = 0.5 * Sum(Each(i => gradient[i] * newton[i]));

        // The first coordinate that this step would take out of the box stops on its bound, and the others are solved again.
        var wall = Each(i => Expr.IfLess(newton[i], 0, lower[i], upper[i]));
        var share = Each(i => Expr.IfLess(0, Expr.Abs(newton[i]), (wall[i] - point[i]) / newton[i], 2));
        var firstShare = Expr.Min(share.Aggregate(Expr.Min), 1);
        var freedom = Each(i => Expr.IfLess(firstShare, share[i], room[i], 0));
        var (step, _) = Solve(gradient, hessian, freedom, Each(i => Expr.IfLess(firstShare, share[i], 0, wall[i] - point[i])), radius);
        var length = Longest(step);
        var shortening = Expr.Min(radius / length, 1);
        var trial = Each(i =>
        {
            var inside = Expr.Min(Expr.Max(point[i] + (shortening * step[i]), lower[i]), upper[i]);
            return Expr.IfLess(firstShare, share[i], inside, Expr.IfLess(shortening, 1, inside, wall[i]));
        });

        var stepsLeft = rows[StepsLeft] - 1;
        Expr Unless(Expr a, Expr b, ClimbEnd end, Expr otherwise) => Expr.IfLess(a, b, (int)end, otherwise);
        var verdict = Unless(stepsLeft, 1, ClimbEnd.OutOfSteps, (int)ClimbEnd.Climbing);
        verdict = Expr.IfLess(rows[Tolerance], gain, verdict, (int)ClimbEnd.Level);
        var undamped = Unless(jet[0] + (3 * gain), rows[Floor], ClimbEnd.Abandoned, verdict);
        undamped = Expr.IfLess(length, ShortStep, Unless(gain, rows[ShortStepTolerance], ClimbEnd.Peak, undamped), undamped);
        verdict = Unless(jet[0], double.MinValue, ClimbEnd.NotFinite, Expr.IfLess(0, damping, verdict, undamped));
        return [.. jet, .. point, .. trial, radius, stepsLeft, gain, verdict];
    }

    /// <summary>
    /// Solves −H·step = g for the coordinates with freedom; the others move by their forced amounts. A pivot that is negative,
    /// or would send its coordinate past the radius, is raised: stiff directions keep their full step while flat ones are damped.
    /// </summary>
    /// <returns>The step, and a number that is positive if any pivot was raised.</returns>
    private (Expr[] Step, Expr Damping) Solve(Expr[] gradient, Expr[] hessian, Expr[] freedom, Expr[] forced, Expr radius)
    {
        Expr IfFree(int i, Expr then, Expr otherwise) => Expr.IfLess(0, freedom[i], then, otherwise);
        var matrix = Triangle.Build(dimension, (i, j) =>
            i == j ? IfFree(i, -hessian[Triangle.Index(i, i)], 1) : IfFree(i, IfFree(j, -hessian[Triangle.Index(i, j)], 0), 0));
        var right = Each(i => IfFree(i, gradient[i] + Sum(Each(j => hessian[Triangle.Index(i, j)] * forced[j])), 0));
        var inversePivots = new Expr[dimension];
        var (damping, inverseRadius) = (Expr.Zero, 1 / radius);
        for (var j = 0; j < dimension; j++)
        {
            var diagonal = matrix[Triangle.Index(j, j)];
            var pivot = Expr.Max(Expr.Max(Expr.Abs(diagonal), Expr.Abs(right[j]) * inverseRadius), 1e-100);
            damping = Expr.Max(damping, pivot - diagonal);
            inversePivots[j] = 1 / pivot;
            for (var i = j + 1; i < dimension; i++)
            {
                var multiplier = matrix[Triangle.Index(i, j)] * inversePivots[j];
                right[i] -= multiplier * right[j];
                for (var k = j + 1; k <= i; k++)
                {
                    matrix[Triangle.Index(i, k)] -= multiplier * matrix[Triangle.Index(k, j)];
                }
            }
        }

        var step = new Expr[dimension];
        for (var j = dimension - 1; j >= 0; j--)
        {
            step[j] = Enumerable.Range(j + 1, dimension - j - 1).Aggregate(right[j], (rest, i) => rest - (matrix[Triangle.Index(i, j)] * step[i])) * inversePivots[j];
        }

        return (Each(i => step[i] + forced[i]), damping);
    }
}

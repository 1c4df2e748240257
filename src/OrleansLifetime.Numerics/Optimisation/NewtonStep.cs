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
    private const double GrowOnSuccess = 2;
    private const double DeepestDetour = 10;
    private const double DetourRadius = 0.3;

    // A full Newton step this short is trusted without evaluating where it lands.
    private const double ShortStep = 0.05;

    private readonly int dimension;
    private readonly Precision precision;

    private NewtonStep(int dimension, Precision precision)
    {
        (this.dimension, this.precision) = (dimension, precision);
        var jetLength = 1 + dimension + Triangle.Size(dimension);
        var next = 0;
        int Take(int rows) => (next += rows) - rows;
        (Jet, Point, Trial, Radius, StepsLeft, Gain, Verdict) = (Take(jetLength), Take(dimension), Take(dimension), Take(1), Take(1), Take(1), Take(1));
        Detour = Take(1);
        StateRows = next;
        (TrialJet, Lower, Upper, Floor, Tolerance, ShortStepTolerance) = (Take(jetLength), Take(dimension), Take(dimension), Take(1), Take(1), Take(1));
        Noise = Take(1);
        Rows = next;

        var rows = Enumerable.Range(0, Rows).Select(row => Expr.Variable($"row{row}")).ToArray();
        var definition = new KernelDefinition([], rows)
        {
            Values = NextState(rows),
            PointsPerTile = 1,
            Interleave = dimension <= 4 ? 2 : 1,
            Precision = precision,
        };
        Kernel = new Kernel(definition, Machine.Widest);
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

    /// <summary>The length of the failed step that the trial corrects, or zero.</summary>
    public int Detour { get; }

    public int StateRows { get; }

    public int TrialJet { get; }

    public int Lower { get; }

    public int Upper { get; }

    public int Floor { get; }

    public int Tolerance { get; }

    public int ShortStepTolerance { get; }

    /// <inheritdoc cref="ClimbLimits.Noise"/>
    public int Noise { get; }

    public int Rows { get; }

    public static NewtonStep For(int dimension, Precision precision) => KernelCache.GetOrBuild(
        "newton", [dimension, (int)precision], () => new NewtonStep(dimension, precision), growth: dimension * dimension * dimension);

    private static Expr Longest(IEnumerable<Expr> step) => step.Select(Expr.Abs).Aggregate(Expr.Max);

    private static Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Expr.Zero, (sum, term) => sum + term);

    private Expr[] Each(Func<int, Expr> formula) => [.. Enumerable.Range(0, dimension).Select(formula)];

    private Expr[] NextState(Expr[] rows)
    {
        var (trialJet, lower, upper) = (rows[TrialJet..Lower], rows[Lower..Upper], rows[Upper..Floor]);
        var trialValue = Expr.IfLess(Expr.Abs(Sum(trialJet)), double.PositiveInfinity, trialJet[0], double.NegativeInfinity);
        var toBeat = precision == Precision.Single ? rows[Jet] - rows[Noise] : rows[Jet];
        Expr IfBetter(Expr then, Expr otherwise) => Expr.IfLess(toBeat, trialValue, then, otherwise);

        Expr[] bestJet = [.. trialJet.Select((entry, i) => IfBetter(entry, rows[Jet + i]))];
        var bestPoint = Each(i => IfBetter(rows[Trial + i], rows[Point + i]));
        var moved = Expr.Min(Longest(Each(i => rows[Trial + i] - rows[Point + i])), rows[Radius]);

        // A long step along a curved ridge lands beside it, lower than it began. It gets one step back to the ridge before it is judged.
        var mayDetour = Expr.IfLess(rows[Jet] - DeepestDetour, trialValue, Expr.IfLess(moved, ShortStep, 0, moved), 0);
        var detour = IfBetter(0, Expr.IfLess(0, rows[Detour], 0, mayDetour));
        Expr IfDetour(Expr then, Expr otherwise) => Expr.IfLess(0, detour, then, otherwise);
        var radius = IfBetter(
            Expr.Min(Expr.Max(GrowOnSuccess * moved, rows[Radius]), LargestRadius),
            IfDetour(rows[Radius], ShrinkOnFailure * Expr.IfLess(0, rows[Detour], rows[Detour], moved)));
        var (trial, gain, damping, length) = Propose(
            [.. bestJet.Select((entry, i) => IfDetour(trialJet[i], entry))],
            Each(i => IfDetour(rows[Trial + i], bestPoint[i])),
            lower,
            upper,
            IfDetour(DetourRadius * detour, radius));

        var stepsLeft = rows[StepsLeft] - 1;
        static Expr Unless(Expr a, Expr b, ClimbEnd end, Expr otherwise) => Expr.IfLess(a, b, (int)end, otherwise);
        var unsettled = Unless(stepsLeft, 1, ClimbEnd.OutOfSteps, (int)ClimbEnd.Climbing);
        var level = Expr.IfLess(rows[Tolerance], gain, unsettled, (int)ClimbEnd.Level);

        // A climb is given up when some times its promised gain would leave it below its floor. More dimensions hide more gain.
        var optimism = dimension <= 3 ? 1.5 : dimension - 1;
        var hopeless = Unless(bestJet[0] + (optimism * gain), rows[Floor], ClimbEnd.Abandoned, level);
        var atPeak = Expr.IfLess(0, damping, hopeless, Expr.IfLess(length, ShortStep, Unless(gain, rows[ShortStepTolerance], ClimbEnd.Peak, hopeless), hopeless));
        var verdict = Unless(bestJet[0], double.MinValue, ClimbEnd.NotFinite, IfDetour(unsettled, atPeak));
        return [.. bestJet, .. bestPoint, .. trial, radius, stepsLeft, gain, verdict, detour];
    }

    private (Expr[] Trial, Expr Gain, Expr Damping, Expr Length) Propose(Expr[] jet, Expr[] point, Expr[] lower, Expr[] upper, Expr radius)
    {
        var (gradient, hessian) = (jet[1..(1 + dimension)], jet[(1 + dimension)..]);

        // The room in the direction of the gradient is zero for a coordinate that presses on its bound.
        var room = Each(i => Expr.IfLess(gradient[i], 0, point[i] - lower[i], upper[i] - point[i]));
        var (newton, damping) = DampedSolve.Step(gradient, hessian, room, Each(_ => 0), radius);

        // The first coordinate that this step would take out of the box stops on its bound, and the others are solved again.
        var wall = Each(i => Expr.IfLess(newton[i], 0, lower[i], upper[i]));
        var share = Each(i => Expr.IfLess(0, Expr.Abs(newton[i]), (wall[i] - point[i]) / newton[i], 2));
        var firstShare = Expr.Min(share.Aggregate(Expr.Min), 1);
        Expr IfStopped(int i, Expr then, Expr otherwise) => Expr.IfLess(firstShare, share[i], otherwise, then);
        var (step, _) = DampedSolve.Step(gradient, hessian, Each(i => IfStopped(i, 0, room[i])), Each(i => IfStopped(i, wall[i] - point[i], 0)), radius);
        var trial = Each(i => IfStopped(i, wall[i], Expr.Min(Expr.Max(point[i] + step[i], lower[i]), upper[i])));
        return (trial, 0.5 * Sum(Each(i => gradient[i] * newton[i])), damping, Longest(newton));
    }
}

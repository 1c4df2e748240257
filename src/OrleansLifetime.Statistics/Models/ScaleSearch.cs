using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models;

/// <summary>
/// Finds from a baseline's formula how its parameters absorb a change of unit. A small stretch of x must be undone by small
/// moves of the parameters; the usual kinds of move are tried in combination, and a match is confirmed at a large stretch.
/// </summary>
internal sealed class ScaleSearch
{
    private const int MostMovingParameters = 4;
    private const int MostCombinations = 2_000_000;
    private const double Step = 1e-5;

    private static readonly double[] Levels = [0.03, 0.15, 0.3, 0.5, 0.7, 0.85, 0.97];

    private readonly Model model;
    private readonly bool ofHazard;
    private readonly double[] point, times;

    /// <summary>For each parameter, its candidate moves and what each does to the log odds at the times.</summary>
    private readonly List<(Scaling Move, double[] Effect)>[] moves;
    private readonly Scaling?[] chosen;
    private int combinations;

    private ScaleSearch(Model model, bool ofHazard)
    {
        (this.model, this.ofHazard) = (model, ofHazard);
        point = [.. model.Parameters.Select((parameter, i) => parameter.At(0.9 - (0.5 * Math.Sqrt(i + 0.13))))];
        times = TimesAt(point);
        moves = [.. Enumerable.Range(0, point.Length).Select(Moves)];
        chosen = new Scaling?[point.Length];
    }

    /// <summary>Null if no such moves exist.</summary>
    /// <param name="ofHazard">Whether it is the hazard that is multiplied, and not the time.</param>
    public static IReadOnlyList<Scaling?>? Find(Model baseline, bool ofHazard = false)
    {
        var search = new ScaleSearch(baseline, ofHazard);
        var stretch = Slopes(search.LogOdds(search.point, search.times, 1 + Step), search.LogOdds(search.point, search.times, 1 - Step));
        return Enumerable.Range(1, MostMovingParameters).Any(count => search.Undo(stretch, 0, count)) ? search.chosen : null;
    }

    private static double[] Slopes(double[] above, double[] below) => [.. above.Zip(below, (a, b) => (a - b) / (2 * Step))];

    /// <summary>Quantiles of the units that fail.</summary>
    private double[] TimesAt(double[] parameters)
    {
        var law = new Distribution(model, parameters);
        var quantiles = Array.ConvertAll(Levels, level => level * (1 - law.ShareNeverFailing));
        law.Quantiles(quantiles, quantiles);
        return quantiles;
    }

    private double[] LogOdds(double[] parameters, double[] at, double factor = 1)
    {
        var values = new double[3 * at.Length];
        model.Evaluator.Tails(parameters, Array.ConvertAll(at, time => ofHazard ? time : time * factor), values);
        double OfWeakened(double logSurvival) => Portable.Log(Portable.Expm1(-logSurvival / factor));
        return [.. at.Select((_, i) => ofHazard ? OfWeakened(values[at.Length + i]) : values[i] - values[at.Length + i])];
    }

    private List<(Scaling, double[])> Moves(int index)
    {
        double[] Nudged(double by) => [.. point.Select((value, i) => i == index ? value + by : value)];

        var (lower, upper) = (model.Parameters[index].Lower, model.Parameters[index].Upper);
        ScalingKind[] kinds = (lower, upper) switch
        {
            (double.NegativeInfinity, double.PositiveInfinity) => [ScalingKind.Multiply, ScalingKind.Shift],
            (0, double.PositiveInfinity) or (double.NegativeInfinity, 0) => [ScalingKind.Multiply],
            _ => [],
        };
        var slopes = Slopes(LogOdds(Nudged(Step), times), LogOdds(Nudged(-Step), times));
        var constants = Array.ConvertAll(point, Expr.Constant);
        var candidates = kinds.SelectMany(kind => ((double[])[1, -1, 2, -2, 0.5, -0.5, 3, -3]).Select(power => new Scaling(kind, power)).Concat(
            from other in Enumerable.Range(0, point.Length)
            from power in (double[])[-1, 1]
            from exponent in (int[])[1, -1]
            where other != index
            select new Scaling(kind, power, other, exponent)));
        return [.. candidates.Select(move =>
        {
            var speed = move.Exponent(constants).Value * (move.Kind == ScalingKind.Multiply ? point[index] : 1);
            return (move, Array.ConvertAll(slopes, slope => slope * speed));
        })];
    }

    /// <summary>Tries to cancel <paramref name="residual"/> by moving <paramref name="count"/> parameters from <paramref name="first"/> on.</summary>
    private bool Undo(double[] residual, int first, int count)
    {
        if (count == 0)
        {
            return Array.TrueForAll(residual, value => Math.Abs(value) < 1e-5) && HoldsFarAway();
        }

        var left = new double[residual.Length];
        for (var index = first; index < point.Length; chosen[index++] = null)
        {
            foreach (var (move, effect) in moves[index].TakeWhile(_ => ++combinations < MostCombinations))
            {
                chosen[index] = move;
                for (var i = 0; i < left.Length; i++)
                {
                    left[i] = residual[i] + effect[i];
                }

                if (Undo(left, index + 1, count - 1))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool HoldsFarAway()
    {
        const double Factor = 37;
        double[] other = [.. model.Parameters.Select((parameter, i) => parameter.At(0.2 + (0.17 * i)))];
        var constants = Array.ConvertAll(other, Expr.Constant);
        double[] moved = [.. chosen.Select((move, i) => move?.Apply(constants[i], constants, Expr.Log(Factor)).Value ?? other[i])];
        var inside = model.HasEnds ? TimesAt(other) : times;
        return LogOdds(other, inside).Zip(LogOdds(moved, inside, Factor)).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-8 * (1 + Math.Abs(pair.First)));
    }
}

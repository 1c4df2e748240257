using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>
/// A search looks for the law in the middle of the design, which is nearly independent of the coefficients, and not for
/// that at η = 0. This serves each effect that the model's own parameters can absorb, if nothing holds or bounds them.
/// </summary>
internal sealed class Centring
{
    private readonly Regression regression;

    // For each effect that is centred, the parameters' moves; empty for an effect on a parameter.
    private readonly List<(Effect Effect, IReadOnlyList<Scaling?> Moves)> centred = [];

    /// <param name="isLoose">Whether a parameter is free, and has no bounds.</param>
    public Centring(Regression regression, Func<int, bool> isLoose)
    {
        this.regression = regression;
        foreach (var effect in regression.Effects.Where(effect => effect.Columns.Any(column => regression.Design.Columns[column].Centre != 0)))
        {
            var moves = effect.Kind == EffectKind.Parameter ? [] : effect.Moves;
            if (moves is not null && MovedBy(effect, moves).All(index => isLoose(index) && !regression.Parameters[index].Closed) && Commute(moves))
            {
                centred.Add((effect, moves));
            }
        }
    }

    /// <summary>Whether a parameter at η = 0 depends on the coefficients as well as on its own coordinate.</summary>
    public bool Moves(int parameter) => centred.Exists(each => MovedBy(each.Effect, each.Moves).Contains(parameter));

    /// <summary>A unit's η, less its value in the middle if the effect is centred.</summary>
    public Expr SumOf(Effect effect, IReadOnlyList<Expr> parameters) => effect.Columns.Aggregate(Expr.Zero, (sum, j) =>
    {
        var column = regression.Design.Columns[j];
        var measured = (column.Formula - (centred.Exists(each => each.Effect == effect) ? column.Centre : 0)) * (1 / column.Spread);
        return sum + (parameters[regression.First + j] * column.Spread * measured);
    });

    /// <summary>With a direction of 1, the parameters in the middle from those at η = 0; with −1, the reverse.</summary>
    public Expr[] Moved(IReadOnlyList<Expr> parameters, int direction)
    {
        Expr[] moved = [.. parameters];
        foreach (var (effect, moves) in centred)
        {
            var eta = direction * effect.Columns.Aggregate(Expr.Zero, (sum, j) => sum + (parameters[regression.First + j] * regression.Design.Columns[j].Centre));
            Expr[] before = [.. moved];
            foreach (var index in MovedBy(effect, moves))
            {
                moved[index] = effect.Kind == EffectKind.Parameter ? effect.Shifted(before[index], eta) : moves[index]!.Apply(before[index], before, eta);
            }
        }

        return moved;
    }

    private static IEnumerable<int> MovedBy(Effect effect, IReadOnlyList<Scaling?> moves) =>
        effect.Kind == EffectKind.Parameter ? [effect.Index] : Enumerable.Range(0, moves.Count).Where(index => moves[index] is not null);

    /// <summary>Whether the moves are the same for every unit, whatever other effects have done to its parameters.</summary>
    private bool Commute(IReadOnlyList<Scaling?> moves) => moves.Count == 0 || regression.Effects.All(other => other.Kind != EffectKind.Parameter
        || (!moves.Any(move => move?.PowerParameter == other.Index)
            && (moves[other.Index] is not { } own || own.Kind == ScalingKind.Shift || other.Parameter!.Lower == 0 || other.Parameter.Upper == 0)));
}

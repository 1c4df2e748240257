using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Models.Composition;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models.Regressions;

/// <param name="Parameters">The baseline's, after the effects on them.</param>
internal sealed record UnitFormulas(Expr LogPdf, Expr LogCdf, Expr LogSurvival, SupportEnds Ends, Expr[] Parameters);

/// <summary>
/// How covariates act on a model. Its parameters are the baseline's at η = 0, and then a coefficient for each column of the design.
/// </summary>
internal sealed class Regression
{
    private static readonly Lazy<List<Definition>> Wrappers = new(() => DefinitionReader.Read(
        """
        name: proportional
        parameters: { eta: real }
        survival: S^exp(eta)
        quantile: 1 - (1 - u)^exp(-eta)
        ---
        name: accelerated
        parameters: { eta: real }
        transform: y * exp(eta)
        inverse: x * exp(-eta)
        """,
        "regressions").ConvertAll(definition => definition with { IsBuiltIn = true }));

    private readonly Lazy<Model> unitModel;

    // Those that the baseline cannot absorb, in the order of their parameters in the unit model.
    private readonly Effect[] outer;

    /// <exception cref="InputException">A formula does not suit the model.</exception>
    public Regression(ModelCatalogue catalogue, Model baseline, Design design)
    {
        if (WhyNotFor(baseline, design.Formulas) is { } why)
        {
            throw new InputException(why);
        }

        (Baseline, Design) = (baseline, design);
        // A unit's parameters are settled before its time or its hazard is multiplied.
        Effects = [.. design.Formulas.Select(formula => EffectOf(formula.What)).OrderBy(effect => effect.Kind != EffectKind.Parameter)];
        if (Effects.Where(effect => effect.Index >= 0).GroupBy(effect => effect.Index).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException($"{baseline.Parameters[twice.Key].Name} has two regressions, under two names. Join their terms with +.");
        }

        outer = [.. Effects.Where(effect => effect is { Kind: not EffectKind.Parameter, Moves: null }).OrderBy(effect => effect.Kind != EffectKind.Hazard)];
        unitModel = new(() => outer is []
            ? baseline
            : new Model(catalogue, [.. outer.Select(effect => Wrappers.Value[effect.Kind == EffectKind.Hazard ? 0 : 1]), .. baseline.Parts]));
        Parameters =
        [
            .. baseline.Parameters.Select((parameter, i) => Array.Find(Effects, effect => effect.Index == i)?.Parameter ?? parameter),
            .. design.Columns.Select(column => new Parameter(column.Name, double.NegativeInfinity, double.PositiveInfinity)),
        ];
    }

    public Model Baseline { get; }

    public Design Design { get; }

    public Effect[] Effects { get; }

    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The place of the first coefficient among the parameters.</summary>
    public int First => Baseline.Parameters.Count;

    /// <summary>The model of one unit's life, whose parameters <see cref="WriteUnit"/> gives.</summary>
    public Model UnitModel => unitModel.Value;

    /// <summary>Whether an end of the support differs from unit to unit.</summary>
    public bool MovesEnds => Array.Exists(Effects, IsOnEnd);

    public bool MovesCorners => Array.Exists(Effects, effect => effect.Kind == EffectKind.Time) && Baseline.Parts.Any(part => part.IsPiecewise);

    /// <summary>Null if the model can take these formulas.</summary>
    public static string? WhyNotFor(Model model, IEnumerable<RegressionFormula> formulas) => formulas.Select(formula => formula.What switch
    {
        RegressionFormula.Time when model.Support != Support.Positive =>
            $"'{formula.Text}' multiplies the time, and {model.Name} allows negative times. Put the terms on a parameter, as in '{model.Parameters[^1].Name} ~ …'.",
        RegressionFormula.Time or RegressionFormula.Hazard => null,
        _ when model.Find(formula.What) < 0 => $"'{formula.Text}' must begin with time, hazard or a parameter of {model.Name}: "
            + $"{string.Join(", ", model.Parameters.Select(parameter => parameter.Name))}. The column of times is named by --time.",
        _ => null,
    }).FirstOrDefault(why => why is not null);

    public bool IsOnEnd(Effect effect) => effect.Kind == EffectKind.Time
        ? Baseline.HasEnds || Baseline.EndParameters.Count > 0
        : Baseline.EndParameters.Contains(effect.Index);

    public Effect EffectOf(int column) => Array.Find(Effects, effect => effect.Columns.Contains(column))!;

    /// <summary>A unit's law, in the design's variables.</summary>
    /// <param name="parameters">The baseline's, where each effect's sum is zero.</param>
    public UnitFormulas Formulas(IReadOnlyList<Expr> parameters, Func<Effect, Expr> sumOf)
    {
        Expr Own(Expr value, int index) => Array.Find(Effects, each => each.Index == index) is { } effect ? effect.Shifted(value, sumOf(effect)) : value;
        Expr[] own = [.. parameters.Take(First).Select(Own)];
        var replacements = Baseline.Variables.Zip(own).ToDictionary();
        var delay = Array.Find(Effects, effect => effect.Kind == EffectKind.Time) is { } onTime ? sumOf(onTime) : Expr.Zero;

        // The logarithm of the time is replaced whole, so that it is still taken only once for each row.
        (replacements[Model.X], replacements[Expr.Log(Model.X)]) = (Model.X * Expr.Exp(-delay), Expr.Log(Model.X) - delay);
        Expr Of(Expr formula) => formula.Substitute(replacements);
        Expr EndOf(Expr end) => end.IsConstant && (end.Value == 0 || double.IsInfinity(end.Value)) ? end : Of(end) * Expr.Exp(delay);
        var (law, ends) = (Baseline.Formulas, new SupportEnds(EndOf(Baseline.Ends.Lower), EndOf(Baseline.Ends.Upper)));
        if (Array.Find(Effects, effect => effect.Kind == EffectKind.Hazard) is not { } onHazard)
        {
            return new(Of(law.LogPdf) - delay, Of(law.LogCdf), Of(law.LogSurvival), ends, own);
        }

        var logRatio = sumOf(onHazard);
        var logSurvival = Expr.Exp(logRatio) * Of(law.LogSurvival);
        return new(logRatio + Of(law.LogHazard) - delay + logSurvival, Logs.OfComplement(logSurvival), logSurvival, ends, own);
    }

    /// <summary>Writes the parameters of the <see cref="UnitModel"/> for one unit.</summary>
    /// <param name="terms">The unit's values of the design's columns, each <paramref name="stride"/> after the last.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteUnit(ReadOnlySpan<double> parameters, ReadOnlySpan<double> terms, int stride, Span<double> unit)
    {
        parameters[..First].CopyTo(unit[outer.Length..]);
        for (var i = 0; i < First; i++)
        {
            // A scale that has underflowed or overflowed at η = 0 says nothing of any unit.
            if (double.IsInfinity(parameters[i]) || (parameters[i] == 0 && !Parameters[i].Allows(0)))
            {
                unit[outer.Length + i] = double.NaN;
            }
        }

        foreach (var effect in Effects)
        {
            var eta = 0.0;
            foreach (var column in effect.Columns)
            {
                eta += parameters[First + column] * terms[column * stride];
            }

            if (effect.Kind == EffectKind.Parameter)
            {
                unit[outer.Length + effect.Index] = effect.Shifted(unit[outer.Length + effect.Index], eta);
            }
            else if (effect.Moves is { } moves)
            {
                var own = unit.Slice(outer.Length, First);
                for (var i = 0; i < own.Length; i++)
                {
                    own[i] = moves[i]?.Apply(own[i], own, eta) ?? own[i];
                }
            }
            else
            {
                unit[ReferenceEquals(effect, outer[0]) ? 0 : 1] = eta;
            }
        }
    }

    public Distribution LawAt(ReadOnlySpan<double> parameters, ReadOnlySpan<double> terms, int stride = 1)
    {
        var unit = new double[outer.Length + First];
        WriteUnit(parameters, terms, stride, unit);
        return new Distribution(UnitModel, unit);
    }

    /// <summary>The law in the middle of the design. That at η = 0 may lie far from all the data.</summary>
    public Distribution CentralLaw(ReadOnlySpan<double> parameters) => LawAt(parameters, [.. Design.Columns.Select(column => column.Centre)]);

    private Effect EffectOf(string what)
    {
        int[] columns = [.. Enumerable.Range(0, Design.Columns.Count).Where(column => Design.Columns[column].What == what)];
        if (what is RegressionFormula.Time or RegressionFormula.Hazard)
        {
            var moves = what == RegressionFormula.Hazard ? ScaleSearch.Find(Baseline, ofHazard: true) : Baseline.HasScale ? Baseline.Scalings : null;
            return new(what == RegressionFormula.Time ? EffectKind.Time : EffectKind.Hazard, columns) { Moves = moves };
        }

        // No η moves a parameter off an end of its range, so the range is open.
        var (index, parameter) = (Baseline.IndexOf(what), Baseline.Parameters[Baseline.IndexOf(what)]);
        return new(EffectKind.Parameter, columns) { Index = index, Parameter = new(parameter.Name, parameter.Lower, parameter.Upper) };
    }
}

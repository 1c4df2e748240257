using OrleansLifetime.Numerics.Formulas.Parsing;

namespace OrleansLifetime.Statistics.Models.Definitions;

/// <summary>Reads the part of a definition that gives its law: the formulas, the support and the two flags.</summary>
internal sealed class LawReader(YamlValue node, IReadOnlyDictionary<string, YamlValue> fields, IReadOnlyList<Parameter> parameters)
{
    // Each is compiled as a formula of its own.
    private const int MostPieces = 16;

    private const string QuantileKey = "quantile", InverseKey = "inverse", SupportKey = "support";
    private const string DefectiveKey = "defective", NormaliseKey = "normalise";

    // In the order of LawKind.
    private static readonly string[] LawKeys = ["cdf", "survival", "cumulativeHazard", "pdf", "hazard", QuantileKey, "transform"];

    public static string[] Keys => [.. LawKeys, InverseKey, SupportKey, DefectiveKey, NormaliseKey];

    public Definition Read(string name)
    {
        var key = LawKey();
        var kind = (LawKind)Array.IndexOf(LawKeys, key);
        var law = FormulaReader.Read(fields[key], parameters, VariablesOf(kind));
        var (support, ends) = ReadSupport();
        var definition = new Definition(name, parameters, kind, law, fields["name"].Place)
        {
            Quantile = kind == LawKind.Quantile ? law : Optional(QuantileKey, Definition.Level),
            Inverse = Optional(InverseKey, Definition.X),
            Support = support,
            Ends = ends,
            IsDefective = Flag(DefectiveKey),
            Normalises = Flag(NormaliseKey),
        };
        var (place, fault) = Faults(definition, key).FirstOrDefault();
        return fault is null ? definition : throw fields[place].Error(fault);
    }

    private static bool IsSolvable(Choice choice) =>
        !(choice.Left.Mentions(Definition.X) || choice.Right.Mentions(Definition.X)) || choice.Crossing(Definition.X) is not null;

    /// <summary>Stops counting at the limit, since their number can double with each condition.</summary>
    private static bool HasTooManyPieces(Syntax formula) =>
        formula.Nodes().Count(part => Choice.Of(part) is not null) > MostPieces
        || Choice.Fold(formula, _ => 1, (_, then, otherwise) => then + otherwise) > MostPieces;

    private static double? NumberIn(YamlValue end) =>
        YamlValue.ParseNumber(end.Text()) is var number && !double.IsNaN(number) ? number : null;

    /// <summary>A quantile is the law only where there is no other.</summary>
    private string LawKey() => Array.FindAll(LawKeys, key => key != QuantileKey && fields.ContainsKey(key)) switch
    {
        [var only] => only,
        [] when fields.ContainsKey(QuantileKey) => QuantileKey,
        var keys => throw (keys is [_, var second, ..] ? fields[second] : node)
            .Error("give exactly one of cdf, survival, cumulativeHazard, pdf and hazard, or else a quantile alone."),
    };

    private string[] VariablesOf(LawKind kind) => kind switch
    {
        LawKind.Quantile => [Definition.Level],
        LawKind.Transform => [Definition.InnerVariable],
        _ =>
        [
            Definition.X, Definition.InnerCdf, Definition.InnerSurvival,
            .. Definition.OfTwoInnerModels.SelectMany(names => new[] { names.Cdf, names.Survival }).Except(parameters.Select(each => each.Name)),
        ],
    };

    private Formula? Optional(string key, string variable) =>
        fields.TryGetValue(key, out var formula) ? FormulaReader.Read(formula, parameters, [variable]) : null;

    private bool Flag(string key) => fields.GetValueOrDefault(key)?.Choice([false, true], value => value ? "true" : "false") ?? false;

    private (Support? Support, (Formula, Formula)? Ends) ReadSupport()
    {
        if (fields.GetValueOrDefault(SupportKey) is not { IsList: true } support)
        {
            return (fields.GetValueOrDefault(SupportKey)?.Choice<Support>(), null);
        }

        if (support.Items is not [var low, var high])
        {
            throw support.Error("a support is positive, real or [low, high], as in [0, 1] or [minimum, .inf]. Put a formula with commas in quotes.");
        }

        return (NumberIn(low), NumberIn(high)) switch
        {
            (0, double.PositiveInfinity) => (Support.Positive, null),
            (double.NegativeInfinity, double.PositiveInfinity) => (Support.Real, null),
            var (lower, upper) when lower >= upper || lower is double.PositiveInfinity || upper is double.NegativeInfinity =>
                throw support.Error("the lower end must come first, and lie below the upper."),
            _ => (null, (ReadEnd(low), ReadEnd(high))),
        };
    }

    private Formula ReadEnd(YamlValue end) => NumberIn(end) is { } number
        ? new Formula(end.Path, double.IsFinite(number) ? NumberText.Exact(number) : number < 0 ? "-.inf" : ".inf", new Syntax.Number(0, number), end.Place)
        : FormulaReader.Read(end, parameters, [Definition.Infinity]);

    /// <summary>Each with the key that is to blame.</summary>
    private IEnumerable<(string Key, string Fault)> Faults(Definition definition, string key)
    {
        var (kind, law) = (definition.Kind, definition.Law.Syntax);
        Syntax[] formulas = definition.Ends is var (lower, upper) ? [law, lower.Syntax, upper.Syntax] : [law];
        var unused = parameters.FirstOrDefault(parameter => !formulas.Any(formula => formula.Mentions(parameter.Name)));
        var isIntegrated = kind is LawKind.Pdf or LawKind.Hazard;
        var usesBothOfTwo = Definition.OfTwoInnerModels.All(names => law.Mentions(names.Cdf) || law.Mentions(names.Survival))
            && !law.Mentions(Definition.InnerCdf) && !law.Mentions(Definition.InnerSurvival);
        var hasTooManyPieces = definition.IsPiecewise && HasTooManyPieces(law);
        var hasUnsolvable = isIntegrated && !hasTooManyPieces
            && Choice.Fold(law, _ => false, (choice, then, otherwise) => then || otherwise || !IsSolvable(choice));
        (bool Applies, string Key, string Fault)[] faults =
        [
            (!isIntegrated && !VariablesOf(kind).Any(law.Mentions), key, kind switch
            {
                LawKind.Quantile => "the formula has no variable. Write it in the probability u.",
                LawKind.Transform => "the formula has no variable. Write it in the inner model's variable y.",
                _ => "the formula has no variable. Write a distribution in x, or a generator in G and S.",
            }),
            (unused is not null, "parameters", $"'{unused?.Name}' does not occur in the {key}. Use it or remove it."),
            (definition.IsGenerator && fields.ContainsKey(SupportKey), SupportKey, "a generator has the support of its inner model. Remove this line."),
            (definition.IsGenerator && isIntegrated, key, "a generator is given by its cdf, survival or cumulativeHazard. Write one of those in G and S."),
            (definition.Arity == 2 && !usesBothOfTwo, key, "a combinator of two models uses G1 or S1, and G2 or S2, but not G or S."),
            (definition.Quantile is not null && (definition.Arity == 2 || kind == LawKind.Transform), QuantileKey, "this part takes no quantile. Remove it."),
            (kind == LawKind.Transform && definition.Inverse is null, key, "a transform needs its inverse, which gives y from x. Add it under inverse."),
            (kind == LawKind.Transform && parameters.Any(each => each.Name == Definition.InnerVariable), "parameters", "in a transform, y is taken. Choose another name."),
            (kind != LawKind.Transform && definition.Inverse is not null, InverseKey, "only a transform has an inverse. The inverse of a cdf goes under quantile."),
            (definition.Normalises && kind != LawKind.Pdf, NormaliseKey, "only a pdf can be normalised. Remove this line."),
            (definition.IsDefective && definition.Normalises, DefectiveKey, "a normalised pdf integrates to 1, so it is not defective. Keep one of the two."),
            (definition is { IsDefective: true, Kind: LawKind.Quantile or LawKind.Transform }, DefectiveKey, $"a {key} cannot be defective. Put the model inside cure(…)."),
            (hasTooManyPieces, key, $"its conditions split it into more than {MostPieces} formulas. Use fewer."),
            (hasUnsolvable, key, $"a {key} is integrated piece by piece, so each if, abs, sign, min and max must compare x, or a simple function of it "
                + "such as (log(x) - m) / s, with a formula of the parameters."),
        ];
        return faults.Where(fault => fault.Applies).Select(fault => (fault.Key, fault.Fault));
    }
}
